package exec_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/precise"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the other operations in which an intermediate may leave the range of the type
// although the result does not.

func TestOrdinaryResultsOfExtremeWork(t *testing.T) {
	type v = []float32
	type narrow = expr.Expr[float32]
	gradientOf := func(f func(narrow) narrow) func(narrow) narrow {
		return func(x narrow) narrow { return expr.Grad(f(x), x)[0] }
	}
	prod, std := func(x narrow) narrow { return x.Prod() }, func(x narrow) narrow { return x.Std() }
	positions := count[float32](64)
	positions[63] = 0
	for name, c := range map[string]struct {
		f       func(narrow) narrow
		x, want v
	}{
		"Std of equals":            {std, cycle[float32](23, 1e30), v{0}},
		"Var of many equals":       {func(x narrow) narrow { return x.Var() }, cycle[float32](3_000_001, 1.1e30), v{0}},
		"Prod with a zero":         {prod, positions, v{0}},
		"Prod through subnormals":  {prod, v{1e-22, 1e22, 1e-22, 1e22}, v{1}},
		"Prod of 0 and infinity":   {prod, v{0, 2, float32(inf)}, v{float32(nan)}},
		"Prod with a negative 0":   {prod, v{1e30, -2, 1e30, 0}, v{float32(negativeZero)}},
		"gradient of a tiny Prod":  {gradientOf(prod), v{1e-25, 1e-25}, v{1e-25, 1e-25}},
		"gradient of a huge Prod":  {gradientOf(prod), v{1e20, 1e20}, v{1e20, 1e20}},
		"gradient of a Prod of 0":  {gradientOf(prod), v{1e30, 1e-30, 1e30, 0}, v{0, 0, 0, 1e30}},
		"gradient of a Recip":      {gradientOf(func(x narrow) narrow { return x.Recip().MulScalar(1e-30) }), v{1e-21}, v{-1e12}},
		"gradient of equals' Std":  {gradientOf(std), v{0.7, 0.7, 0.7}, v{0, 0, 0}},
		"Dot of huge terms":        {func(x narrow) narrow { return x.Dot(x.Abs()) }, v{0x1p70, 0x1p60, -0x1p70}, v{0x1p120}},
		"Dot with an infinity":     {func(x narrow) narrow { return x.Dot(x.Flip(0)) }, v{float32(inf), 1e-30}, v{float32(inf)}},
		"Trace that cancels":       {func(x narrow) narrow { return x.Diag().Trace() }, v{3e38, -3e38, 3e38}, v{3e38}},
		"LogSumExp of both ends":   {func(x narrow) narrow { return x.LogSumExp() }, v{3e38, -3e38, 3e38}, v{3e38}},
		"Softmax of both ends":     {func(x narrow) narrow { return x.Softmax(0) }, v{3e38, -3e38, 3e38}, v{0.5, 0, 0.5}},
		"LayerNorm of both ends":   {func(x narrow) narrow { return x.LayerNorm(0, 1e-5) }, v{3e38, -3e38}, v{1, -1}},
		"LayerNorm of huge equals": {func(x narrow) narrow { return x.LayerNorm(0, 1e-12) }, cycle[float32](23, 1e30), make(v, 23)},
		"LayerNorm below epsilon":  {func(x narrow) narrow { return x.LayerNorm(0, 1e-4) }, v{1e-30, -1e-30}, v{1e-28, -1e-28}},
		"LayerNorm of tiny values": {func(x narrow) narrow { return x.LayerNorm(0, 0) }, v{1e-30, 3e-30}, v{-1, 1}},
		"gradient of a LayerNorm": {
			gradientOf(func(x narrow) narrow { return x.LayerNorm(0, 0).Slice(0, 0, 1) }), v{1e30, 1e30, -1e30, -1e30}, v{5e-31, -5e-31, 0, 0},
		},
		"a flat line": {func(y narrow) narrow { a, _ := expr.LinRegress(expr.ArangeLike(y).Sqrt(), y); return a }, cycle[float32](23, 1e30), v{0}},
		"a line through tiny x": {
			func(x narrow) narrow { _, b := expr.LinRegress(x, expr.Of(v{0x3p100, 0x5p100, 0x7p100})); return b }, v{0x1p-100, 0x2p-100, 0x3p-100}, v{0x1p100},
		},
	} {
		x := expr.Vector[float32]("x", len(c.x))
		onEveryBackend(t, func(e engine) {
			for _, e.Relaxed = range []bool{false, true} {
				got := eval(e, c.f(x), exec.In(x, c.x))
				assert.True(e, approx.EqualSlice(e, c.want, got, approx.ULP(4)), "%s, Relaxed %t", name, e.Relaxed)
			}
		})
	}
	onEveryBackend(t, func(e engine) {
		x := expr.Of([]float64{0.7, 0.7, 0.7})
		approx.EqualSlice(e, []float64{0, 0, 0}, eval(e, expr.Grad(x.Std(), x)[0]))
		approx.EqualSlice(e, []float64{1e308, inf, 1e308, 0, 0.5}, eval(e, expr.Of([]float64{1e308, 1e308, -1e308, -1e308, 0.5}).CumSum(0)))
	})
}

