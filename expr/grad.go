package expr

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/grad"
	"github.com/swell-go/swell/internal/graph"
)

// Grad returns the gradient of y, or of its sum if it is not a scalar, in each of
// wrt. Those may be any nodes, and one that y does not depend on gets zeros. The
// gradients are ordinary graphs: they fuse, draw, and have gradients of their own.
//
// In element-wise work and in reductions an exact zero beats an infinity or a NaN, so the
// branch that Where did not take does no harm. That ends at a matrix product, a solver, a
// transform or a convolution, where 0 times NaN is NaN: mask their operands, not their results.
//
// Elements that tie for a minimum or a maximum share its gradient. At 0 that of Relu, Abs
// and Norm is 0, and so is that of Std where all elements are equal.
//
// LU, QR, SVD, LstSq, Eigh and Eig have no gradient: needing one is a mistake, which
// each result's Err reports.
func Grad[T dtype.Float](y Expr[T], wrt ...Expr[T]) []Expr[T] {
	args := []*graph.Node{y.n()}
	for _, x := range wrt {
		args = append(args, x.n())
	}
	call := graph.New(graph.Node{Op: graph.Grad, Args: args}).Locate(1)
	nodes := slices.Repeat([]*graph.Node{call}, len(wrt))
	if call.Err == nil {
		nodes = grad.Of(call)
	}
	results := make([]Expr[T], len(wrt))
	for i, n := range nodes {
		graph.Set(&results[i], n)
	}
	return results
}
