package randgraph

import (
	"math"
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// row is an entry of the table: an operation, and a function that builds it.
type row[Build any] struct {
	op    graph.Op
	build Build
}

// family is the rows that share a part of all steps. The weights add up to about 200.
type family[Build any] struct {
	weight int
	rows   []row[Build]
}

// Covers reports whether the table has a row for an operation.
func Covers(op graph.Op) bool {
	for _, f := range new(pool[float64]).table() {
		if slices.ContainsFunc(f.rows, func(r row[step[float64]]) bool { return r.op == op }) {
			return true
		}
	}
	return false
}

// table lists every operation of package expr. Most rows name a method and its oracle, and the
// function around them says what operands the operation gets and how it is checked. A row that is
// listed twice is chosen twice as often.
func (p *pool[T]) table() []family[step[T]] {
	type (
		e    = expr.Expr[T]
		rows = []row[step[T]]
	)
	return []family[step[T]]{
		{22, rows{
			{graph.Neg, p.unary(e.Neg, func(v float64) float64 { return -v })},
			{graph.Abs, p.unary(e.Abs, math.Abs)},
			{graph.Sign, p.unary(e.Sign, sign)},
			{graph.Sqrt, p.unary(func(x e) e { return x.Abs().Sqrt() }, func(v float64) float64 { return math.Sqrt(math.Abs(v)) })},
			{graph.Rsqrt, p.unary(func(x e) e { return x.Abs().Rsqrt() }, func(v float64) float64 { return 1 / float64(T(math.Sqrt(math.Abs(v)))) })},
			{graph.Recip, p.unary(e.Recip, func(v float64) float64 { return 1 / v })},
			{graph.Floor, p.unary(e.Floor, math.Floor)},
			{graph.Ceil, p.unary(e.Ceil, math.Ceil)},
			{graph.Trunc, p.unary(e.Trunc, math.Trunc)},
			{graph.Round, p.unary(e.Round, math.RoundToEven)},
			{graph.Logb, p.unary(e.Logb, math.Logb)},
			{graph.Relu, p.unary(e.Relu, func(v float64) float64 { return max(v, 0) })},
			{graph.Clip, p.unary(func(x e) e { return x.Clip(-2, 3) }, func(v float64) float64 { return min(max(v, -2), 3) })},
			{graph.Named, p.unary(func(x e) e { return x.Named("named") }, func(v float64) float64 { return v })},
			{graph.Square, p.mapped(e.Square, func(v cell) cell { return product[T]()(v, v) })},
			{graph.Degrees, p.mapped(e.Degrees, times[T](180/math.Pi))},
			{graph.Radians, p.mapped(e.Radians, times[T](math.Pi/180))},
			{graph.Add, p.scalar(e.AddScalar, lift2(add[T]))},
			{graph.Sub, p.scalar(e.SubScalar, lift2(sub[T]))},
			{graph.Mul, p.scalar(e.MulScalar, product[T]())},
			{graph.Div, p.scalar(e.DivScalar, quotient[T]())},
			{graph.Maximum, p.scalar(e.Threshold, lift2(func(a, b T) T { return max(a, b) }))},
		}},
		{44, steps(p.binaries(), p.withPartner)},
		{16, rows{{graph.MulAdd, p.mulAdd}, {graph.Mul, p.contractible}}},
		{7, rows{{graph.Cast, p.cast}}},
		{7, rows{
			{graph.Exp, p.function(e.Exp, math.Exp)},
			{graph.Exp2, p.function(e.Exp2, math.Exp2)},
			{graph.Expm1, p.function(e.Expm1, math.Expm1)},
			{graph.Log, p.function(e.Log, math.Log)},
			{graph.Log2, p.function(e.Log2, math.Log2)},
			{graph.Log10, p.function(e.Log10, math.Log10)},
			{graph.Log1p, p.function(e.Log1p, math.Log1p)},
			{graph.Sin, p.function(e.Sin, math.Sin)},
			{graph.Cos, p.function(e.Cos, math.Cos)},
			{graph.Tan, p.function(e.Tan, math.Tan)},
			{graph.Asin, p.function(e.Asin, math.Asin)},
			{graph.Acos, p.function(e.Acos, math.Acos)},
			{graph.Atan, p.function(e.Atan, math.Atan)},
			{graph.Sinh, p.function(e.Sinh, math.Sinh)},
			{graph.Cosh, p.function(e.Cosh, math.Cosh)},
			{graph.Tanh, p.function(e.Tanh, math.Tanh)},
			{graph.Asinh, p.function(e.Asinh, math.Asinh)},
			{graph.Acosh, p.function(e.Acosh, math.Acosh)},
			{graph.Atanh, p.function(e.Atanh, math.Atanh)},
			{graph.Erf, p.function(e.Erf, math.Erf)},
			{graph.Erfc, p.function(e.Erfc, math.Erfc)},
			{graph.Sigmoid, p.function(e.Sigmoid, func(v float64) float64 { return 1 / (1 + math.Exp(-v)) })},
			{graph.Softplus, p.function(e.Softplus, func(v float64) float64 { return math.Log1p(math.Exp(v)) })},
			{graph.Gelu, p.function(e.Gelu, func(v float64) float64 { return v * math.Erfc(-v/math.Sqrt2) / 2 })},
			{graph.Pow, p.function(func(x e) e { return x.PowScalar(3) }, func(v float64) float64 { return v * v * v })},
			{graph.Pow, p.function2(e.Pow, math.Pow)},
			{graph.Atan2, p.function2(e.Atan2, math.Atan2)},
			{graph.Hypot, p.function2(e.Hypot, math.Hypot)},
		}},
		{7, steps(p.comparisons(), p.where)},
		{9, rows{
			{graph.And, p.where(p.logic(expr.Mask.And, func(a, b float64) bool { return a+b == 2 }))},
			{graph.Or, p.where(p.logic(expr.Mask.Or, func(a, b float64) bool { return a+b > 0 }))},
			{graph.Xor, p.where(p.logic(expr.Mask.Xor, func(a, b float64) bool { return a != b }))},
			{graph.Not, p.where(p.logic(func(a, b expr.Mask) expr.Mask { return a.Xor(b).Not() }, func(a, b float64) bool { return a == b }))},
			{graph.Where, p.where(p.comparison)},
		}},
		{22, rows{
			{graph.Sum, p.reduction(p.summed(e.Sum, sumOf{}))},
			{graph.Mean, p.reduction(p.summed(e.Mean, sumOf{mean: true}))},
			{graph.Min, p.reduction(p.extremum(e.Min, slices.Min))},
			{graph.Max, p.reduction(p.extremum(e.Max, slices.Max))},
		}},
		{9, rows{
			{graph.SumAbs, p.reduction(p.summed(e.SumAbs, sumOf{abs: true}))},
			{graph.MeanAbs, p.reduction(p.summed(e.MeanAbs, sumOf{abs: true, mean: true}))},
			{graph.SumSq, p.reduction(p.summed(e.SumSq, sumOf{squares: true}))},
			{graph.MeanSq, p.reduction(p.summed(e.MeanSq, sumOf{squares: true, mean: true}))},
			{graph.Norm, p.reduction(p.summed(e.Norm, sumOf{squares: true, root: true}))},
			{graph.RMS, p.reduction(p.summed(e.RMS, sumOf{squares: true, mean: true, root: true}))},
			{graph.Prod, p.reduction(p.prod)},
			{graph.Dot, p.pair(e.Dot, mul, sumOf{products: true})},
			{graph.DistSq, p.pair(e.DistSq, sub, sumOf{squares: true})},
			{graph.Dist, p.pair(e.Dist, sub, sumOf{squares: true, root: true})},
			{graph.Trace, p.trace},
			{graph.CumSum, p.cumSum},
		}},
		{6, rows{{graph.ArgMax, p.index(e.ArgMax, 1)}, {graph.ArgMin, p.index(e.ArgMin, -1)}}},
		{4, rows{
			{graph.Var, p.reduction(p.statistic(e.Var, variance(0)))},
			{graph.SampleVar, p.reduction(p.statistic(e.SampleVar, variance(1)))},
			{graph.Std, p.reduction(p.statistic(e.Std, deviation(0)))},
			{graph.SampleStd, p.reduction(p.statistic(e.SampleStd, deviation(1)))},
			{graph.LogSumExp, p.reduction(p.statistic(e.LogSumExp, logSumExp))},
			{graph.Softmax, p.along(e.Softmax, naive.Softmax, 0)},
			{graph.LogSoftmax, p.along(e.LogSoftmax, logSoftmax, 1)},
			{graph.LayerNorm, p.along(func(x e, axis int) e { return x.LayerNorm(axis, layerNormEpsilon) }, layerNorm, 1)},
			{graph.Slope, p.regression},
			{graph.Intercept, p.regression},
		}},
		{28, p.views()},
		{3, rows{{graph.Concat, p.concat}}},
		{4, rows{
			{graph.Input, func(x number[T]) number[T] { return p.input(p.noise(x.Shape, false)) }},
			{graph.Data, p.data},
			{graph.Const, func(number[T]) number[T] { return p.constant(p.noise(nil, false)) }},
			{graph.Full, p.fixed(0, func(shape []int) e { return expr.Full[T](3, shape...) }, threes)},
			{graph.FullLike, p.like(0, func(x e) e { return expr.FullLike(x, 3) }, threes)},
			{graph.Eye, p.fixed(2, func(shape []int) e { return expr.Eye[T](shape[0]) }, naive.Eye)},
			{graph.EyeLike, p.like(2, expr.EyeLike, naive.Eye)},
			{graph.Arange, p.fixed(1, func(shape []int) e { return expr.Arange[T](shape[0]) }, arange)},
			{graph.ArangeLike, p.like(0, expr.ArangeLike, arange)},
			{graph.Uniform, p.random(p.fixed(0, func(shape []int) e { return expr.Uniform[T](p.Uint64(), shape...) }, threes))},
			{graph.UniformLike, p.random(p.like(0, func(x e) e { return expr.UniformLike(x, p.Uint64()) }, threes))},
			{graph.Normal, p.random(p.fixed(0, func(shape []int) e { return expr.Normal[T](p.Uint64(), shape...) }, threes))},
			{graph.NormalLike, p.random(p.like(0, func(x e) e { return expr.NormalLike(x, p.Uint64()) }, threes))},
		}},
		{7, rows{{graph.MatMul, p.matMul}}},
		{2, rows{{graph.Grad, p.gradient}}},
		{6, rows{
			{graph.Outer, p.outer},
			{graph.Inv, p.routine(square, e.Inv, naive.Inverse)},
			{graph.Det, p.routine(square, e.Det, naive.Det)},
			{graph.Cholesky, p.routine(definite, e.Cholesky, naive.Cholesky)},
			{graph.Solve, p.solver(square, e.Solve)},
			{graph.LstSq, p.solver(rectangular, e.LstSq)},
			{graph.LU, p.factors(rectangular, func(x e) []e { return list(x.LU()) }, naive.LU, unique, unique, unique)},
			{graph.QR, p.factors(rectangular, func(x e) []e { return list(x.QR()) }, naive.QR, upToSign, upToSign)},
			{graph.SVD, p.factors(rectangular, func(x e) []e { return list(x.SVD()) }, naive.SVD, upToSign, unique, upToSign)},
			{graph.Eigh, p.factors(definite, func(x e) []e { return list(x.Eigh()) }, naive.Eigh, unique, upToSign)},
			{graph.Eig, p.eig},
			{graph.FFT, p.transform(2, func(z []e) []e { return list(expr.FFT(z[0], z[1])) }, fft)},
			{graph.IFFT, p.transform(2, func(z []e) []e { return list(expr.IFFT(z[0], z[1])) }, ifft)},
			{graph.RFFT, p.transform(1, func(z []e) []e { return list(z[0].RFFT()) }, rfft)},
			{graph.Spectrum, p.transform(1, func(z []e) []e { return list(z[0].Spectrum()) }, spectrum)},
			{graph.IRFFT, p.irfft},
			{graph.Convolve, p.convolution(e.Convolve, convolve)},
			{graph.Correlate, p.convolution(e.Correlate, correlate)},
			{graph.Autocorrelate, p.transform(1, func(z []e) []e { return list(z[0].Autocorrelate()) }, autocorrelate)},
		}},
	}
}

// The next three parts of the table stand apart because other rows draw on them.

func (p *pool[T]) binaries() []row[binary[T]] {
	type e = expr.Expr[T]
	return []row[binary[T]]{
		{graph.Add, zipped(e.Add, lift2(add[T]))},
		{graph.Add, zipped(e.Add, lift2(add[T]))},
		{graph.Sub, zipped(e.Sub, lift2(sub[T]))},
		{graph.Mul, zipped(e.Mul, product[T]())},
		{graph.Div, zipped(e.Div, quotient[T]())},
		{graph.Minimum, zipped(e.Minimum, lift2(func(a, b T) T { return min(a, b) }))},
		{graph.Maximum, zipped(e.Maximum, lift2(func(a, b T) T { return max(a, b) }))},
		{graph.CopySign, zipped(copySignOfNumber[T], lift2(copySign))},
		{graph.Mod, zipped(e.Mod, atPoints[T](math.Mod))},
		{graph.FloorMod, zipped(e.FloorMod, atPoints[T](floorMod))},
		{graph.Remainder, zipped(e.Remainder, atPoints[T](math.Remainder))},
	}
}

func (p *pool[T]) comparisons() []row[test[T]] {
	type e = expr.Expr[T]
	return []row[test[T]]{
		{graph.Less, p.compare(e.Less, liftTest(func(a, b float64) bool { return a < b }))},
		{graph.LessEq, p.compare(e.LessEq, liftTest(func(a, b float64) bool { return a <= b }))},
		{graph.Greater, p.compare(e.Greater, liftTest(func(a, b float64) bool { return a > b }))},
		{graph.GreaterEq, p.compare(e.GreaterEq, liftTest(func(a, b float64) bool { return a >= b }))},
		{graph.Equal, p.compare(e.Equal, equality(true))},
		{graph.NotEqual, p.compare(e.NotEqual, equality(false))},
		{graph.IsNaN, p.classify(e.IsNaN, math.IsNaN)},
		{graph.IsInf, p.classify(e.IsInf, func(v float64) bool { return math.IsInf(v, 0) })},
	}
}

func (p *pool[T]) views() []row[step[T]] {
	type e = expr.Expr[T]
	return []row[step[T]]{
		{graph.T, func(x number[T]) number[T] { return x.with(x.node.T(), naive.Transpose(x.Array)) }},
		{graph.Transpose, p.transpose},
		{graph.Unsqueeze, p.unsqueeze},
		{graph.Squeeze, p.squeeze},
		{graph.BroadcastTo, p.broadcastTo},
		{graph.BroadcastLike, p.broadcastLike},
		{graph.Slice, p.slice},
		{graph.Slice, p.slice},
		{graph.Step, p.step},
		{graph.Flip, p.flip},
		{graph.Diag, p.diag},
		{graph.DiagMatrix, p.diagMatrix},
		{graph.Row, p.line(e.Row, -2)},
		{graph.Col, p.line(e.Col, -1)},
		{graph.Reshape, p.reshape},
		{graph.Reshape, p.reshape},
	}
}