func TestProdAtEveryScale(t *testing.T) {
	t.Run("float32", func(t *testing.T) { prodAtEveryScale[float32](t, 120) })
	t.Run("float64", func(t *testing.T) { prodAtEveryScale[float64](t, 1000) })
}

// The exponents of each line cancel, in an order that takes its partial products anywhere.
func prodAtEveryScale[T dtype.Float](t *testing.T, reach int) {
	const lines = 37
	for _, length := range []int{4, 14, 64, 530} {
		random, data := rand.New(rand.NewPCG(4, uint64(length))), naive.Array[T]{Shape: []int{lines, length}}
		for i := range lines {
			var factors []T
			for range length / 2 {
				size := math.Ldexp(1+random.Float64(), random.IntN(1+reach*i/lines))
				factors = append(factors, T(size), T(float64(1-2*random.IntN(2))*(0.99+random.Float64()/50)/size))
			}
			random.Shuffle(length, func(i, j int) { factors[i], factors[j] = factors[j], factors[i] })
			data.Data = append(data.Data, factors...)
		}
		var products line
		for _, xs := range exactLines(data) {
			product := precise.Of(1)
			for _, x := range xs {
				product = product.Mul(x)
			}
			products = append(products, product)
		}
		rows, columns := expr.Matrix[T]("rows", expr.Any, length), expr.Matrix[T]("columns", expr.Any, lines)
		turned := naive.Transpose(data, 1, 0).Data
		onEveryBackend(t, func(e engine) {
			for way, got := range [][]T{
				eval(e, rows.Prod(1), exec.In(rows, data.Data)), eval(e, columns.Prod(0), exec.In(columns, turned)),
				streamTotal(e, columns.Prod(0), columns, turned, 3),
			} {
				for i, want := range products {
					require.True(e, isNear(e, want, got[i], float64(length), want), "way %d, line %d of %d", way, i, length)
				}
			}
			for i, got := range eval(e, expr.Grad(rows.Prod(1), rows)[0], exec.In(rows, data.Data)) {
				want := products[i/length].Div(precise.Of(float64(data.Data[i])))
				require.True(e, isNear(e, want, got, float64(length), want), "the gradient in element %d, of lines of %d", i, length)
			}
		})
	}
}

func squared(x precise.Real) precise.Real { return x.Mul(x) }

func TestElementwiseGradientsAtEveryScale(t *testing.T) {
	t.Run("float32", func(t *testing.T) { elementwiseGradients[float32](t, 0x1p-126, 0x1p128) })
	t.Run("float64", func(t *testing.T) { elementwiseGradients[float64](t, 0x1p-1022, math.MaxFloat64) })
}

