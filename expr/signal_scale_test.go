package expr_test

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file tries transforms, convolutions and their gradients at the extremes of scale, and
// checks what is zero by structure.

// eachSignal runs a test on batches of lines of each texture.
func eachSignal[T dtype.Float](t *testing.T, lengths []int, test func(fresh func() *trial, x whole[T], n int)) {
	for _, n := range lengths {
		for name, x := range textures[T](newTrial(t, n, setting{}), batchOfPowers, n) {
			t.Run(fmt.Sprint(name, " ", n), func(t *testing.T) {
				test(func() *trial { return newTrial(t, n, setting{shape: []int{batchOfPowers, n}}) }, x, n)
			})
		}
	}
}

// transformLengths has short and long ones, odd and even, with and without Bluestein's chirp.
var transformLengths = []int{1, 6, 11, 22, 64, 105, 256}

// powersUpTo is extremePowers for lines, with a last exponent that leaves so many bits below overflow.
func powersUpTo[T dtype.Float](room int) powers {
	p := extremePowers[T](2)
	p.Data[batchOfPowers-1] = topPower[T]() - room
	return p
}

// nearLines compares results with what they should be, relative to the largest of each line.
// Constant data has all its energy in one term, which rounding moves by more than the others.
func nearLines[T dtype.Float](tr *trial, want func(position int) [][]float64, results ...whole[T]) {
	tr.expected = nil
	matchLines(tr, func(position int) ([][]float64, float64) {
		lines := want(position)
		return lines, slices.Max(each(math.Abs, slices.Concat(lines...)))
	}, results...)
}

// termsOf returns so many terms of the transform of each line of re + i im, times a factor.
func termsOf[T dtype.Float](tr *trial, re, im whole[T], factor float64, terms int) func(int) [][]float64 {
	return func(position int) [][]float64 {
		lines, _ := transformed(complexLine(tr, re, im, position), factor, terms)
		return lines
	}
}

func TestTransformsAtAnyScale(t *testing.T) {
	inBothTypes(t, transformsAtAnyScale[float32], transformsAtAnyScale[float64])
}

func transformsAtAnyScale[T dtype.Float](t *testing.T) {
	eachSignal(t, transformLengths, func(fresh func() *trial, a whole[T], n int) {
		// The largest of these results is just below overflow.
		tr, p, zeros := fresh(), powersUpTo[T](bits.Len(uint(n-1))), fullLike(a, 0)
		x := scaledInput(tr, a, p)
		re, im := expr.FFT(x, x.Neg())
		halfRe, halfIm := x.RFFT()
		for r := range results(tr, re, im, halfRe, halfIm) {
			nearLines(tr, termsOf(tr, a, naive.Map1(neg, a), 1, n), scaledDown(r[0], p), scaledDown(r[1], p))
			nearLines(tr, termsOf(tr, a, zeros, 1, n/2+1), scaledDown(r[2], p), scaledDown(r[3], p))
		}

		// These divide by the length, so their input can be.
		tr, p = fresh(), powersUpTo[T](1)
		x = scaledInput(tr, a, p)
		re, im = expr.IFFT(x, expr.FullLike(x, 0))
		for r := range results(tr, re, im.Neg(), x.Spectrum(), expr.IRFFT(x, x, n)) {
			mean := termsOf(tr, a, zeros, 1/float64(n), n)
			nearLines(tr, mean, scaledDown(r[0], p), scaledDown(r[1], p))
			nearLines(tr, func(position int) [][]float64 {
				z := mean(position)
				return [][]float64{naive.Map2(func(re, im float64) float64 { return 2 * math.Hypot(re, im) }, arrayOf(z[0], n), arrayOf(z[1], n)).Data}
			}, scaledDown(r[2], p))
			tr.expected = nil
			isIRFFT(tr, a, a, n, scaledDown(r[3], p))
		}
	})
}

// The transform's matrix is symmetric, so the gradient of its real part is the real part of
// the transform of the weights.
func TestGradientsOfTransformsAtAnyScale(t *testing.T) {
	inBothTypes(t, gradientsOfTransformsAtAnyScale[float32], gradientsOfTransformsAtAnyScale[float64])
}

func gradientsOfTransformsAtAnyScale[T dtype.Float](t *testing.T) {
	eachSignal(t, transformLengths, func(fresh func() *trial, w whole[T], n int) {
		tr, p, none := fresh(), powersUpTo[T](1), naive.Scalar(0)
		a := unbound(tr, signals[T])
		x, y := scaledInput(tr, a, none), scaledInput(tr, a, none)
		re, _ := expr.IFFT(x, y)
		for r := range results(tr, gradientsWith(re, scaledInput(tr, w, p), x, y)...) {
			nearLines(tr, termsOf(tr, w, fullLike(w, 0), 1/float64(n), n), scaledDown(r[0], p), scaledDown(r[1], p))
		}

		// The gradient of a Spectrum does not depend on the scale of the signal.
		tr = fresh()
		x, y = scaledInput(tr, a, none), scaledInput(tr, a, powersUpTo[T](3))
		weights := scaledInput(tr, w, none)
		for r := range results(tr, gradientsWith(x.Spectrum(), weights, x)[0], gradientsWith(y.Spectrum(), weights, y)[0]) {
			approx.EqualSlice(tr, r[0].Data, r[1].Data, approx.Abs(8*epsilon[T]()))
		}
	})
}

func TestConvolutionsAtAnyScale(t *testing.T) {
	inBothTypes(t, convolutionsAtAnyScale[float32], convolutionsAtAnyScale[float64])
}

