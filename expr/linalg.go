package expr

import "github.com/swell-go/swell/internal/graph"

// MatMul returns the matrix product of x and y: [m, k] by [k, n] gives [m, n].
// Axes before the last two are batches, and broadcast. A vector is a row on the
// left and a column on the right, and its axis is dropped. Zeros are multiplied
// like any number, so 0 * NaN is kept.
//
//swell:test expected=matMul accuracy=16ulp arg0=positives arg1=factors
//swell:bench
func (x Expr[T]) MatMul(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Apply(graph.MatMul, nil, x.n(), y.n()))
}
