package expr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// given returns a trial, and an input in it that has the given values.
func given[T dtype.Float](t *testing.T, values []float64, shape ...int) (*trial, expr.Expr[T]) {
	t.Helper()
	tr := newTrial(t, 0, setting{})
	if shape == nil {
		shape = []int{len(values)}
	}
	return tr, input(tr, shape, func(position int) T { return T(values[position]) }).expr
}

func TestGradientsAtHardPoints(t *testing.T) {
	t.Run("float32", gradientsAtHardPoints[float32])
	t.Run("float64", gradientsAtHardPoints[float64])
}

func gradientsAtHardPoints[T dtype.Float](t *testing.T) {
	type (
		e = expr.Expr[T]
		v = []float64
	)
	zero := expr.Const[T](0)
	for name, c := range map[string]struct {
		f       func(x e) e
		x, want v
	}{
		"the log not taken":      {func(x e) e { return expr.Where(x.Greater(zero), x.Log(), x) }, v{-1, 0, 4}, v{1, 1, 0.25}},
		"the root not taken":     {func(x e) e { return expr.Where(x.Greater(zero), x.Sqrt(), zero) }, v{-1, 0, 4}, v{0, 0, 0.25}},
		"the overflow not taken": {func(x e) e { return expr.Where(x.Less(expr.Const[T](9)), x.Exp(), x) }, v{0, 1e4}, v{1, 1}},
		"saturated Tanh":         {e.Tanh, v{-1e4, 0, 1e4}, v{0, 1, 0}},
		"saturated Sigmoid":      {e.Sigmoid, v{-1e4, 0, 1e4}, v{0, 0.25, 0}},
		"saturated Softplus":     {e.Softplus, v{-1e4, 0, 1e4}, v{0, 0.5, 1}},
		"saturated Gelu":         {e.Gelu, v{-1e30, 0, 1e30, math.Inf(1)}, v{0, 0.5, 1, 1}},
		"saturated Softmax":      {func(x e) e { return x.Softmax(0).Slice(0, 0, 1) }, v{1e4, 0, math.Inf(-1)}, v{0, 0, 0}},
		"saturated LogSoftmax":   {func(x e) e { return x.LogSoftmax(0).Slice(0, 1, 2) }, v{1e4, 0, math.Inf(-1)}, v{-1, 1, 0}},
		"large LogSumExp":        {func(x e) e { return x.LogSumExp() }, v{1e6, 1e6, math.Inf(-1)}, v{0.5, 0.5, 0}},
		"Relu at 0":              {e.Relu, v{-1, 0, 1}, v{0, 0, 1}},
		"Abs at 0":               {e.Abs, v{-1, 0, 1}, v{-1, 0, 1}},
		"Norm at 0":              {func(x e) e { return x.Norm() }, v{0, 0}, v{0, 0}},
		"Dist at 0":              {func(x e) e { return x.Dist(expr.Of([]T{1, 2}, 2)) }, v{1, 2}, v{0, 0}},
		"Hypot at 0":             {func(x e) e { return x.Hypot(zero) }, v{0, -2}, v{0, -1}},
		"Std of equals":          {func(x e) e { return x.Std() }, v{3, 3}, v{0, 0}},
		"a tie for Max":          {func(x e) e { return x.Max() }, v{2, 1, 2}, v{0.5, 0, 0.5}},
		"Maximum with itself":    {func(x e) e { return x.Maximum(x).Neg() }, v{2}, v{-1}},
		"Prod with a zero":       {func(x e) e { return x.Prod() }, v{2, 0, 3}, v{0, 6, 0}},
		"Prod with two zeros":    {func(x e) e { return x.Prod() }, v{0, 0, 3}, v{0, 0, 0}},
		"a power of 0":           {func(x e) e { return x.PowScalar(2).Add(x.PowScalar(1)).Add(x.PowScalar(0)) }, v{0, -3}, v{1, -5}},
		"0 to a power":           {zero.Pow, v{2}, v{0}},
		"a singular Det":         {func(x e) e { return x.Reshape(2, 2).Det() }, v{1, 2, 2, 4}, v{4, -2, -2, 1}},
		"a third derivative":     {func(x e) e { return expr.Grad(expr.Grad(x.PowScalar(4), x)[0], x)[0] }, v{0, 2}, v{0, 48}},
		"no dependence":          {func(e) e { return zero.Exp() }, v{1, 2}, v{0, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			tr, x := given[T](t, c.x)
			want := naive.Map1(cast[T, float64], arrayOf(c.want, len(c.want)))
			expect(tr, expr.Grad(c.f(x), x)[0], want, approx.Abs(4e-6), approx.Abs(1e-14))
		})
	}
}

func TestGradientOfABroadcast(t *testing.T) {
	tr, b := given[float32](t, []float64{7, 8, 9}, 1, 3)
	m := expr.Of([]float32{1, 2, 3, 4, 5, 6}, 2, 3)
	expect(tr, expr.Grad(b.Mul(m).Sum(), b)[0], arrayOf([]float32{5, 7, 9}, 1, 3))
}

func TestGradientInAnInnerNode(t *testing.T) {
	tr, x := given[float64](t, []float64{1, 2})
	inner := x.MulScalar(3)
	gradients := expr.Grad(inner.Square(), inner, x)
	expect(tr, gradients[0], arrayOf([]float64{6, 12}, 2))
	expect(tr, gradients[1], arrayOf([]float64{18, 36}, 2))
}

func TestGradientOfADeepGraph(t *testing.T) {
	if testing.Short() {
		t.Skip("it is large")
	}
	x := expr.Input[float64]("x")
	y := x
	for range 300_000 {
		y = y.AddScalar(1)
	}
	gradient, got := expr.Grad(y, x)[0], []float64{0}
	prog, err := exec.Compile(gradient)
	require.NoError(t, err)
	require.NoError(t, prog.Run(t.Context(), exec.In(x, []float64{0}), exec.Out(gradient, got)))
	assert.Equal(t, []float64{1}, got)
}

func TestGradientsKeepMistakes(t *testing.T) {
	x := expr.Vector[float32]("x", 3)
	assert.ErrorContains(t, expr.Grad(x.Add(expr.Vector[float32]("y", 4)), x)[0].Err(), "Add")
	assert.ErrorContains(t, expr.Grad(x, expr.Expr[float32]{})[0].Err(), "grad_test.go:")
	assert.Empty(t, expr.Grad(x))

	q, _ := expr.Matrix[float32]("m", 3, 3).QR()
	assert.NoError(t, expr.Grad(q.MatMul(x), x)[0].Err(), "no gradient of QR is needed")
}
