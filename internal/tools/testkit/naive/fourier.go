package naive

import (
	"math"

	"github.com/swell-go/swell/internal/tools/precise"
)

// double is a double-double number: the unevaluated sum of two floats, with about 32 digits.
type double struct{ high, low float64 }

func doubleOf(x precise.Real) double {
	high := x.Float64()
	return double{high, x.Sub(precise.Of(high)).Float64()}
}

// plus returns d + x*w.
func (d double) plus(x float64, w double) double {
	term := float64(x * w.high)
	sum := d.high + term
	taken := sum - d.high
	return double{sum, d.low + (d.high - (sum - taken)) + (term - taken) + math.FMA(x, w.high, -term) + x*w.low}
}

// DFT returns the discrete Fourier transform by its definition, in twice the
// precision of float64 until it is rounded.
func DFT(z []complex128) []complex128 {
	n := len(z)
	angle := precise.Pi().Mul(precise.Of(-2)).Div(precise.Of(float64(n)))
	stepCos, stepSin, cos, sin := precise.Cos(angle), precise.Sin(angle), precise.Of(1), precise.Of(0)
	roots := make([][2]double, n)
	for j := range roots {
		roots[j] = [2]double{doubleOf(cos), doubleOf(sin)}
		cos, sin = cos.Mul(stepCos).Sub(sin.Mul(stepSin)), sin.Mul(stepCos).Add(cos.Mul(stepSin))
	}
	terms := make([]complex128, n)
	for k := range terms {
		var re, im double
		turn := 0
		for _, v := range z {
			w := &roots[turn]
			re, im = re.plus(real(v), w[0]).plus(-imag(v), w[1]), im.plus(real(v), w[1]).plus(imag(v), w[0])
			if turn += k; turn >= n {
				turn -= n
			}
		}
		terms[k] = complex(re.high+re.low, im.high+im.low)
	}
	return terms
}

// Convolve returns the full convolution, in twice the precision of float64 until it
// is rounded.
func Convolve(x, k []float64) []float64 {
	full := make([]float64, len(x)+len(k)-1)
	for i := range full {
		var total double
		for j := max(0, i-len(x)+1); j <= min(i, len(k)-1); j++ {
			total = total.plus(x[i-j], double{high: k[j]})
		}
		full[i] = total.high + total.low
	}
	return full
}
