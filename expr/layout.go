package expr

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// All of these but Concat, and Diag of a vector, are views: they copy nothing
// until they must.

// Reshape returns the elements of x, in row-major order, in a new shape. One
// size may be -1 or [Any], and is then inferred.
//
//swell:numpy reshape
//swell:test expected=reshape arg1=reshapes
func (x Expr[T]) Reshape(shape ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Reshape, shape, x.n()))
}

// T reverses the order of the axes: for a matrix, it is the transpose.
//
//swell:numpy x.T
//swell:surge transpose
//swell:test expected=transposed
//swell:bench
func (x Expr[T]) T() Expr[T] { return newExpr[T](graph.Apply(graph.T, nil, x.n())) }

// Unsqueeze inserts an axis of size 1, which becomes the given axis of the result.
//
//swell:numpy expand_dims
//swell:test expected=unsqueeze
func (x Expr[T]) Unsqueeze(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Unsqueeze, []int{axis}, x.n()))
}

// Slice keeps the positions from start up to, but not including, stop along an
// axis. As in Python, a negative bound counts from the end and a bound outside
// the axis is moved to its edge. Stop may be [End].
//
//swell:numpy x[start:stop]
//swell:test expected=slice arg2=bounds arg3=bounds
func (x Expr[T]) Slice(axis, start, stop int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Slice, []int{axis, start, stop}, x.n()))
}

// Transpose reorders the axes: axis i of the result is axis perm[i] of x. With no
// perm it is [Expr.T].
//
//swell:numpy transpose
//swell:test expected=permuted arg1=permutations
func (x Expr[T]) Transpose(perm ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Transpose, perm, x.n()))
}

// Squeeze removes an axis, which must have size 1.
//
//swell:numpy squeeze
//swell:test expected=squeeze arg0=endsInOne arg1=lastAxis
func (x Expr[T]) Squeeze(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Squeeze, []int{axis}, x.n()))
}

// Step keeps every step-th position along an axis, as Python's x[::step] does: a
// negative step starts from the end.
//
//swell:numpy x[::step]
//swell:test expected=stepped arg2=steps
//swell:bench
func (x Expr[T]) Step(axis, step int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Step, []int{axis, step}, x.n()))
}

// Flip reverses an axis.
//
//swell:numpy flip
//swell:test expected=flip
//swell:bench
func (x Expr[T]) Flip(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Flip, []int{axis}, x.n()))
}

// BroadcastTo repeats x to fill a shape that it broadcasts to. [Any] stands for
// a size that is Any in x.
//
//swell:numpy broadcast_to
//swell:test expected=broadcastTo arg0=endsInOne arg1=widerShapes
func (x Expr[T]) BroadcastTo(shape ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.BroadcastTo, shape, x.n()))
}

// BroadcastLike repeats x to fill the shape of y, whose values are not used.
//
//swell:numpy broadcast_to(x, y.shape)
//swell:test expected=broadcastLike arg0=endsInOne arg1=wider
func (x Expr[T]) BroadcastLike(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.BroadcastLike, x.n(), y.n()))
}

// Row returns row i of a matrix, or of each in a batch, as a vector. A negative i
// counts from the end, and one out of range is an error.
//
//swell:numpy x[..., i, :]
//swell:test expected=row arg0=matrices arg1=positions
func (x Expr[T]) Row(i int) Expr[T] { return newExpr[T](graph.Apply(graph.Row, []int{i}, x.n())) }

// Col is [Expr.Row] for column j.
//
//swell:numpy x[..., j]
//swell:test expected=col arg0=matrices arg1=positions
//swell:bench
func (x Expr[T]) Col(j int) Expr[T] { return newExpr[T](graph.Apply(graph.Col, []int{j}, x.n())) }

// Diag returns the diagonal of a matrix, or of each in a batch. Given a vector, it
// returns the matrix that has it as its diagonal.
//
//swell:numpy diag
//swell:test expected=diag
func (x Expr[T]) Diag() Expr[T] {
	op := graph.Diag
	if len(x.Shape()) == 1 {
		op = graph.DiagMatrix
	}
	return newExpr[T](graph.Each(op, x.n()))
}

// Concat joins arrays along an axis. Their other sizes must match.
//
//swell:numpy concatenate
//swell:test expected=concat arg0=lastOrFirstAxis arg1=pieces
//swell:bench
func Concat[T dtype.Float](axis int, xs ...Expr[T]) Expr[T] {
	args := make([]*graph.Node, len(xs))
	for i, x := range xs {
		args[i] = x.n()
	}
	return newExpr[T](graph.New(graph.Node{Op: graph.Concat, Type: dtype.Of[T](), Args: args, Attr: graph.Attr{Ints: []int{axis}}}))
}
