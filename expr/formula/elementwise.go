package formula

import (
	"maps"
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// functions returns all that a formula can call, by NumPy's or SciPy's name.
func functions[T dtype.Float]() map[string]function[T] {
	all := map[string]function[T]{}
	for _, family := range []map[string]function[T]{elementwise[T](), conditions[T](), reductions[T](), layouts[T](), routines[T]()} {
		maps.Copy(all, family)
	}
	for _, row := range boolLoops {
		for _, name := range row.functions {
			all[name] = withBoolLoop(all[name], row.boolLoop)
		}
	}
	return all
}

func ofOne[T dtype.Float](f func(x expr.Expr[T]) expr.Expr[T]) function[T] {
	return function[T]{"x", func(b *builder[T], args []value[T]) value[T] { return array(f(b.floats(args[0]))) }}
}

func ofTwo[T dtype.Float](f func(x, y expr.Expr[T]) expr.Expr[T]) function[T] {
	return function[T]{"x, y", func(b *builder[T], args []value[T]) value[T] { return array(f(b.floats(args[0]), b.floats(args[1]))) }}
}

func elementwise[T dtype.Float]() map[string]function[T] {
	type e = expr.Expr[T]
	all := map[string]function[T]{
		"add":      arithmetic(e.Add, func(x, y float64) float64 { return x + y }, expr.Mask.Or),
		"multiply": arithmetic(e.Mul, func(x, y float64) float64 { return x * y }, expr.Mask.And),
		"subtract": arithmetic(e.Sub, func(x, y float64) float64 { return x - y }, nil),
		"divide":   arithmetic(e.Div, func(x, y float64) float64 { return x / y }, nil),
		"round":    {"x, decimals=0", (*builder[T]).round},
		"clip":     {"x, min=None, max=None", (*builder[T]).clip},
	}
	for name, f := range map[string]func(e) e{
		"negative": e.Neg, "abs": e.Abs, "absolute": e.Abs, "sign": e.Sign, "square": e.Square, "sqrt": e.Sqrt, "rsqrt": e.Rsqrt,
		"reciprocal": e.Recip, "floor": e.Floor, "ceil": e.Ceil, "trunc": e.Trunc, "rint": e.Round, "relu": e.Relu,
		"degrees": e.Degrees, "rad2deg": e.Degrees, "radians": e.Radians, "deg2rad": e.Radians,
		"exp": e.Exp, "exp2": e.Exp2, "expm1": e.Expm1, "log": e.Log, "log2": e.Log2, "log10": e.Log10, "log1p": e.Log1p, "logb": e.Logb,
		"sin": e.Sin, "cos": e.Cos, "tan": e.Tan, "sinh": e.Sinh, "cosh": e.Cosh, "tanh": e.Tanh,
		"arcsin": e.Asin, "arccos": e.Acos, "arctan": e.Atan, "arcsinh": e.Asinh, "arccosh": e.Acosh, "arctanh": e.Atanh,
		"asin": e.Asin, "acos": e.Acos, "atan": e.Atan, "asinh": e.Asinh, "acosh": e.Acosh, "atanh": e.Atanh,
		"erf": e.Erf, "erfc": e.Erfc, "expit": e.Sigmoid, "sigmoid": e.Sigmoid, "softplus": e.Softplus, "gelu": e.Gelu,
	} {
		all[name] = ofOne(f)
	}
	for name, f := range map[string]func(_, _ e) e{
		"power": e.Pow, "pow": e.Pow, "mod": e.FloorMod, "remainder": e.FloorMod, "fmod": e.Mod, "arctan2": e.Atan2, "atan2": e.Atan2,
		"hypot": e.Hypot, "minimum": e.Minimum, "maximum": e.Maximum, "copysign": e.CopySign,
	} {
		all[name] = ofTwo(f)
	}
	return all
}

// arithmetic wraps a binary operator. It folds two literals in float64, as Python does, applies
// logical to two conditions if NumPy has such a form, and otherwise applies f.
func arithmetic[T dtype.Float](f func(x, y expr.Expr[T]) expr.Expr[T], fold func(x, y float64) float64, logical func(x, y expr.Mask) expr.Mask) function[T] {
	return function[T]{"x, y", func(b *builder[T], args []value[T]) value[T] {
		switch x, y := args[0], args[1]; {
		case x.isMask() && y.isMask() && logical != nil:
			return mask[T](logical(b.truth(x), b.truth(y)))
		case x.isLiteral() && y.isLiteral():
			return number[T](fold(x.number, y.number))
		}
		return ofTwo(f).apply(b, args)
	}}
}

func (b *builder[T]) round(args []value[T]) value[T] {
	x, decimals := b.floats(args[0]), b.whole(args[1])
	if decimals == 0 {
		return array(x.Round())
	}
	if decimals < 0 {
		scale := T(math.Pow10(-decimals))
		return array(x.DivScalar(scale).Round().MulScalar(scale))
	}
	scale := T(math.Pow10(decimals))
	return array(x.MulScalar(scale).Round().DivScalar(scale))
}

func (b *builder[T]) clip(args []value[T]) value[T] {
	x := b.floats(args[0])
	if args[1].kind != noValue {
		x = x.Maximum(b.floats(args[1]))
	}
	if args[2].kind != noValue {
		x = x.Minimum(b.floats(args[2]))
	}
	return array(x)
}

func conditions[T dtype.Float]() map[string]function[T] {
	type e = expr.Expr[T]
	all := map[string]function[T]{
		"where": {"condition, x, y", func(b *builder[T], args []value[T]) value[T] {
			m, x, y := b.truth(args[0]), args[1], args[2]
			if x.isMask() && y.isMask() {
				return mask[T](m.And(b.truth(x)).Or(m.Not().And(b.truth(y))))
			}
			return array(expr.Where(m, b.floats(x), b.floats(y)))
		}},
		"logical_not": {"x", func(b *builder[T], args []value[T]) value[T] { return mask[T](b.truth(args[0]).Not()) }},
	}
	isFinite := func(x e) expr.Mask { return x.IsNaN().Or(x.IsInf()).Not() }
	for name, f := range map[string]func(e) expr.Mask{"isnan": e.IsNaN, "isinf": e.IsInf, "isfinite": isFinite} {
		all[name] = function[T]{"x", func(b *builder[T], args []value[T]) value[T] { return mask[T](f(b.floats(args[0]))) }}
	}
	for name, f := range map[string]func(_, _ e) expr.Mask{
		"less": e.Less, "less_equal": e.LessEq, "greater": e.Greater, "greater_equal": e.GreaterEq, "equal": e.Equal, "not_equal": e.NotEqual,
	} {
		all[name] = function[T]{"x, y", func(b *builder[T], args []value[T]) value[T] { return mask[T](f(b.floats(args[0]), b.floats(args[1]))) }}
	}
	for name, f := range map[string]func(_, _ expr.Mask) expr.Mask{"logical_and": expr.Mask.And, "logical_or": expr.Mask.Or, "logical_xor": expr.Mask.Xor} {
		all[name] = function[T]{"x, y", func(b *builder[T], args []value[T]) value[T] { return mask[T](f(b.truth(args[0]), b.truth(args[1]))) }}
	}
	return all
}
