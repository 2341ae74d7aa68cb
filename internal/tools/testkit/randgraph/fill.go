package randgraph

import (
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// fixed is for an array that is made from a shape. That is the shape of x if rank is 0, and otherwise
// so many axes of one size.
func (p *pool[T]) fixed(rank int, op func(shape []int) expr.Expr[T], want func(shape ...int) naive.Array[float64]) step[T] {
	return func(x number[T]) number[T] {
		shape := x.Shape
		if rank > 0 {
			shape = slices.Repeat([]int{choose(p.Graph, p.sizes...)}, rank)
		}
		if extent(shape) > p.maxElements {
			return x
		}
		return number[T]{node: op(shape), Array: naive.Map1(exactly[float64], want(shape...))}
	}
}

// like is for an array that takes its shape from x.
func (p *pool[T]) like(leastRank int, op func(expr.Expr[T]) expr.Expr[T], want func(shape ...int) naive.Array[float64]) step[T] {
	return func(x number[T]) number[T] {
		if len(x.Shape) < leastRank {
			return x
		}
		return number[T]{op(x.node), naive.Map1(exactly[float64], want(x.Shape...)), lineage{inputs: x.inputs}}
	}
}

// random keeps only the shape that a fill's oracle gives, since the oracle has no generator.
func (p *pool[T]) random(fill step[T]) step[T] {
	return func(x number[T]) number[T] { return opaque(fill(x)) }
}

func threes(shape ...int) naive.Array[float64] { return naive.Stretch(naive.Scalar(3.0), shape...) }

func arange(shape ...int) naive.Array[float64] {
	next := -1.0
	return naive.Make(shape, func([]int) float64 { next++; return next })
}
