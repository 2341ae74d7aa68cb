package expr

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// Each random number depends only on the seed and on its row-major position. So it
// is the same in every Run, on any backend and any number of threads, and takes no
// memory in a fused loop. The generator is Philox4x32-10. It is not for secrets.

// Uniform returns random numbers from 0 up to, but not including, 1. A seed gives
// the same ones every time: for others, give another.
//
//swell:numpy random.random
//swell:test expected=uniform arg0=seeds arg1=ownShape
//swell:bench
func Uniform[T dtype.Float](seed uint64, shape ...int) Expr[T] {
	return newExpr[T](random[T](graph.Uniform, seed, shape))
}

// UniformLike is [Uniform] in the shape of x.
//
//swell:numpy random.random
//swell:test expected=uniformLike arg1=seeds
func UniformLike[T dtype.Float](x Expr[T], seed uint64) Expr[T] {
	return newExpr[T](random[T](graph.UniformLike, seed, nil, x.n()))
}

// Normal returns random numbers with mean 0 and variance 1. They are independent
// of those that [Uniform] has for the same seed.
//
//swell:numpy random.standard_normal
//swell:test expected=normal accuracy=5ulp arg0=seeds arg1=ownShape
//swell:bench
func Normal[T dtype.Float](seed uint64, shape ...int) Expr[T] {
	return newExpr[T](random[T](graph.Normal, seed, shape))
}

// NormalLike is [Normal] in the shape of x.
//
//swell:numpy random.standard_normal
//swell:test expected=normalLike accuracy=5ulp arg1=seeds
func NormalLike[T dtype.Float](x Expr[T], seed uint64) Expr[T] {
	return newExpr[T](random[T](graph.NormalLike, seed, nil, x.n()))
}

func random[T dtype.Float](op graph.Op, seed uint64, shape []int, args ...*graph.Node) *graph.Node {
	attr := graph.Attr{Seed: seed, Ints: slices.Clone(shape)}
	return graph.New(graph.Node{Op: op, Type: dtype.Of[T](), Args: args, Attr: attr})
}
