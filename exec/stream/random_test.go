package stream_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
)

type array = expr.Expr[float64]

// randomGraph mixes operations that can be streamed with those that cannot, along any axis.
func randomGraph(random *rand.Rand, x array) array {
	pool := []array{x, expr.Uniform[float64](1, cols, cols), x.Tanh()}
	pick := func() array { return pool[len(pool)-1-random.IntN(min(len(pool), 1+random.IntN(5)))] }
	for steps := 4 + random.IntN(7); len(pool) < steps; {
		a, b := pick(), pick()
		axis := random.IntN(max(len(a.Shape()), 1))
		re, _ := a.RFFT()
		options := []array{
			a.Add(b), a.Mul(b).Tanh(), a.Sub(x), a.MatMul(b), a.T().MatMul(b), a.Dot(b), a.Outer(b), re,
			a.Sum(axis), a.Mean(axis), a.Max(axis), a.Var(axis), a.LogSumExp(axis), a.Softmax(axis), a.LayerNorm(axis, 1), a.CumSum(axis), a.Sum(),
			a.T(), a.Flip(axis), a.Slice(axis, 1, expr.End), a.Step(axis, 2), a.Unsqueeze(axis), a.Col(0), a.Row(0), a.Diag(),
			a.Reshape(-1, 2, 2), a.Reshape(2, -1, 2), a.Reshape(-1), a.BroadcastLike(b), expr.Concat(axis, a, b),
			expr.UniformLike(a, 2), expr.EyeLike(a), a.Convolve(b, expr.ModeSame), expr.Grad(a.Sin(), x)[0],
		}
		if y := options[random.IntN(len(options))]; y.Err() == nil {
			pool = append(pool, y)
		}
	}
	return pool[len(pool)-1].Add(expr.FullLike(x.Sum(), 0))
}

func TestRandomGraphsAreRefusedOrRight(t *testing.T) {
	random, x := rand.New(rand.NewPCG(5, 6)), expr.Matrix[float64]("x", expr.Any, cols)
	data, ran := make([]float64, 7*cols), 0
	for i := range data {
		data[i] = random.NormFloat64()
	}
	for i := range 600 {
		y := randomGraph(random, x)
		want, wantErr := exec.Eval(y, exec.In(x, data))
		prog, err := stream.Compile(y)
		if errors.Is(err, stream.ErrNotStreamable) || wantErr != nil {
			continue
		}
		require.NoError(t, err)
		ran++
		got := streamed(t, prog, y, batches(x, data, 1+i%4))
		require.True(t, approx.EqualSlice(t, want.Data, got, approx.Abs(1e-10), approx.Rel(1e-10)), "graph %d", i)
	}
	require.Greater(t, ran, 100)
}
