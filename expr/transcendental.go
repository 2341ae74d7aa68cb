package expr

import "github.com/swell-go/swell/internal/graph"

// These are accurate over their whole range, subnormals included, and have the
// special values of C99. Exp, Log, Sin, Cos and Tanh are within 2 ULP, and the rest
// within 3.5.

// Exp returns e to the power x.
//
//swell:numpy exp
//swell:test expected=exp accuracy=2ulp arg0=exponents
//swell:bench
func (x Expr[T]) Exp() Expr[T] { return newExpr[T](graph.Each(graph.Exp, x.n())) }

// Exp2 returns 2 to the power x.
//
//swell:numpy exp2
//swell:test expected=exp2 accuracy=3.5ulp arg0=exponents
//swell:bench
func (x Expr[T]) Exp2() Expr[T] { return newExpr[T](graph.Each(graph.Exp2, x.n())) }

// Expm1 returns exp(x) - 1, which keeps its digits for x near 0.
//
//swell:numpy expm1
//swell:test expected=expm1 accuracy=3.5ulp arg0=exponents
//swell:bench
func (x Expr[T]) Expm1() Expr[T] { return newExpr[T](graph.Each(graph.Expm1, x.n())) }

// Log returns the natural logarithm of x: -Inf at 0, and NaN below.
//
//swell:numpy log
//swell:test expected=log accuracy=2ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Log() Expr[T] { return newExpr[T](graph.Each(graph.Log, x.n())) }

// Log2 returns the logarithm of x to base 2.
//
//swell:numpy log2
//swell:test expected=log2 accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Log2() Expr[T] { return newExpr[T](graph.Each(graph.Log2, x.n())) }

// Log10 returns the logarithm of x to base 10.
//
//swell:numpy log10
//swell:test expected=log10 accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Log10() Expr[T] { return newExpr[T](graph.Each(graph.Log10, x.n())) }

// Log1p returns log(1 + x), which keeps its digits for x near 0.
//
//swell:numpy log1p
//swell:test expected=log1p accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Log1p() Expr[T] { return newExpr[T](graph.Each(graph.Log1p, x.n())) }

// Logb returns the binary exponent of x: the floor of log2|x|, exactly.
//
//swell:numpy frexp(x)[1] - 1
//swell:test expected=logb arg0=everywhere
//swell:bench
func (x Expr[T]) Logb() Expr[T] { return newExpr[T](graph.Each(graph.Logb, x.n())) }

// Sin returns the sine of x, in radians, however large x is.
//
//swell:numpy sin
//swell:test expected=sin accuracy=2ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Sin() Expr[T] { return newExpr[T](graph.Each(graph.Sin, x.n())) }

// Cos returns the cosine of x, in radians, however large x is.
//
//swell:numpy cos
//swell:test expected=cos accuracy=2ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Cos() Expr[T] { return newExpr[T](graph.Each(graph.Cos, x.n())) }

// SinCos returns [Expr.Sin] and [Expr.Cos]. In one loop they share most of their work.
//
//swell:numpy sin(x), cos(x)
//swell:test expected=sin,cos accuracy=2ulp arg0=everywhere
//swell:bench
func (x Expr[T]) SinCos() (sin, cos Expr[T]) {
	return newExpr[T](graph.Each(graph.Sin, x.n())), newExpr[T](graph.Each(graph.Cos, x.n()))
}

// Tan returns the tangent of x, in radians, however large x is.
//
//swell:numpy tan
//swell:test expected=tan accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Tan() Expr[T] { return newExpr[T](graph.Each(graph.Tan, x.n())) }

// Asin returns the arc sine of x, from -π/2 to π/2, and NaN outside [-1, 1].
//
//swell:numpy arcsin
//swell:test expected=asin accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Asin() Expr[T] { return newExpr[T](graph.Each(graph.Asin, x.n())) }

// Acos returns the arc cosine of x, from 0 to π, and NaN outside [-1, 1].
//
//swell:numpy arccos
//swell:test expected=acos accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Acos() Expr[T] { return newExpr[T](graph.Each(graph.Acos, x.n())) }

// Atan returns the arc tangent of x, from -π/2 to π/2.
//
//swell:numpy arctan
//swell:test expected=atan accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Atan() Expr[T] { return newExpr[T](graph.Each(graph.Atan, x.n())) }

// Sinh returns the hyperbolic sine of x.
//
//swell:numpy sinh
//swell:test expected=sinh accuracy=3.5ulp arg0=exponents
//swell:bench
func (x Expr[T]) Sinh() Expr[T] { return newExpr[T](graph.Each(graph.Sinh, x.n())) }

// Cosh returns the hyperbolic cosine of x.
//
//swell:numpy cosh
//swell:test expected=cosh accuracy=3.5ulp arg0=exponents
//swell:bench
func (x Expr[T]) Cosh() Expr[T] { return newExpr[T](graph.Each(graph.Cosh, x.n())) }

// Tanh returns the hyperbolic tangent of x.
//
//swell:numpy tanh
//swell:test expected=tanh accuracy=2ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Tanh() Expr[T] { return newExpr[T](graph.Each(graph.Tanh, x.n())) }

// Asinh returns the inverse hyperbolic sine of x.
//
//swell:numpy arcsinh
//swell:test expected=asinh accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Asinh() Expr[T] { return newExpr[T](graph.Each(graph.Asinh, x.n())) }

// Acosh returns the inverse hyperbolic cosine of x, and NaN below 1.
//
//swell:numpy arccosh
//swell:test expected=acosh accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Acosh() Expr[T] { return newExpr[T](graph.Each(graph.Acosh, x.n())) }

// Atanh returns the inverse hyperbolic tangent of x: ±Inf at ±1, and NaN beyond.
//
//swell:numpy arctanh
//swell:test expected=atanh accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Atanh() Expr[T] { return newExpr[T](graph.Each(graph.Atanh, x.n())) }

// Erf returns the error function of x.
//
//swell:numpy scipy.special.erf
//swell:test expected=erf accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Erf() Expr[T] { return newExpr[T](graph.Each(graph.Erf, x.n())) }

// Erfc returns 1 - erf(x), which keeps its digits for large x.
//
//swell:numpy scipy.special.erfc
//swell:test expected=erfc accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Erfc() Expr[T] { return newExpr[T](graph.Each(graph.Erfc, x.n())) }

// Sigmoid returns 1 / (1 + exp(-x)).
//
//swell:numpy scipy.special.expit
//swell:test expected=sigmoid accuracy=3.5ulp arg0=exponents
//swell:bench
func (x Expr[T]) Sigmoid() Expr[T] { return newExpr[T](graph.Each(graph.Sigmoid, x.n())) }

// Softplus returns log(1 + exp(x)), without overflow.
//
//swell:numpy logaddexp(0, x)
//swell:test expected=softplus accuracy=3.5ulp arg0=exponents
//swell:bench
func (x Expr[T]) Softplus() Expr[T] { return newExpr[T](graph.Each(graph.Softplus, x.n())) }

// Gelu returns x (1 + erf(x/√2)) / 2: the exact form, not the one with tanh.
//
//swell:numpy x * scipy.special.ndtr(x)
//swell:test expected=gelu accuracy=3.5ulp arg0=everywhere
//swell:bench
func (x Expr[T]) Gelu() Expr[T] { return newExpr[T](graph.Each(graph.Gelu, x.n())) }
