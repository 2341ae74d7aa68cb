package expr

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// Input returns an array whose data is bound at each Run. A size may be [Any],
// and no shape gives a scalar. The name is for pictures and errors only: two
// inputs with one name are still two inputs.
//
//swell:test expected=ramp arg1=ownShape
func Input[T dtype.Float](name string, shape ...int) Expr[T] {
	return newExpr[T](input[T](name, shape...))
}

// Scalar is short for an [Input] with no axes.
//
//swell:test expected=ramp
func Scalar[T dtype.Float](name string) Expr[T] { return newExpr[T](input[T](name)) }

// Vector is short for an [Input] with one axis.
//
//swell:test expected=ramp arg1=sizes
func Vector[T dtype.Float](name string, n int) Expr[T] { return newExpr[T](input[T](name, n)) }

// Matrix is short for an [Input] with two axes.
//
//swell:test expected=ramp arg1=sizes arg2=sizes
func Matrix[T dtype.Float](name string, rows, cols int) Expr[T] {
	return newExpr[T](input[T](name, rows, cols))
}

func input[T dtype.Float](name string, shape ...int) *graph.Node {
	attr := graph.Attr{Name: name, Ints: slices.Clone(shape)}
	return graph.New(graph.Node{Op: graph.Input, Type: dtype.Of[T](), Attr: attr})
}

// Const returns the scalar v.
//
//swell:numpy asarray
//swell:test expected=constant
func Const[T dtype.Float](v T) Expr[T] { return newExpr[T](literal(v)) }

// Of returns a constant array of the given shape over row-major data, or a
// vector if no shape is given. The data is not copied, so it must not change
// while the expression or a program made from it is in use.
//
//swell:numpy asarray
//swell:test expected=arrayOf arg0=ownData arg1=ownShape
func Of[T dtype.Float](data []T, shape ...int) Expr[T] {
	attr := graph.Attr{Data: mem.Of(data), Size: graph.Fixed(len(data)), Ints: slices.Clone(shape)}
	return newExpr[T](graph.New(graph.Node{Op: graph.Data, Type: dtype.Of[T](), Attr: attr}))
}

// Named returns x under a name, which pictures and errors show.
//
//swell:test expected=named
func (x Expr[T]) Named(name string) Expr[T] {
	return newExpr[T](graph.New(graph.Node{Op: graph.Named, Args: []*graph.Node{x.n()}, Attr: graph.Attr{Name: name}}))
}
