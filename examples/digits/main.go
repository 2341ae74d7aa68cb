// Digits classifies handwritten digits by their nearest centroid, and shows the
// plan that Swell makes of the pipeline.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/swell-go/swell/examples/digits/data"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/viz"
)

func main() {
	dotFile := flag.String("dot", "", "write the plan's picture to this `file`, as DOT")
	flag.Parse()
	if err := run(context.Background(), os.Stdout, *dotFile); err != nil {
		fmt.Fprintln(os.Stderr, "digits:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, w io.Writer, dotFile string) error {
	set, err := data.Load()
	if err != nil {
		return err
	}
	m := newModel()
	prog, err := exec.Compile(m.guess, m.confidence)
	if err != nil {
		return err
	}
	guesses, confidence := make([]int, len(set.Answers)), make([]float32, 1)
	classify := func() error {
		return prog.Run(ctx,
			exec.In(m.train, set.Train), exec.In(m.oneHot, set.OneHot), exec.In(m.test, set.Test),
			exec.OutIndex(m.guess, guesses), exec.Out(m.confidence, confidence))
	}

	swell, plain := time.Hour, time.Hour // the best of several rounds
	plainGuesses := make([]int, len(guesses))
	for range 5 {
		swell = min(swell, timePerCall(func() { err = classify() }))
		plain = min(plain, timePerCall(func() { plainGo(set, plainGuesses) }))
		if err != nil {
			return err
		}
	}

	var report strings.Builder
	fmt.Fprintf(&report, "%d of %d digits right, with a mean confidence of %.4f\n\n", score(guesses, set.Answers), len(guesses), confidence[0])
	for i, step := range prog.Plan().Steps() {
		fmt.Fprintf(&report, "step %2d  %s\n", i+1, step)
	}
	fmt.Fprintf(&report, "\nbackend  %v\n", prog.Backend())
	fmt.Fprintf(&report, "speed    %d µs a run, %.1f times as fast as a plain Go loop (%d µs)\n",
		swell.Microseconds(), float64(plain)/float64(swell), plain.Microseconds())
	if _, err := io.WriteString(w, report.String()); err != nil || dotFile == "" {
		return err
	}
	return os.WriteFile(dotFile, []byte(viz.Plan(prog.Plan()).String()), 0o644)
}

func score(guesses, answers []int) (right int) {
	for i, guess := range guesses {
		if guess == answers[i] {
			right++
		}
	}
	return right
}

// timePerCall returns the mean time of f over enough calls to show on a coarse clock, such
// as that of Windows.
func timePerCall(f func()) time.Duration {
	start := time.Now()
	for calls := time.Duration(1); ; calls++ {
		f()
		if took := time.Since(start); took >= 20*time.Millisecond {
			return took / calls
		}
	}
}
