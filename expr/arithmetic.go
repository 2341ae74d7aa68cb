package expr

import "github.com/swell-go/swell/internal/graph"

// Add returns x + y.
//
//swell:test expected=add
//swell:bench
func (x Expr[T]) Add(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Add, x.n(), y.n())) }

// Sub returns x - y.
//
//swell:test expected=sub
//swell:bench
func (x Expr[T]) Sub(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Sub, x.n(), y.n())) }

// Mul returns x * y, element by element.
//
//swell:test expected=mul
//swell:bench
func (x Expr[T]) Mul(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Mul, x.n(), y.n())) }

// Div returns x / y.
//
//swell:test expected=div
//swell:bench
func (x Expr[T]) Div(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Div, x.n(), y.n())) }

// Minimum returns the smaller of x and y. A NaN wins, and -0 is below +0.
//
//swell:test expected=minimum
//swell:bench
func (x Expr[T]) Minimum(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.Minimum, x.n(), y.n()))
}

// Maximum returns the larger of x and y. A NaN wins, and +0 is above -0.
//
//swell:test expected=maximum
//swell:bench
func (x Expr[T]) Maximum(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.Maximum, x.n(), y.n()))
}

// CopySign returns the magnitude of x with the sign of y.
//
//swell:test expected=copySign
//swell:bench
func (x Expr[T]) CopySign(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.CopySign, x.n(), y.n()))
}

// MulAdd returns x*b + c, rounded once.
//
//swell:test expected=mulAdd
//swell:bench
func (x Expr[T]) MulAdd(b, c Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.MulAdd, x.n(), b.n(), c.n()))
}

// AddScalar returns x + v.
//
//swell:test expected=add
//swell:bench
func (x Expr[T]) AddScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Add, x.n(), literal(v))) }

// SubScalar returns x - v.
//
//swell:test expected=sub
//swell:bench
func (x Expr[T]) SubScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Sub, x.n(), literal(v))) }

// MulScalar returns x * v.
//
//swell:test expected=mul
//swell:bench
func (x Expr[T]) MulScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Mul, x.n(), literal(v))) }

// DivScalar returns x / v.
//
//swell:test expected=div
//swell:bench
func (x Expr[T]) DivScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Div, x.n(), literal(v))) }
