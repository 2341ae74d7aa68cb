package expr

import "github.com/swell-go/swell/internal/graph"

// ArgMax returns the position of the largest element along an axis, and drops
// the axis. The first of equals wins, a NaN wins over all, and an empty axis is
// an error.
//
//swell:test expected=argMax
//swell:bench
func (x Expr[T]) ArgMax(axis int) Index {
	return newIndex(graph.Apply(graph.ArgMax, []int{axis}, x.n()))
}

// Softmax returns exp(x) over its sum along an axis. It subtracts the maximum
// first, so it does not overflow. A line that is all -Inf, or that holds +Inf or
// NaN, gives NaN throughout.
//
//swell:test expected=softmax accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) Softmax(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Softmax, []int{axis}, x.n()))
}
