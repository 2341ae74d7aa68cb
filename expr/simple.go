package expr

import "github.com/swell-go/swell/internal/graph"

// Neg returns -x.
//
//swell:numpy negative
//swell:test expected=neg
//swell:bench
func (x Expr[T]) Neg() Expr[T] { return newExpr[T](graph.Each(graph.Neg, x.n())) }

// Abs returns |x|.
//
//swell:numpy abs
//swell:test expected=abs
//swell:bench
func (x Expr[T]) Abs() Expr[T] { return newExpr[T](graph.Each(graph.Abs, x.n())) }

// Sign returns -1, 0 or 1 as x is negative, zero or positive, and NaN for NaN.
// Both zeros give +0.
//
//swell:numpy sign
//swell:test expected=sign
//swell:bench
func (x Expr[T]) Sign() Expr[T] { return newExpr[T](graph.Each(graph.Sign, x.n())) }

// Square returns x * x.
//
//swell:numpy square
//swell:test expected=square
//swell:bench
func (x Expr[T]) Square() Expr[T] { return newExpr[T](graph.Each(graph.Square, x.n())) }

// Sqrt returns the square root of x, correctly rounded: NaN below zero, and -0
// for -0.
//
//swell:numpy sqrt
//swell:test expected=sqrt
//swell:bench
func (x Expr[T]) Sqrt() Expr[T] { return newExpr[T](graph.Each(graph.Sqrt, x.n())) }

// Rsqrt returns 1 / sqrt(x).
//
//swell:numpy 1 / sqrt(x)
//swell:test expected=rsqrt accuracy=2ulp
//swell:bench
func (x Expr[T]) Rsqrt() Expr[T] { return newExpr[T](graph.Each(graph.Rsqrt, x.n())) }

// Recip returns 1 / x.
//
//swell:numpy reciprocal
//swell:surge rec
//swell:test expected=recip
//swell:bench
func (x Expr[T]) Recip() Expr[T] { return newExpr[T](graph.Each(graph.Recip, x.n())) }

// Floor rounds x down to a whole number.
//
//swell:numpy floor
//swell:test expected=floor
//swell:bench
func (x Expr[T]) Floor() Expr[T] { return newExpr[T](graph.Each(graph.Floor, x.n())) }

// Ceil rounds x up to a whole number.
//
//swell:numpy ceil
//swell:test expected=ceil
//swell:bench
func (x Expr[T]) Ceil() Expr[T] { return newExpr[T](graph.Each(graph.Ceil, x.n())) }

// Trunc rounds x towards zero to a whole number.
//
//swell:numpy trunc
//swell:test expected=trunc
//swell:bench
func (x Expr[T]) Trunc() Expr[T] { return newExpr[T](graph.Each(graph.Trunc, x.n())) }

// Round rounds x to the nearest whole number, and a half to the even one.
//
//swell:numpy rint
//swell:test expected=round
//swell:bench
func (x Expr[T]) Round() Expr[T] { return newExpr[T](graph.Each(graph.Round, x.n())) }

// Clip returns the minimum of hi and the maximum of x and lo. So a NaN in any
// of them wins, and if lo is above hi the result is hi.
//
//swell:numpy clip
//swell:surge clip
//swell:test expected=clip
//swell:bench
func (x Expr[T]) Clip(lo, hi T) Expr[T] {
	return newExpr[T](graph.Each(graph.Clip, x.n(), literal(lo), literal(hi)))
}

// Threshold returns the maximum of x and lo. A NaN wins.
//
//swell:numpy maximum(x, lo)
//swell:surge threshold
//swell:test expected=maximum
//swell:bench
func (x Expr[T]) Threshold(lo T) Expr[T] {
	return newExpr[T](graph.Each(graph.Maximum, x.n(), literal(lo)))
}

// Relu returns the maximum of x and +0. A NaN stays a NaN.
//
//swell:numpy maximum(x, 0)
//swell:test expected=relu
//swell:bench
func (x Expr[T]) Relu() Expr[T] { return newExpr[T](graph.Each(graph.Relu, x.n())) }

// Degrees converts x from radians to degrees.
//
//swell:numpy degrees
//swell:test expected=degrees accuracy=1ulp
//swell:bench
func (x Expr[T]) Degrees() Expr[T] { return newExpr[T](graph.Each(graph.Degrees, x.n())) }

// Radians converts x from degrees to radians.
//
//swell:numpy radians
//swell:test expected=radians accuracy=1ulp
//swell:bench
func (x Expr[T]) Radians() Expr[T] { return newExpr[T](graph.Each(graph.Radians, x.n())) }
