package expr

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// Cast converts x to another element type, rounding to the nearest. It is the
// only way to mix the two types: write Cast[float64](x).
//
//swell:numpy astype
//swell:test expected=cast
//swell:bench
func Cast[To, From dtype.Float](x Expr[From]) Expr[To] {
	return newExpr[To](graph.Convert(dtype.Of[To](), x.n()))
}

// FromIndex converts an index to numbers to compute with. A float32 holds whole
// numbers exactly only up to 2^24.
//
//swell:numpy astype
//swell:test expected=fromIndex
func FromIndex[T dtype.Float](i Index) Expr[T] {
	return newExpr[T](graph.Convert(dtype.Of[T](), i.n()))
}
