package randgraph

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file turns any value into an operand that an operation can be checked on.

// maxWhole bounds the magnitudes that whole returns.
const maxWhole = 16

// whole returns x, or if need be x clipped and rounded to small whole numbers. A NaN stays.
func whole[T dtype.Float](x number[T]) number[T] {
	coarse := lift1(func(v float64) float64 { return math.RoundToEven(min(max(v, -maxWhole), maxWhole)) })
	if !x.opaque && !slices.ContainsFunc(x.Data, func(v cell) bool { return isLoose(v) || v.strict != coarse(v).strict }) {
		return x
	}
	return x.with(x.node.Clip(-maxWhole, maxWhole).Round(), naive.Map1(coarse, x.Array))
}

// known returns small whole numbers that are the same under Relaxed, and no NaN. That is whole(x)
// if it qualifies, and otherwise a new leaf of its shape.
func (p *pool[T]) known(x number[T]) number[T] {
	if x = whole(x); x.opaque || slices.ContainsFunc(x.Data, func(v cell) bool { return isLoose(v) || math.IsNaN(v.strict) }) {
		return p.wholeLeaf(x.Shape)
	}
	return x
}

// scaled multiplies by a power of two. The product must be exact.
func scaled[T dtype.Float](x number[T], exponent int) number[T] {
	return x.with(x.node.MulScalar(T(math.Ldexp(1, exponent))), naive.Map1(ldexp[T](exponent), x.Array))
}

func ldexp[T dtype.Float](exponent int) func(cell) cell {
	return lift1(func(v T) T { return T(math.Ldexp(float64(v), exponent)) })
}

// maybeInput half of the time replaces a value, which must be the same under Relaxed, with an input
// that holds it. The operation then reads the user's memory, in any layout and perhaps under an output.
func (p *pool[T]) maybeInput(x number[T]) number[T] {
	if p.IntN(2) == 0 {
		return x
	}
	return p.input(p.laidOut(strictArray[T](x.Array)))
}

// cropped returns a known value with a small batch, whose last axes have at most the given sizes.
// It has at least those axes, and is not empty.
func (p *pool[T]) cropped(x number[T], last ...int) number[T] {
	const maxBatchAxes, maxBatchSize = 2, 3
	if len(x.Shape) < len(last) || len(x.Shape) > len(last)+maxBatchAxes || len(x.Data) == 0 {
		return p.wholeLeaf(append(choose(p.Graph, nil, []int{1 + p.IntN(maxBatchSize)}), last...))
	}
	for axis, limit := range append(slices.Repeat([]int{maxBatchSize}, len(x.Shape)-len(last)), last...) {
		if x.Shape[axis] > limit {
			x = x.with(x.node.Slice(axis, 0, limit), naive.Slice(x.Array, axis, 0, limit))
		}
	}
	return p.known(x)
}

// largest returns the greatest finite magnitude, or 0.
func largest(values []float64) (size float64) {
	for _, v := range values {
		if math.Abs(v) <= math.MaxFloat64 {
			size = max(size, math.Abs(v))
		}
	}
	return size
}
