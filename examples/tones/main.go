// Tones finds the pure tones in a signal whose noise is louder than they are.
package main

import (
	"fmt"
	"io"
	"math"
	"os"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

const (
	rate    = 8000 // samples a second
	samples = 5 * rate
)

func main() {
	if err := run(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "tones:", err)
		os.Exit(1)
	}
}

// recording is a chord of three tones, in noise of standard deviation 1.
func recording() expr.Expr[float64] {
	hertz, amplitudes := expr.Of([]float64{440, 554.4, 659.2}), expr.Of([]float64{0.5, 0.3, 0.2})
	phases := expr.Arange[float64](samples).MulScalar(2 * math.Pi / rate).Outer(hertz)
	return phases.Sin().Dot(amplitudes).Add(expr.Normal[float64](1, samples))
}

// peaks returns the amplitude at each frequency that stands out of the noise, and 0
// at the others.
func peaks(signal expr.Expr[float64]) expr.Expr[float64] {
	spectrum := signal.Spectrum().Slice(0, 0, samples/2)
	return expr.Where(spectrum.Greater(spectrum.Mean().MulScalar(6)), spectrum, expr.Const(0.0))
}

func run(w io.Writer) error {
	amplitudes, err := exec.Eval(peaks(recording()))
	if err != nil {
		return err
	}
	for k, amplitude := range amplitudes.Data {
		if amplitude == 0 {
			continue
		}
		if _, err := fmt.Fprintf(w, "%.1f Hz, amplitude %.1f\n", float64(k)*rate/samples, amplitude); err != nil {
			return err
		}
	}
	return nil
}
