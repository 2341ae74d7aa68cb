package expr

import "github.com/swell-go/swell/internal/graph"

// Reshape returns the elements of x, in row-major order, in a new shape. One
// size may be -1 or [Any], and is then inferred.
//
//swell:test expected=reshape arg1=reshapes
func (x Expr[T]) Reshape(shape ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Reshape, shape, x.n()))
}

// T reverses the order of the axes: for a matrix, it is the transpose.
//
//swell:test expected=transposed
//swell:bench
func (x Expr[T]) T() Expr[T] { return newExpr[T](graph.Apply(graph.T, nil, x.n())) }

// Unsqueeze inserts an axis of size 1, which becomes the given axis of the result.
//
//swell:test expected=unsqueeze
func (x Expr[T]) Unsqueeze(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Unsqueeze, []int{axis}, x.n()))
}

// Slice keeps the positions from start up to, but not including, stop along an
// axis. As in Python, a negative bound counts from the end and a bound outside
// the axis is moved to its edge. Stop may be [End].
//
//swell:test expected=slice arg2=bounds arg3=bounds
func (x Expr[T]) Slice(axis, start, stop int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Slice, []int{axis, start, stop}, x.n()))
}
