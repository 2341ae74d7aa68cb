package expr_test

import (
	"math"
	"slices"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

// This file checks a trial's gradients against finite differences.

type wide = expr.Expr[float64]

// leaf is an input of a trial, of either type.
type leaf struct {
	size     int
	dtype    dtype.DType
	gradient func(y wide) wide
	nudge    func(position int, by float64) (undo func())
}

func leafOf[T dtype.Float](x expr.Expr[T], bound []T) leaf {
	return leaf{
		size: len(bound), dtype: dtype.Of[T](),
		gradient: func(y wide) wide { return expr.Cast[float64](expr.Grad(expr.Cast[T](y), x)[0]) },
		nudge: func(position int, by float64) func() {
			old := bound[position]
			bound[position] += T(by)
			return func() { bound[position] = old }
		},
	}
}

// differentiates checks the gradient of y in every input. In float64 it also checks
// the gradient of the first input's gradient.
func differentiates[T dtype.Float](tr *trial, y expr.Expr[T]) {
	if !tr.smooth {
		return
	}
	loss := tr.loss(expr.Cast[float64](y))
	if dtype.Of[T]() == dtype.Float32 || tr.leaves[0].dtype == dtype.Float32 {
		tr.matchesDifferences(loss, 0x1p-9, 2e-2)
		return
	}
	tr.matchesDifferences(loss, 0x1p-22, 1e-5)
	tr.matchesDifferences(tr.loss(tr.leaves[0].gradient(loss)), 0x1p-22, 1e-5)
}

// loss weighs the elements of y and a little of their squares, so that even a linear
// operation has a second derivative. It leaves out NaNs, and large elements, which
// would drown the others' differences.
func (tr *trial) loss(y wide) wide {
	y = expr.Where(y.Abs().Less(expr.Const(100.0)), y, expr.Const(0.0))
	return y.Mul(expr.UniformLike(y, tr.Uint64()).AddScalar(0.5)).Add(y.Square().MulScalar(0.0625)).Sum()
}

func (tr *trial) matchesDifferences(loss wide, step, tolerance float64) {
	evaluate := tr.evaluator(backend.Default(), loss)
	centre, compared, total := evaluate(1)[0], 0, 0
	for n, x := range tr.leaves {
		var gradients [][]float64
		for _, engine := range backend.Available() {
			gradients = append(gradients, tr.evaluator(engine, x.gradient(loss))(x.size))
		}
		survivesSaving(tr, backend.Available()[0], []wide{x.gradient(loss)}, exec.Out[float64], gradients[:1])
		for i := range x.size {
			slope := func(by float64) float64 {
				defer x.nudge(i, by)()
				return (evaluate(1)[0] - centre) / by
			}
			left, right := slope(-step), slope(step)
			want := (left + right) / 2
			allowed := tolerance * (1 + math.Abs(want))
			if total++; math.Abs(right-left) > 2*allowed {
				continue // there is a kink or a pole within the step
			}
			compared++
			for _, got := range gradients {
				require.InDelta(tr, want, got[i], allowed, "the gradient in element %d of input %d", i, n)
			}
		}
	}
	assert.Greater(tr, 2*compared, total, "too few differences were smooth")
}

// evaluator returns a function that computes y, given its size.
func (tr *trial) evaluator(engine backend.Backend, y wide) func(size int) []float64 {
	prog, err := exec.Config{Backend: engine}.Compile(y)
	require.NoError(tr, err)
	return func(size int) []float64 {
		got := poison.Make[float64](size)
		require.NoError(tr, prog.Run(tr.Context(), append(slices.Clip(tr.bindings), exec.Out(y, got))...))
		poison.Check(tr, got)
		return got
	}
}

func hasNoGradient[T dtype.Float](tr *trial, y expr.Expr[T], name string) {
	if tr.smooth {
		err := tr.leaves[0].gradient(expr.Cast[float64](y)).Err()
		assert.ErrorContains(tr, err, name)
		assert.ErrorContains(tr, err, "no gradient")
	}
}