func convolutionsAtAnyScale[T dtype.Float](t *testing.T) {
	eachSignal(t, []int{20, 300}, func(fresh func() *trial, a whole[T], n int) {
		// The taps have the inverse scale. The powers leave room for the gradients.
		tr, p := fresh(), powersUpTo[T](8)
		k, w := naive.Slice(unbound(tr, signals[T]), 1, 0, n/2), naive.Map1(abs, unbound(tr, signals[T]))
		k, w = naive.Map1(func(v T) T { return T(math.Round(float64(v)*8)) + 3 }, k), scaledDown(naive.Slice(w, 1, 0, n/2+1), naive.Scalar(2))
		x, y := scaledInput(tr, a, p), scaledInput(tr, k, timesPowers(p, -1))
		z := x.Convolve(y, expr.ModeValid)
		for r := range results(tr, append(gradientsWith(z, scaledInput(tr, w, naive.Scalar(0)), x, y), z)...) {
			nearConvolution(tr, w, flip(k, -1), expr.ModeFull, scaledUp(r[0], p))
			nearConvolution(tr, flip(a, -1), w, expr.ModeValid, scaledDown(r[1], p))
			nearConvolution(tr, a, k, expr.ModeValid, r[2])
		}
	})
}

// The transform of one argument would overflow, and that of the other is tiny.
func TestConvolutionsNearOverflow(t *testing.T) {
	inBothTypes(t, convolutionsNearOverflow[float32], convolutionsNearOverflow[float64])
}

func convolutionsNearOverflow[T dtype.Float](t *testing.T) {
	eachSignal(t, []int{300}, func(fresh func() *trial, a whole[T], n int) {
		for _, sign := range []float64{1, -1} {
			tr, p := fresh(), timesPowers(naive.Scalar(topPower[T]()-3), sign)
			k := naive.Slice(a, 1, 0, n/2)
			for r := range results(tr, scaledInput(tr, a, p).Convolve(scaledInput(tr, k, timesPowers(p, -1)), expr.ModeFull)) {
				nearConvolution(tr, a, k, expr.ModeFull, r[0])
			}
		}
	})
}

// nearConvolution allows an error relative to the lengths of x and k, which holds where results cancel.
func nearConvolution[T dtype.Float](tr *trial, x, k whole[T], mode expr.Mode, got whole[T]) {
	tr.expected = nil
	matchLines(tr, func(position int) ([][]float64, float64) {
		signal, taps := lineOf(tr, x, position), lineOf(tr, k, position)
		lines, _ := convolved(signal, taps, mode)
		return lines, math.Sqrt(sumSq(signal) * sumSq(taps))
	}, got)
}

func TestLongConvolutionsDoNotDrift(t *testing.T) {
	const n = 200_000
	tr, x := given[float32](t, slices.Repeat([]float64{0.1}, n))
	expect(tr, x.Convolve(x, expr.ModeValid), arrayOf([]float32{n / 100}, 1), approx.Rel(1e-6))
}

func TestRealTermsAreExactlyReal(t *testing.T) {
	inBothTypes(t, realTermsAreExactlyReal[float32], realTermsAreExactlyReal[float64])
}

func realTermsAreExactlyReal[T dtype.Float](t *testing.T) {
	for _, n := range []int{1, 2, 6, 10, 11, 22, 30, 63, 66, 70, 97, 126, 202, 210, 1009, 2018} {
		tr := newTrial(t, n, setting{})
		x, zeros := noise[T](tr, []int{3, n}).expr, input(tr, []int{3, n}, func(int) T { return 0 }).expr
		_, ofReal := x.RFFT()
		_, forward := expr.FFT(x, zeros)
		_, backward := expr.IFFT(x, zeros)
		ofImaginary, _ := expr.FFT(zeros, x)
		for r := range results(tr, ofReal, forward, backward, ofImaginary) {
			for i, got := range r {
				assert.Equal(t, make([]T, 6), naive.Take(got, 1, ownMirrors(n)).Data, "transform %d of length %d", i, n)
			}
		}
	}
}

// ownMirrors returns term 0, and the Nyquist term if there is one or else term 0 again.
func ownMirrors(n int) []int { return []int{0, n / 2 * (1 - n%2)} }

// A NaN in place of a part that is zero by structure shows whether anything reads it.
func TestImaginaryPartsOfRealTermsAreIgnored(t *testing.T) {
	for _, n := range []int{6, 11, 22, 202} {
		tr := newTrial(t, n, setting{})
		parts := func(own float64) expr.Expr[float64] {
			return input(tr, []int{n/2 + 1}, func(k int) float64 { return where(slices.Contains(ownMirrors(n), k), own, math.Sin(float64(k))) }).expr
		}
		clean, spoiled, x := parts(0), parts(math.NaN()), noise[float64](tr, []int{n}).expr
		_, im := x.RFFT()
		samples := expr.IRFFT(clean, spoiled, n)
		for r := range results(tr, expr.IRFFT(clean, clean, n), samples, gradientsWith(im, clean, x)[0], gradientsWith(im, spoiled, x)[0], gradientsWith(samples, x, spoiled)[0]) {
			assert.Equal(t, r[0], r[1], "IRFFT of length %d", n)
			assert.Equal(t, r[2], r[3], "the gradient of RFFT of length %d", n)
			assert.Equal(t, []float64{0, 0}, naive.Take(r[4], 0, ownMirrors(n)).Data, "the gradient of IRFFT of length %d", n)
		}
	}
}
