package expr_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the fixtures and the properties of transforms and convolutions.

func signalShapes() (settings []setting) {
	for n := 1; n <= 130; n++ {
		settings = append(settings, setting{shape: append([][]int{{}, {2}, {}, {3, 1}, {}}[n%5], n), open: n%3 == 0})
	}
	settings = append(settings, smoothShapes([]int{1}, []int{7}, []int{8}, []int{2, 6})...)
	if !testing.Short() {
		settings = append(settings, setting{shape: []int{4096}}, setting{shape: []int{6144}})
	}
	return append(settings, setting{shape: []int{37, 12}}, setting{shape: []int{0, 4}}, setting{shape: []int{1009}}, setting{shape: []int{1024}})
}

func signals[T dtype.Float](tr *trial) array[T] { return noise[T](tr, tr.shape) }

func noise[T dtype.Float](tr *trial, shape []int) array[T] {
	return input(tr, shape, func(int) T { return T(tr.NormFloat64()) })
}

// taps may be shorter or longer than the signal, and may have its batch.
func taps[T dtype.Float](tr *trial) array[T] {
	n := tr.order()
	length := []int{1 + tr.IntN(n), 1 + tr.IntN(n), n + tr.IntN(9)}[tr.IntN(3)]
	return noise[T](tr, append(tr.batch()[tr.IntN(len(tr.shape)):], length))
}

// lengths mostly need fewer terms than there are, and sometimes more.
func lengths(tr *trial) int {
	return []int{tr.order(), tr.order(), tr.order(), 2*min(tr.order(), 99) + tr.IntN(3)}[tr.IntN(4)]
}

func modes(tr *trial) expr.Mode {
	return []expr.Mode{expr.ModeFull, expr.ModeSame, expr.ModeValid}[tr.IntN(3)]
}

// lineOf returns the last axis of x at a position of the trial's batch.
func lineOf[T dtype.Float](tr *trial, x whole[T], position int) []float64 {
	n := x.Shape[len(x.Shape)-1]
	return each(cast[float64, T], naive.Stretch(x, append(tr.batch(), n)...).Data[position*n:][:n])
}

func complexLine[T dtype.Float](tr *trial, re, im whole[T], position int) (z []complex128) {
	imaginary := lineOf(tr, im, position)
	for i, v := range lineOf(tr, re, position) {
		z = append(z, complex(v, imaginary[i]))
	}
	return z
}

// matchLines compares each line of the results with what want gives for it. The error
// may be epsilon times the logarithm of the length, of the size that want returns.
func matchLines[T dtype.Float](tr *trial, want func(position int) (lines [][]float64, size float64), results ...whole[T]) {
	for position := range naive.Size(tr.batch()) {
		if position == len(tr.expected) {
			lines, size := want(position)
			tr.expected = append(tr.expected, expectedLines{lines, size})
		}
		e := tr.expected[position]
		for i, got := range results {
			require.Equal(tr, append(tr.batch(), len(e.lines[i])), got.Shape)
			approx.EqualSlice(tr, e.lines[i], lineOf(tr, got, position), approx.Abs(epsilon[T]()*math.Log2(float64(4*tr.order()))*e.size))
		}
	}
}

// expectedLines is kept from one backend to the next, as a long transform by its
// definition is slow.
type expectedLines struct {
	lines [][]float64
	size  float64
}

// transformed returns the real and the imaginary parts of so many terms of the
// transform of z times a factor, and the length of that vector.
func transformed(z []complex128, factor float64, terms int) (lines [][]float64, size float64) {
	lines = make([][]float64, 2)
	for _, v := range naive.DFT(z)[:terms] {
		lines[0], lines[1] = append(lines[0], factor*real(v)), append(lines[1], factor*imag(v))
	}
	for _, v := range z {
		size = math.Hypot(size, factor*cmplx.Abs(v))
	}
	return lines, size
}

func isFFT[T dtype.Float](tr *trial, re, im, gotRe, gotIm whole[T]) {
	matchLines(tr, func(p int) ([][]float64, float64) { return transformed(complexLine(tr, re, im, p), 1, tr.order()) }, gotRe, gotIm)
}

// backwards negates the positions, which turns a transform into its inverse.
func backwards(z []complex128) []complex128 {
	slices.Reverse(z[1:])
	return z
}

func isIFFT[T dtype.Float](tr *trial, re, im, gotRe, gotIm whole[T]) {
	matchLines(tr, func(p int) ([][]float64, float64) {
		return transformed(backwards(complexLine(tr, re, im, p)), 1/float64(tr.order()), tr.order())
	}, gotRe, gotIm)
}

func isRFFT[T dtype.Float](tr *trial, x, gotRe, gotIm whole[T]) {
	matchLines(tr, func(p int) ([][]float64, float64) {
		return transformed(complexLine(tr, x, fullLike(x, 0), p), 1, tr.order()/2+1)
	}, gotRe, gotIm)
}

func isIRFFT[T dtype.Float](tr *trial, re, im whole[T], n int, got whole[T]) {
	matchLines(tr, func(p int) ([][]float64, float64) {
		z := make([]complex128, n)
		for k, v := range complexLine(tr, re, im, p)[:min(tr.order(), n/2+1)] {
			z[k], z[(n-k)%n] = v, cmplx.Conj(v)
		}
		return transformed(backwards(z), 1/float64(n), n)
	}, got)
}

func isSpectrum[T dtype.Float](tr *trial, x, got whole[T]) {
	matchLines(tr, func(p int) ([][]float64, float64) {
		lines, size := transformed(complexLine(tr, x, fullLike(x, 0), p), 2/float64(tr.order()), tr.order())
		for k, im := range lines[1] {
			lines[0][k] = math.Hypot(lines[0][k], im)
		}
		return lines, size
	}, got)
}

func convolved(x, k []float64, mode expr.Mode) (lines [][]float64, size float64) {
	full, short, long := naive.Convolve(x, k), min(len(x), len(k)), max(len(x), len(k))
	kept := map[expr.Mode][]float64{expr.ModeFull: full, expr.ModeSame: full[(short-1)/2:][:long], expr.ModeValid: full[short-1 : long]}
	return [][]float64{kept[mode]}, slices.Max(each(math.Abs, full))
}

func isConvolution[T dtype.Float](tr *trial, x, k whole[T], mode expr.Mode, got whole[T]) {
	matchLines(tr, func(p int) ([][]float64, float64) { return convolved(lineOf(tr, x, p), lineOf(tr, k, p), mode) }, got)
}

// isCorrelation does as NumPy does with a longer k: it exchanges the two, and reverses
// the result.
func isCorrelation[T dtype.Float](tr *trial, x, k whole[T], mode expr.Mode, got whole[T]) {
	if k.Shape[len(k.Shape)-1] > tr.order() {
		x, k, got = k, x, flip(got, -1)
	}
	isConvolution(tr, x, flip(k, -1), mode, got)
}

func isAutocorrelation[T dtype.Float](tr *trial, x, got whole[T]) {
	isCorrelation(tr, x, x, expr.ModeFull, got)
}
