package exec_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// routines keep the shape of a batch of square matrices.
var routines = map[string]func(x expr.Expr[float64]) expr.Expr[float64]{
	"Inv":      expr.Expr[float64].Inv,
	"Cholesky": expr.Expr[float64].Cholesky,
	"Spectrum": expr.Expr[float64].Spectrum,
	"Solve":    func(x expr.Expr[float64]) expr.Expr[float64] { return x.Solve(x.Flip(-1)) },
	"Convolve": func(x expr.Expr[float64]) expr.Expr[float64] { return x.Convolve(x.Row(0).Unsqueeze(1), expr.ModeSame) },
	"QR":       func(x expr.Expr[float64]) expr.Expr[float64] { _, r := x.QR(); return r },
	"Grad":     func(x expr.Expr[float64]) expr.Expr[float64] { return expr.Grad(x.Cholesky().Spectrum(), x)[0] },
}

func dominantMatrices(count, n int) naive.Array[float64] {
	random := rand.New(rand.NewPCG(1, 2))
	return naive.Make([]int{count, n, n}, func(i []int) float64 {
		if i[1] == i[2] {
			return float64(n)
		}
		return random.Float64()
	})
}

// One Program goes through several sizes, and must match a new one for each.
func TestRoutinesDependOnValuesAlone(t *testing.T) {
	orders := []int{24, 3, 134, 11}
	if testing.Short() {
		orders = orders[:2]
	}
	for name, routine := range routines {
		x := expr.Input[float64]("x", expr.Any, expr.Any, expr.Any)
		y := routine(x)
		for _, engine := range backend.Available() {
			prog, err := exec.Config{Backend: engine, Threads: 7}.Compile(y)
			require.NoError(t, err)
			for _, n := range orders {
				a := dominantMatrices(3, n)
				fresh, err := exec.Config{Backend: engine, Threads: 1}.Compile(y)
				require.NoError(t, err)
				want := make([]float64, len(a.Data))
				require.NoError(t, fresh.Run(t.Context(), exec.In(x, a.Data, a.Shape...), exec.Out(y, want)))

				got := slices.Clone(a.Data)
				require.NoError(t, prog.Run(t.Context(), exec.In(x, got, a.Shape...), exec.Out(y, got)))
				assert.True(t, slices.Equal(want, got), "%s of order %d on %s, in place", name, n, engine.Name())

				columnMajor := exec.InStrided(x, naive.Transpose(a).Data, 0, a.Shape, []int{1, 3, 3 * n})
				require.NoError(t, prog.Run(t.Context(), columnMajor, exec.Out(y, got)))
				assert.True(t, slices.Equal(want, got), "%s of order %d on %s, column-major", name, n, engine.Name())
			}
		}
	}
}

func TestCancellationIsNotABadMatrix(t *testing.T) {
	a := dominantMatrices(2, 40)
	x := expr.Input[float64]("x", a.Shape...)
	y := x.Inv()
	prog, err := exec.Compile(y)
	require.NoError(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	bindings := []exec.Binding{exec.In(x, a.Data), exec.Out(y, make([]float64, len(a.Data)))}
	assert.ErrorIs(t, prog.Run(ctx, bindings...), context.Canceled)
	assert.NoError(t, prog.Run(t.Context(), bindings...))
}
