package expr_test

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tools/accuracy"
)

// This file has the reference functions that are correctly rounded.

func exp[T dtype.Float](x T) T      { return accuracy.Rounded("Exp", x, 0) }
func exp2[T dtype.Float](x T) T     { return accuracy.Rounded("Exp2", x, 0) }
func expm1[T dtype.Float](x T) T    { return accuracy.Rounded("Expm1", x, 0) }
func log[T dtype.Float](x T) T      { return accuracy.Rounded("Log", x, 0) }
func log2[T dtype.Float](x T) T     { return accuracy.Rounded("Log2", x, 0) }
func log10[T dtype.Float](x T) T    { return accuracy.Rounded("Log10", x, 0) }
func log1p[T dtype.Float](x T) T    { return accuracy.Rounded("Log1p", x, 0) }
func logb[T dtype.Float](x T) T     { return accuracy.Rounded("Logb", x, 0) }
func sin[T dtype.Float](x T) T      { return accuracy.Rounded("Sin", x, 0) }
func cos[T dtype.Float](x T) T      { return accuracy.Rounded("Cos", x, 0) }
func tan[T dtype.Float](x T) T      { return accuracy.Rounded("Tan", x, 0) }
func asin[T dtype.Float](x T) T     { return accuracy.Rounded("Asin", x, 0) }
func acos[T dtype.Float](x T) T     { return accuracy.Rounded("Acos", x, 0) }
func atan[T dtype.Float](x T) T     { return accuracy.Rounded("Atan", x, 0) }
func sinh[T dtype.Float](x T) T     { return accuracy.Rounded("Sinh", x, 0) }
func cosh[T dtype.Float](x T) T     { return accuracy.Rounded("Cosh", x, 0) }
func tanh[T dtype.Float](x T) T     { return accuracy.Rounded("Tanh", x, 0) }
func asinh[T dtype.Float](x T) T    { return accuracy.Rounded("Asinh", x, 0) }
func acosh[T dtype.Float](x T) T    { return accuracy.Rounded("Acosh", x, 0) }
func atanh[T dtype.Float](x T) T    { return accuracy.Rounded("Atanh", x, 0) }
func erf[T dtype.Float](x T) T      { return accuracy.Rounded("Erf", x, 0) }
func erfc[T dtype.Float](x T) T     { return accuracy.Rounded("Erfc", x, 0) }
func sigmoid[T dtype.Float](x T) T  { return accuracy.Rounded("Sigmoid", x, 0) }
func softplus[T dtype.Float](x T) T { return accuracy.Rounded("Softplus", x, 0) }
func gelu[T dtype.Float](x T) T     { return accuracy.Rounded("Gelu", x, 0) }

func pow[T dtype.Float](x, y T) T       { return accuracy.Rounded("Pow", x, y) }
func mod[T dtype.Float](x, y T) T       { return accuracy.Rounded("Mod", x, y) }
func floorMod[T dtype.Float](x, y T) T  { return accuracy.Rounded("FloorMod", x, y) }
func remainder[T dtype.Float](x, y T) T { return accuracy.Rounded("Remainder", x, y) }
func atan2[T dtype.Float](x, y T) T     { return accuracy.Rounded("Atan2", x, y) }
func hypot[T dtype.Float](x, y T) T     { return accuracy.Rounded("Hypot", x, y) }
