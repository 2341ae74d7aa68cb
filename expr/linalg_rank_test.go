package expr_test

import (
	"math"
	"testing"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file tests which singular values LstSq keeps.

// fit is a least-squares problem, given row by row, and its shortest solution.
type fit struct {
	rows int
	row  func(i float64) (columns []float64, y float64)
	want []float64
	near approx.Tolerance
}

func checkFits[T dtype.Float](t *testing.T, fits map[string]fit) {
	for name, f := range fits {
		t.Run(name, func(t *testing.T) {
			var a, b []float64
			for i := range f.rows {
				columns, y := f.row(float64(i))
				a, b = append(a, columns...), append(b, y)
			}
			tr, x := given[T](t, a, f.rows, len(f.want))
			expect(tr, x.LstSq(expr.Of(each(cast[T, float64], b))), arrayOf(each(cast[T, float64], f.want), len(f.want)), f.near, f.near)
		})
	}
}

func TestLstSqKeepsRealData(t *testing.T) {
	type v = []float64
	line := func(i float64) (v, float64) { return v{i, 1}, 2*i + 1000 }
	fits := map[string]fit{
		"a line":      {3000, line, v{2, 1000}, approx.Rel(1e-11)},
		"a long line": {300_000, line, v{2, 1000}, approx.Rel(1e-8)},
		"a parabola in years": {31, func(i float64) (v, float64) {
			return v{(1990 + i) * (1990 + i), 1990 + i, 1}, i * i
		}, v{1, -3980, 1990 * 1990}, approx.Rel(1e-9)},
		"uneven columns": {50, func(i float64) (v, float64) { return v{i * 0x1p20, 0x1p-15}, 2*i + 3 }, v{0x1p-19, 0x3p15}, approx.Rel(1e-12)},
		"uneven rows": {2, func(i float64) (v, float64) {
			weight := math.Ldexp(1, 30-30*int(i))
			return v{weight, weight * (1 + i)}, weight * (3 + 2*i)
		}, v{1, 2}, approx.Rel(1e-6)},
	}
	t.Run("float32", func(t *testing.T) { checkFits[float32](t, fits) })
	fits["timestamps"] = fit{3000, func(i float64) (v, float64) { return v{1.7e9 + i, 1}, 2 * i }, v{2, -3.4e9}, approx.Rel(1e-8)}
	t.Run("float64", func(t *testing.T) { checkFits[float64](t, fits) })
}

func TestLstSqDropsNoise(t *testing.T) {
	type v = []float64
	fits := map[string]fit{
		"equal columns":    {3000, func(i float64) (v, float64) { return v{i, i, 1}, 2*i + 1000 }, v{1, 1, 1000}, approx.Rel(1e-8)},
		"constant columns": {100_000, func(float64) (v, float64) { return v{0.1, 0.1}, 0.2 }, v{1, 1}, approx.Rel(1e-10)},
		"cancelling":       {1000, func(i float64) (v, float64) { return v{0.1, -0.1}, 0.7 - 1.4*math.Mod(i, 2) }, v{0, 0}, approx.Abs(1e-12)},
		"a rounded multiple": {1000, func(i float64) (v, float64) {
			return v{math.Sin(i), math.Sin(i) / 3}, math.Sin(i)
		}, v{0.9, 0.3}, approx.Rel(1e-6)},
		"a rounded zero": {100, func(i float64) (v, float64) { return v{1, math.Sin(math.Pi * i)}, 1 + 2*math.Mod(i, 2) }, v{2, 0}, approx.Abs(1e-12)},
		"zeros":          {5, func(i float64) (v, float64) { return v{0, 0}, i }, v{0, 0}, approx.Abs(0)},
	}
	inBothTypes(t, func(t *testing.T) { checkFits[float32](t, fits) }, func(t *testing.T) { checkFits[float64](t, fits) })
}

// Each element of a product of thin factors is rounded once for each term.
func TestLstSqOfLowRankProducts(t *testing.T) {
	for _, size := range [][3]int{{3, 3, 2}, {100, 10, 4}, {10, 100, 4}, {60, 60, 30}} {
		m, n, rank := size[0], size[1], size[2]
		tr := newTrial(t, m, setting{})
		a := noise[float32](tr, []int{m, rank}).expr.MatMul(noise[float32](tr, []int{rank, n}).expr)
		shortest := noise[float32](tr, []int{m}).expr.MatMul(a) // as it is a sum of rows
		for r := range results(tr, shortest, a.LstSq(a.MatMul(shortest))) {
			approx.EqualSlice(t, r[0].Data, r[1].Data, approx.Abs(1e-5*frobenius(widened(r[0]))))
		}
	}
}

// A matrix that is broadcast is factored once for all its right sides.
func TestLstSqBroadcasts(t *testing.T) {
	for _, batch := range [][]int{{}, {2, 1}, {1, 3}, {2, 3}} {
		tr := newTrial(t, 0, setting{shape: append(batch, 4)})
		a := conditioned[float64](tr, sound, 2, false)
		z := naive.Make([]int{2, 3, 2, 1}, func([]int) float64 { return tr.NormFloat64() })
		expect(tr, a.expr.LstSq(scaledInput(tr, matMul(a.Array, z), naive.Scalar(0))), z, approx.Abs(1e-14), approx.Abs(1e-14))
	}
}
