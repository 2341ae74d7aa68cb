package expr

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// These take no memory inside a fused loop. Each has a form for fixed sizes, and a
// Like form that takes the shape of another array and ignores its values.

// Full returns an array that has v at every index.
//
//swell:numpy full
//swell:test expected=full arg1=ownShape
func Full[T dtype.Float](v T, shape ...int) Expr[T] { return newExpr[T](filled(graph.Full, v, shape)) }

// FullLike is [Full] in the shape of x.
//
//swell:numpy full_like
//swell:test expected=fullLike
func FullLike[T dtype.Float](x Expr[T], v T) Expr[T] {
	return newExpr[T](filled(graph.FullLike, v, nil, x.n()))
}

// Eye returns the n by n identity matrix.
//
//swell:numpy eye
//swell:test expected=eye arg0=sizes
func Eye[T dtype.Float](n int) Expr[T] { return newExpr[T](filled[T](graph.Eye, 0, []int{n, n})) }

// EyeLike returns, in the shape of x, ones on the diagonal of the last two axes
// and zeros elsewhere.
//
//swell:numpy eye(*x.shape[-2:])
//swell:test expected=eyeLike arg0=matrices
func EyeLike[T dtype.Float](x Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.EyeLike, x.n())) }

// Arange returns the vector 0, 1, ... n-1. Scale and shift it for any other range.
//
//swell:numpy arange
//swell:test expected=arange arg0=sizes
func Arange[T dtype.Float](n int) Expr[T] { return newExpr[T](filled[T](graph.Arange, 0, []int{n})) }

// ArangeLike returns 0, 1, 2, ... in row-major order in the shape of x.
//
//swell:numpy arange(x.size).reshape(x.shape)
//swell:test expected=arangeLike
func ArangeLike[T dtype.Float](x Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.ArangeLike, x.n()))
}

func filled[T dtype.Float](op graph.Op, v T, shape []int, args ...*graph.Node) *graph.Node {
	attr := graph.Attr{Value: float64(v), Ints: slices.Clone(shape)}
	return graph.New(graph.Node{Op: op, Type: dtype.Of[T](), Args: args, Attr: attr})
}