// Wherever the arguments, the value, the incoming gradient and the result are all normal
// numbers, the result must be right.
func elementwiseGradients[T dtype.Float](t *testing.T, least, most float64) {
	type (
		e    = expr.Expr[T]
		real = precise.Real
	)
	one, two := precise.Of(1), precise.Of(2)
	hypot := func(x, y real) real { return squared(x).Add(squared(y)).Sqrt() }
	logistic := func(x real) real { return precise.Exp(x).Div(squared(precise.Exp(x).Add(one))) }
	bell := func(x real) real { return precise.Exp(squared(x).Neg()).Ldexp(1).Div(precise.Pi().Sqrt()) }
	unary := func(f func(e) e) func(x, _ e) e { return func(x, _ e) e { return f(x) } }
	reach := -math.Log2(least)
	var everywhere, nearby []T // nearby is where the exponential goes through the whole range
	for step := -6.0; step <= 6; step++ {
		everywhere, nearby = append(everywhere, T(math.Ldexp(1.3, int(step*(reach-2)/6)))), append(nearby, T(math.Round(step*reach/5)))
	}
	for name, c := range map[string]struct {
		f          func(x, y e) e
		xs         []T
		derivative func(x, y real) real
	}{
		"Recip":        {unary(e.Recip), everywhere, func(x, _ real) real { return one.Div(squared(x)).Neg() }},
		"Rsqrt":        {unary(e.Rsqrt), everywhere, func(x, _ real) real { return one.Div(x.Mul(x.Sqrt())).Ldexp(-1).Neg() }},
		"Sqrt":         {unary(e.Sqrt), everywhere, func(x, _ real) real { return one.Div(x.Sqrt()).Ldexp(-1) }},
		"Square":       {unary(e.Square), everywhere, func(x, _ real) real { return x.Ldexp(1) }},
		"Log":          {unary(e.Log), everywhere, func(x, _ real) real { return one.Div(x) }},
		"Log2":         {unary(e.Log2), everywhere, func(x, _ real) real { return one.Div(x.Mul(precise.Log(two))) }},
		"Log10":        {unary(e.Log10), everywhere, func(x, _ real) real { return one.Div(x.Mul(precise.Log(precise.Of(10)))) }},
		"Log1p":        {unary(e.Log1p), everywhere, func(x, _ real) real { return one.Div(x.Add(one)) }},
		"Atan":         {unary(e.Atan), everywhere, func(x, _ real) real { return one.Div(squared(x).Add(one)) }},
		"Asinh":        {unary(e.Asinh), everywhere, func(x, _ real) real { return one.Div(hypot(x, one)) }},
		"Acosh":        {unary(e.Acosh), everywhere[7:], func(x, _ real) real { return one.Div(squared(x).Sub(one).Sqrt()) }},
		"Exp":          {unary(e.Exp), nearby, func(x, _ real) real { return precise.Exp(x) }},
		"Expm1":        {unary(e.Expm1), nearby, func(x, _ real) real { return precise.Exp(x) }},
		"Sigmoid":      {unary(e.Sigmoid), nearby, func(x, _ real) real { return logistic(x) }},
		"Tanh":         {func(x, _ e) e { return x.MulScalar(0.5).Tanh() }, nearby, func(x, _ real) real { return logistic(x).Ldexp(1) }},
		"Erf":          {unary(e.Erf), []T{1, 10, 12, 28, 35}, func(x, _ real) real { return bell(x) }},
		"Erfc":         {unary(e.Erfc), []T{1, -10, -12, -28, -35}, func(x, _ real) real { return bell(x).Neg() }},
		"Div in x":     {e.Div, everywhere, func(_, y real) real { return one.Div(y) }},
		"Div in y":     {func(x, y e) e { return y.Div(x) }, everywhere, func(x, y real) real { return y.Div(squared(x)).Neg() }},
		"Hypot":        {e.Hypot, everywhere, func(x, y real) real { return x.Div(hypot(x, y)) }},
		"Atan2 in y":   {e.Atan2, everywhere, func(x, y real) real { return y.Div(squared(hypot(x, y))) }},
		"Atan2 in x":   {func(x, y e) e { return y.Atan2(x) }, everywhere, func(x, y real) real { return y.Div(squared(hypot(x, y))).Neg() }},
		"Pow in base":  {func(x, _ e) e { return x.PowScalar(-1.5) }, everywhere, func(x, _ real) real { return precise.Of(-1.5).Div(squared(x).Mul(x.Sqrt())) }},
		"Pow in power": {func(x, y e) e { return y.Pow(x) }, []T{1}, func(_, y real) real { return y.Mul(precise.Log(y)) }},
	} {
		shape := []int{len(c.xs), len(everywhere), len(everywhere)}
		x := expr.Of(naive.Make(shape, func(i []int) T { return c.xs[i[0]] }).Data)
		y := expr.Of(naive.Make(shape, func(i []int) T { return everywhere[i[1]] }).Data)
		g := expr.Of(naive.Make(shape, func(i []int) T { return everywhere[i[2]] }).Data)
		derivatives := naive.Make(shape[:2], func(i []int) real {
			return c.derivative(precise.Of(float64(c.xs[i[0]])), precise.Of(float64(everywhere[i[1]])))
		})
		isNormal := func(v float64) bool { return math.Abs(v) >= least && math.Abs(v) < most }
		onEveryBackend(t, func(e engine) {
			values, compared := eval(e, c.f(x, y)), 0
			for i, got := range eval(e, expr.Grad(c.f(x, y).Mul(g), x)[0]) {
				want := derivatives.Data[i/len(everywhere)].Mul(precise.Of(float64(everywhere[i%len(everywhere)])))
				if isNormal(float64(values[i])) && isNormal(want.Float64()) {
					compared++
					require.True(e, isNear(e, want, got, 8, want), "%s, element %d of %v", name, i, shape)
				}
			}
			assert.Greater(e, 5*compared, len(values), name)
		})
	}
}

// The slow pass of a sum reads its terms after the loop has stored its other results.
func TestSlowPassReadsWhatAnOutputReplaces(t *testing.T) {
	x := expr.Vector[float32]("x", 64)
	halved, mean := x.MulScalar(0.5), x.Mean()
	onEveryBackend(t, func(e engine) {
		data, got := cycle[float32](64, 0x1p127), []float32{-1}
		e.run(e.compile(halved, mean), exec.In(x, data), exec.Out(halved, data), exec.Out(mean, got))
		approx.EqualSlice(e, slices.Concat(cycle[float32](64, 0x1p126), []float32{0x1p127}), slices.Concat(data, got))
	})
}

// A gradient through a matrix product does not let a zero beat a NaN, so its rows are masked first.
func TestMaskedRowsOfAProduct(t *testing.T) {
	a, w := expr.Of([]float64{1, 2, nan, nan}, 2, 2), expr.Full(1.0, 2, 2)
	masked := func(x wide) wide { return expr.Where(x.IsNaN(), expr.Const(0.0), x) }
	onEveryBackend(t, func(e engine) {
		approx.EqualSlice(e, cycle(4, nan), eval(e, expr.Grad(masked(a.MatMul(w)), w)[0]))
		approx.EqualSlice(e, []float64{1, 1, 2, 2}, eval(e, expr.Grad(masked(a).MatMul(w), w)[0]))
	})
}
