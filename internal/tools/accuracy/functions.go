// Package accuracy measures the error of Swell's math functions, for the tests and
// for the command beside it.
package accuracy

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/precise"
)

type number = precise.Real

// Function is a math function and its oracles. One of one argument ignores y.
type Function struct {
	Name  string
	Bound float64 // the promised error, in ULP
	// Float64 is good for special values, and as an oracle for float32.
	Float64 func(x, y float64) float64
	// precise takes finite arguments other than 0 for which Float64 is no NaN, and
	// no pole. If it is nil, Float64 is exact.
	precise func(x, y number) number
	Binary  bool
}

func unary(name string, bound float64, f func(float64) float64, p func(number) number) Function {
	function := Function{Name: name, Bound: bound, Float64: func(x, _ float64) float64 { return f(x) }}
	if p != nil {
		function.precise = func(x, _ number) number { return p(x) }
	}
	return function
}

var one = precise.Of(1)

// Functions lists them all.
var Functions = []Function{
	unary("Exp", 2, math.Exp, precise.Exp),
	unary("Exp2", 3.5, math.Exp2, func(x number) number { return precise.Exp(x.Mul(precise.Ln2())) }),
	unary("Expm1", 3.5, math.Expm1, precise.Expm1),
	unary("Log", 2, math.Log, precise.Log),
	unary("Log2", 3.5, math.Log2, func(x number) number { return precise.Log(x).Div(precise.Ln2()) }),
	unary("Log10", 3.5, math.Log10, func(x number) number { return precise.Log(x).Div(precise.Log(precise.Of(10))) }),
	unary("Log1p", 3.5, math.Log1p, precise.Log1p),
	unary("Logb", 0, math.Logb, nil),
	unary("Sin", 2, math.Sin, precise.Sin),
	unary("Cos", 2, math.Cos, precise.Cos),
	unary("Tan", 3.5, math.Tan, func(x number) number { return precise.Sin(x).Div(precise.Cos(x)) }),
	unary("Asin", 3.5, math.Asin, precise.Asin),
	unary("Acos", 3.5, math.Acos, func(x number) number { return precise.Asin(one.Sub(x).Ldexp(-1).Sqrt()).Ldexp(1) }),
	unary("Atan", 3.5, math.Atan, precise.Atan),
	unary("Sinh", 3.5, math.Sinh, func(x number) number { return precise.Expm1(x).Sub(precise.Expm1(x.Neg())).Ldexp(-1) }),
	unary("Cosh", 3.5, math.Cosh, func(x number) number { return precise.Exp(x).Add(precise.Exp(x.Neg())).Ldexp(-1) }),
	unary("Tanh", 2, math.Tanh, precise.Tanh),
	unary("Asinh", 3.5, math.Asinh, func(x number) number {
		square := x.Mul(x)
		return precise.Log1p(x.Abs().Add(square.Div(square.Add(one).Sqrt().Add(one)))).Mul(precise.Of(float64(x.Sign())))
	}),
	unary("Acosh", 3.5, math.Acosh, func(x number) number { return precise.Log(x.Add(x.Mul(x).Sub(one).Sqrt())) }),
	unary("Atanh", 3.5, math.Atanh, func(x number) number { return precise.Log1p(x).Sub(precise.Log1p(x.Neg())).Ldexp(-1) }),
	unary("Erf", 3.5, math.Erf, precise.Erf),
	unary("Erfc", 3.5, math.Erfc, precise.Erfc),
	unary("Sigmoid", 3.5, func(x float64) float64 { return 1 / (1 + math.Exp(-x)) },
		func(x number) number { return one.Div(one.Add(precise.Exp(x.Neg()))) }),
	unary("Softplus", 3.5, func(x float64) float64 { return max(x, 0) + math.Log1p(math.Exp(-math.Abs(x))) },
		func(x number) number { return x.Add(x.Abs()).Ldexp(-1).Add(precise.Log1p(precise.Exp(x.Abs().Neg()))) }),
	unary("Gelu", 3.5, func(x float64) float64 { return max(x, -math.MaxFloat64) / 2 * math.Erfc(-x/math.Sqrt2) },
		func(x number) number { return x.Ldexp(-1).Mul(precise.Erfc(x.Neg().Div(precise.Of(2).Sqrt()))) }),

	{"Pow", 2, math.Pow, pow, true},
	{"Atan2", 3.5, math.Atan2, atan2, true},
	{"Hypot", 3.5, math.Hypot, func(x, y number) number { return x.Mul(x).Add(y.Mul(y)).Sqrt() }, true},
	{"Mod", 0, math.Mod, nil, true},
	{"FloorMod", 0, floorMod, nil, true},
	{"Remainder", 0, math.Remainder, nil, true},
}

func pow(x, y number) number {
	result := precise.Exp(precise.Log(x.Abs()).Mul(y))
	if _, low := y.Trunc(); x.Sign() < 0 && low%2 == 1 {
		return result.Neg()
	}
	return result
}

func atan2(y, x number) number {
	if x.Sign() > 0 {
		return precise.Atan(y.Div(x))
	}
	return precise.Atan(y.Div(x)).Add(precise.Pi().Mul(precise.Of(float64(y.Sign()))))
}

// floorMod is NumPy's definition.
func floorMod(x, y float64) float64 {
	switch r := math.Mod(x, y); {
	case r == 0:
		return math.Copysign(0, y)
	case r < 0 != (y < 0):
		return r + y
	default:
		return r
	}
}

// Apply returns the function's node.
func Apply[T dtype.Float](f Function, x, y expr.Expr[T]) expr.Expr[T] {
	type e = expr.Expr[T]
	if f.Binary {
		return map[string]func(e, e) e{
			"Pow": e.Pow, "Mod": e.Mod, "FloorMod": e.FloorMod, "Remainder": e.Remainder, "Atan2": e.Atan2, "Hypot": e.Hypot,
		}[f.Name](x, y)
	}
	return map[string]func(e) e{
		"Exp": e.Exp, "Exp2": e.Exp2, "Expm1": e.Expm1, "Log": e.Log, "Log2": e.Log2,
		"Log10": e.Log10, "Log1p": e.Log1p, "Logb": e.Logb, "Sin": e.Sin, "Cos": e.Cos,
		"Tan": e.Tan, "Asin": e.Asin, "Acos": e.Acos, "Atan": e.Atan, "Sinh": e.Sinh,
		"Cosh": e.Cosh, "Tanh": e.Tanh, "Asinh": e.Asinh, "Acosh": e.Acosh, "Atanh": e.Atanh,
		"Erf": e.Erf, "Erfc": e.Erfc, "Sigmoid": e.Sigmoid, "Softplus": e.Softplus, "Gelu": e.Gelu,
	}[f.Name](x)
}
