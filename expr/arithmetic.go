package expr

import "github.com/swell-go/swell/internal/graph"

// Add returns x + y.
//
//swell:numpy add
//swell:test expected=add
//swell:bench
func (x Expr[T]) Add(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Add, x.n(), y.n())) }

// Sub returns x - y.
//
//swell:numpy subtract
//swell:test expected=sub
//swell:bench
func (x Expr[T]) Sub(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Sub, x.n(), y.n())) }

// Mul returns x * y, element by element.
//
//swell:numpy multiply
//swell:test expected=mul
//swell:bench
func (x Expr[T]) Mul(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Mul, x.n(), y.n())) }

// Div returns x / y.
//
//swell:numpy divide
//swell:test expected=div
//swell:bench
func (x Expr[T]) Div(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Div, x.n(), y.n())) }

// Minimum returns the smaller of x and y. A NaN wins, and -0 is below +0.
//
//swell:numpy minimum
//swell:test expected=minimum
//swell:bench
func (x Expr[T]) Minimum(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.Minimum, x.n(), y.n()))
}

// Maximum returns the larger of x and y. A NaN wins, and +0 is above -0.
//
//swell:numpy maximum
//swell:test expected=maximum
//swell:bench
func (x Expr[T]) Maximum(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.Maximum, x.n(), y.n()))
}

// CopySign returns the magnitude of x with the sign of y.
//
//swell:numpy copysign
//swell:test expected=copySign
//swell:bench
func (x Expr[T]) CopySign(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.CopySign, x.n(), y.n()))
}

// MulAdd returns x*b + c, rounded once.
//
//swell:numpy x * b + c
//swell:test expected=mulAdd
//swell:bench
func (x Expr[T]) MulAdd(b, c Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.MulAdd, x.n(), b.n(), c.n()))
}

// AddScalar returns x + v.
//
//swell:numpy add
//swell:test expected=add
//swell:bench
func (x Expr[T]) AddScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Add, x.n(), literal(v))) }

// SubScalar returns x - v.
//
//swell:numpy subtract
//swell:test expected=sub
//swell:bench
func (x Expr[T]) SubScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Sub, x.n(), literal(v))) }

// MulScalar returns x * v.
//
//swell:numpy multiply
//swell:test expected=mul
//swell:bench
func (x Expr[T]) MulScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Mul, x.n(), literal(v))) }

// DivScalar returns x / v.
//
//swell:numpy divide
//swell:test expected=div
//swell:bench
func (x Expr[T]) DivScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Div, x.n(), literal(v))) }

// Pow returns x to the power y, within 2 ULP and with the special cases of C99. A
// negative x gives NaN unless y is a whole number.
//
//swell:numpy power
//swell:test expected=pow accuracy=2ulp
//swell:bench
func (x Expr[T]) Pow(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Pow, x.n(), y.n())) }

// PowScalar returns x to the power v, as [Expr.Pow] does.
//
//swell:numpy power
//swell:test expected=pow accuracy=2ulp
//swell:bench
func (x Expr[T]) PowScalar(v T) Expr[T] { return newExpr[T](graph.Each(graph.Pow, x.n(), literal(v))) }

// Mod returns the exact remainder of x / y that has the sign of x, as C's fmod does.
//
//swell:numpy fmod
//swell:surge mod
//swell:test expected=mod
//swell:bench
func (x Expr[T]) Mod(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Mod, x.n(), y.n())) }

// FloorMod returns the remainder of x / y that has the sign of y, as NumPy's % does.
//
//swell:numpy mod
//swell:test expected=floorMod
//swell:bench
func (x Expr[T]) FloorMod(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.FloorMod, x.n(), y.n()))
}

// Remainder returns x less the nearest multiple of y, exactly, as IEEE 754 says. For
// NumPy's remainder, see [Expr.FloorMod].
//
//swell:numpy x - y * rint(x / y)
//swell:surge remainder
//swell:test expected=remainder
//swell:bench
func (x Expr[T]) Remainder(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.Remainder, x.n(), y.n()))
}

// Atan2 returns the arc tangent of x / y, from -π to π, in the quadrant that their
// signs give. As in C, the first argument is the height.
//
//swell:numpy arctan2
//swell:test expected=atan2 accuracy=3.5ulp
//swell:bench
func (x Expr[T]) Atan2(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Atan2, x.n(), y.n())) }

// Hypot returns the square root of x² + y², without overflow or underflow on the way.
//
//swell:numpy hypot
//swell:test expected=hypot accuracy=2ulp
//swell:bench
func (x Expr[T]) Hypot(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Hypot, x.n(), y.n())) }
