package randgraph

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has transforms and convolutions, and their oracles for one line.

// length is now and then enough for a convolution to go by way of transforms.
func (p *pool[T]) length() int { return choose(p.Graph, 1+p.IntN(8), 1+p.IntN(64), 129+p.IntN(100)) }

// transform is for a function of each line of one real operand, or of the two parts of a complex one.
func (p *pool[T]) transform(parts int, op func([]expr.Expr[T]) []expr.Expr[T], want func([]complex128) [][]float64) step[T] {
	return func(x number[T]) number[T] {
		operands := list(p.maybeInput(p.cropped(x, p.length())))
		shape := operands[0].Shape
		z := naive.Map1(func(re float64) complex128 { return complex(re, 0) }, operands[0].floats())
		if parts == 2 {
			operands = append(operands, p.wholeLeaf(shape[p.IntN(len(shape)):]))
			z = naive.Map2(func(re complex128, im float64) complex128 { return re + complex(0, im) }, z, operands[1].floats())
		}
		lines := naive.Reduce(want, z, -1)
		size := 1.0 // the parts of a result share their rounding errors
		for _, line := range lines.Data {
			size = max(size, largest(slices.Concat(line...)))
		}
		var results []estimate[T]
		for i, node := range op(each(func(x number[T]) expr.Expr[T] { return x.node }, operands)) {
			results = append(results, near(node, stacked(naive.Map1(func(line [][]float64) []float64 { return line[i] }, lines)), size, operands...))
		}
		return p.settleSome(results...)
	}
}

// stacked makes a last axis of lines of one length.
func stacked(lines naive.Array[[]float64]) naive.Array[float64] {
	return naive.Array[float64]{Data: slices.Concat(lines.Data...), Shape: append(slices.Clip(lines.Shape), len(lines.Data[0]))}
}

func (p *pool[T]) irfft(x number[T]) number[T] {
	n := p.length()
	return p.transform(2, func(z []expr.Expr[T]) []expr.Expr[T] { return list(expr.IRFFT(z[0], z[1], n)) }, func(half []complex128) [][]float64 {
		z := make([]complex128, n)
		for k, v := range half[:min(len(half), n/2+1)] {
			z[k], z[(n-k)%n] = v, cmplx.Conj(v)
		}
		return ifft(z)[:1]
	})(x)
}

func (p *pool[T]) convolution(op func(x, k expr.Expr[T], mode expr.Mode) expr.Expr[T], want func(x, k []float64, mode expr.Mode) []float64) step[T] {
	return func(x number[T]) number[T] {
		x, k, mode := p.maybeInput(p.cropped(x, p.length())), p.wholeLeaf([]int{p.length()}), choose(p.Graph, expr.ModeFull, expr.ModeSame, expr.ModeValid)
		lines := naive.Reduce(func(line []float64) []float64 { return want(line, k.floats().Data, mode) }, x.floats(), -1)
		return p.settleSome(near(op(x.node, k.node, mode), stacked(lines), maxWhole*maxWhole, x, k))
	}
}

func realParts(z []complex128) []float64 {
	return each(func(v complex128) float64 { return real(v) }, z)
}

func fft(z []complex128) [][]float64 {
	z = naive.DFT(z)
	return list(realParts(z), each(func(v complex128) float64 { return imag(v) }, z))
}

// ifft is the transform of the line with its positions negated, over the length.
func ifft(z []complex128) [][]float64 {
	n := complex(float64(len(z)), 0)
	z = each(func(v complex128) complex128 { return v / n }, z)
	slices.Reverse(z[1:])
	return fft(z)
}

func rfft(z []complex128) [][]float64 {
	return each(func(part []float64) []float64 { return part[:len(z)/2+1] }, fft(z))
}

func spectrum(z []complex128) [][]float64 {
	return list(each(func(v complex128) float64 { return 2 * math.Hypot(real(v), imag(v)) / float64(len(z)) }, naive.DFT(z)))
}

func convolve(x, k []float64, mode expr.Mode) []float64 {
	full, short, long := naive.Convolve(x, k), min(len(x), len(k)), max(len(x), len(k))
	return map[expr.Mode][]float64{expr.ModeFull: full, expr.ModeSame: full[(short-1)/2:][:long], expr.ModeValid: full[short-1 : long]}[mode]
}

// correlate follows NumPy, which exchanges the operands if k is the longer, and reverses the result.
func correlate(x, k []float64, mode expr.Mode) []float64 {
	if len(k) > len(x) {
		return reversed(correlate(k, x, mode))
	}
	return convolve(x, reversed(k), mode)
}

func autocorrelate(z []complex128) [][]float64 {
	return list(correlate(realParts(z), realParts(z), expr.ModeFull))
}

func reversed(line []float64) []float64 {
	line = slices.Clone(line)
	slices.Reverse(line)
	return line
}
