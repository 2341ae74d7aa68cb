package graphfile_test

import (
	"math"
	"strconv"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/graphfile"
)

type array = expr.Expr[float64]

// version1 builds the graph of testdata/version1.swell, which has every operation of
// that version. Neither may change.
func version1() *graphfile.Graph {
	x, m, v := expr.Input[float64]("x", expr.Any, 4), expr.Matrix[float64]("m", 4, 4), expr.Vector[float32]("v \xff", 4)
	k := expr.Of([]float64{0.1, 0.2, 5e-324, math.Copysign(0, -1)})
	y, spd := x.Add(k).Named("y"), m.MatMul(m.T()).Add(expr.Eye[float64](4))
	g := &graphfile.Graph{Inputs: []graphfile.Port{{Name: "x", Node: x}, {Name: "m", Node: m}, {Name: "v \xff", Node: v}}}
	add := func(nodes ...expr.Node) {
		for _, n := range nodes {
			g.Outputs = append(g.Outputs, graphfile.Port{Name: strconv.Itoa(len(g.Outputs)), Node: n})
		}
	}
	for _, f := range []func(array) array{
		array.Neg, array.Abs, array.Sign, array.Square, array.Sqrt, array.Rsqrt, array.Recip, array.Floor, array.Ceil,
		array.Trunc, array.Round, array.Relu, array.Degrees, array.Radians, array.Exp, array.Exp2, array.Expm1, array.Log,
		array.Log2, array.Log10, array.Log1p, array.Logb, array.Sin, array.Cos, array.Tan, array.Asin, array.Acos,
		array.Atan, array.Sinh, array.Cosh, array.Tanh, array.Asinh, array.Acosh, array.Atanh, array.Erf, array.Erfc,
		array.Sigmoid, array.Softplus, array.Gelu, array.T, array.Diag, array.Trace, array.Spectrum, array.Autocorrelate,
		expr.EyeLike[float64], expr.ArangeLike[float64],
	} {
		add(f(y))
	}
	for _, f := range []func(array, array) array{
		array.Sub, array.Mul, array.Div, array.Minimum, array.Maximum, array.CopySign, array.Pow, array.Mod, array.FloorMod,
		array.Remainder, array.Atan2, array.Hypot, array.Dot, array.Dist, array.DistSq, array.Outer,
	} {
		add(f(x, y))
	}
	for _, f := range []func(array, ...int) array{
		array.Sum, array.Prod, array.Min, array.Max, array.Mean, array.Var, array.Std, array.SampleVar, array.SampleStd,
		array.SumAbs, array.SumSq, array.MeanAbs, array.MeanSq, array.RMS, array.Norm, array.LogSumExp,
	} {
		add(f(y), f(y, -1))
	}
	for _, f := range []func(array, int) array{
		array.Softmax, array.LogSoftmax, array.CumSum, array.Unsqueeze, array.Flip, array.Row, array.Col,
	} {
		add(f(y, 1))
	}
	add(x.Less(y).And(x.LessEq(k)).Or(x.Greater(k)).Xor(x.GreaterEq(y)).Not(), x.Equal(y), x.NotEqual(y), y.IsNaN(), y.IsInf())
	add(y.ArgMax(0), expr.FromIndex[float32](y.ArgMin(1)), expr.Where(x.Less(y), x, k), x.MulAdd(y, k), y.Clip(0.3, 0.7), y.LayerNorm(1, 1e-5))
	add(y.Reshape(-1, 2, 2).Transpose(2, 0, 1), y.Slice(0, 1, expr.End).Step(1, -2), y.Slice(1, 0, 1).Squeeze(1), k.Diag())
	add(k.BroadcastTo(2, 4), k.BroadcastLike(x), expr.Concat(0, x, y, m), expr.Full(1.5, 2, 3), expr.FullLike(x, -2), expr.Arange[float32](5))
	add(expr.Uniform[float32](1<<63+5, 3), expr.Normal[float64](7, 2, 2), expr.UniformLike(x, 8), expr.NormalLike(x, 9))
	add(spd.Solve(k), spd.Inv(), spd.Det(), spd.Cholesky(), spd.LstSq(m))
	add(y.Convolve(k, expr.ModeSame), y.Correlate(k, expr.ModeValid), expr.IRFFT(x, y, 6))
	add(expr.Cast[float64](v.Mul(expr.Of([]float32{1, 2, 3, 1e-45}, 1, 4)).AddScalar(0.1)))
	all := func(results ...array) { add(expr.Nodes(results...)...) }
	all(expr.LinRegress(x, y.Exp()))
	all(m.LU())
	all(m.QR())
	all(m.SVD())
	all(spd.Eigh())
	all(m.Eig())
	all(y.RFFT())
	all(expr.FFT(x, y))
	all(expr.IFFT(x, y))
	first := expr.Grad(y.MatMul(m).Tanh().Slice(1, 1, 3).Var(), x, m, y)
	add(first[0], first[2], expr.Grad(first[0].Mul(first[2]), m)[0])
	return g
}
