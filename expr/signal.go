package expr

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// These work along the last axis, which must not be empty, and the other axes
// broadcast. A complex array is a pair of real ones. A transform of any length takes
// time in proportion to n log n.

// FFT returns the discrete Fourier transform: term k is the sum of z[j] e^(-2πijk/n).
//
//swell:numpy fft.fft
//swell:test expected=isFFT shapes=signalShapes arg0=signals arg1=signals
//swell:bench
func FFT[T dtype.Float](re, im Expr[T]) (outRe, outIm Expr[T]) {
	part := parts(graph.FFT, re.n(), im.n())
	return newExpr[T](part(0)), newExpr[T](part(1))
}

// IFFT undoes [FFT]. It divides by n.
//
//swell:numpy fft.ifft
//swell:test expected=isIFFT shapes=signalShapes arg0=signals arg1=signals
//swell:bench
func IFFT[T dtype.Float](re, im Expr[T]) (outRe, outIm Expr[T]) {
	part := parts(graph.IFFT, re.n(), im.n())
	return newExpr[T](part(0)), newExpr[T](part(1))
}

// RFFT returns the first n/2 + 1 terms of the transform of a real signal. The rest
// mirror those. Term 0, and term n/2 if n is even, have an imaginary part of exactly 0.
//
//swell:numpy fft.rfft
//swell:test expected=isRFFT shapes=signalShapes arg0=signals
//swell:bench
func (x Expr[T]) RFFT() (re, im Expr[T]) {
	part := parts(graph.RFFT, x.n())
	return newExpr[T](part(0)), newExpr[T](part(1))
}

// IRFFT undoes [Expr.RFFT], and returns n samples. It pads or cuts its input to the
// n/2 + 1 terms that it needs, and ignores the imaginary parts that RFFT makes 0.
//
//swell:numpy fft.irfft
//swell:test expected=isIRFFT shapes=signalShapes arg0=signals arg1=signals arg2=lengths
//swell:bench
func IRFFT[T dtype.Float](re, im Expr[T], n int) Expr[T] {
	return newExpr[T](graph.Apply(graph.IRFFT, []int{n}, re.n(), im.n()))
}

// Spectrum returns the n magnitudes of the transform, times 2/n, so that a tone shows
// as its amplitude.
//
//swell:numpy abs(fft.fft(x)) * 2 / n
//swell:surge fft
//swell:test expected=isSpectrum shapes=signalShapes arg0=signals
//swell:bench
func (x Expr[T]) Spectrum() Expr[T] { return newExpr[T](graph.Each(graph.Spectrum, x.n())) }

// Mode says which part of a convolution or a correlation to keep.
type Mode int

// The modes, for lengths n and m with n >= m, in either order.
const (
	ModeFull  = Mode(graph.Whole)   // all n + m - 1 results
	ModeSame  = Mode(graph.Centred) // the middle n
	ModeValid = Mode(graph.Covered) // the n - m + 1 that need no padding
)

// Convolve returns the convolution of x and k.
//
// If both are longer than 128, it goes by way of Fourier transforms. Its error is
// then relative to the largest nearby result, and a NaN or an infinity makes NaN of
// whole blocks of results, up to 16 times the shorter length around it.
//
//swell:numpy convolve
//swell:surge conv
//swell:test expected=isConvolution shapes=signalShapes arg0=signals arg1=taps
//swell:bench
func (x Expr[T]) Convolve(k Expr[T], mode Mode) Expr[T] {
	return newExpr[T](convolution(graph.Convolve, mode, x.n(), k.n()))
}

// Correlate is [Expr.Convolve] with k reversed, centred as NumPy centres it.
//
//swell:numpy correlate
//swell:surge xcorr(x, y)
//swell:test expected=isCorrelation shapes=signalShapes arg0=signals arg1=taps
//swell:bench
func (x Expr[T]) Correlate(k Expr[T], mode Mode) Expr[T] {
	return newExpr[T](convolution(graph.Correlate, mode, x.n(), k.n()))
}

// Autocorrelate returns the full correlation of x with itself, with lag 0 in the middle.
//
//swell:numpy correlate(x, x, "full")
//swell:surge xcorr(x)
//swell:test expected=isAutocorrelation shapes=signalShapes arg0=signals
//swell:bench
func (x Expr[T]) Autocorrelate() Expr[T] {
	return newExpr[T](convolution(graph.Autocorrelate, ModeFull, x.n()))
}

func convolution(op graph.Op, mode Mode, args ...*graph.Node) *graph.Node {
	return graph.New(graph.Node{Op: op, Args: args, Attr: graph.Attr{Mode: graph.Mode(mode)}})
}
