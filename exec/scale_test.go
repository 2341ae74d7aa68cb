package exec_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/precise"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file tries every reduction and its gradient at the extremes of scale, on constant data
// and on cancelling data. The oracle is each definition in precise.Real, which has no overflow.

type line = []precise.Real

// statistic is a reduction along the last axis of a matrix, and its definition for one line.
type statistic[T dtype.Float] struct {
	build func(expr.Expr[T]) expr.Expr[T]
	want  func(line) precise.Real
}

func exactSum(xs line, term func(i int, x precise.Real) precise.Real) precise.Real {
	sum := precise.Of(0)
	for i, x := range xs {
		sum = sum.Add(term(i, x))
	}
	return sum
}

// ramp is the partner of a line in the reductions of two arrays.
func ramp(i int) float64 { return float64(i%8 + 1) }

func statistics[T dtype.Float](length int) map[string]statistic[T] {
	type (
		e    = expr.Expr[T]
		real = precise.Real
	)
	n, lessOne := precise.Of(float64(length)), precise.Of(float64(length-1))
	sum := func(xs line) real { return exactSum(xs, func(_ int, x real) real { return x }) }
	sumAbs := func(xs line) real { return exactSum(xs, func(_ int, x real) real { return x.Abs() }) }
	sumSq := func(xs line) real { return exactSum(xs, func(_ int, x real) real { return x.Mul(x) }) }
	comoment := func(xs, ys line) real { // about the first pair, so that a constant line gives exactly 0
		products := exactSum(xs, func(i int, x real) real { return x.Sub(xs[0]).Mul(ys[i].Sub(ys[0])) })
		gaps := func(vs line) real { return exactSum(vs, func(_ int, v real) real { return v.Sub(vs[0]) }) }
		return products.Sub(gaps(xs).Mul(gaps(ys)).Div(n))
	}
	ramps := naive.Make([]int{length}, func(i []int) real { return precise.Of(ramp(i[0])) }).Data
	rampLike := func(x e) e { return expr.ArangeLike(x.Sum(0)).Mod(expr.Const[T](8)).AddScalar(1) }
	spread := comoment(ramps, ramps)
	slope := func(ys line) real { return comoment(ramps, ys).Div(spread) }
	along := func(f func(e, ...int) e) func(e) e { return func(x e) e { return f(x, 1) } }
	return map[string]statistic[T]{
		"Sum":       {along(e.Sum), sum},
		"Mean":      {along(e.Mean), func(xs line) real { return sum(xs).Div(n) }},
		"SumAbs":    {along(e.SumAbs), sumAbs},
		"MeanAbs":   {along(e.MeanAbs), func(xs line) real { return sumAbs(xs).Div(n) }},
		"SumSq":     {along(e.SumSq), sumSq},
		"MeanSq":    {along(e.MeanSq), func(xs line) real { return sumSq(xs).Div(n) }},
		"Norm":      {along(e.Norm), func(xs line) real { return sumSq(xs).Sqrt() }},
		"RMS":       {along(e.RMS), func(xs line) real { return sumSq(xs).Div(n).Sqrt() }},
		"Var":       {along(e.Var), func(xs line) real { return comoment(xs, xs).Div(n) }},
		"Std":       {along(e.Std), func(xs line) real { return comoment(xs, xs).Div(n).Sqrt() }},
		"SampleVar": {along(e.SampleVar), func(xs line) real { return comoment(xs, xs).Div(lessOne) }},
		"SampleStd": {along(e.SampleStd), func(xs line) real { return comoment(xs, xs).Div(lessOne).Sqrt() }},
		"Dist":      {func(x e) e { return x.Dist(x.MulScalar(0.5)) }, func(xs line) real { return sumSq(xs).Sqrt().Ldexp(-1) }},
		"DistSq":    {func(x e) e { return x.DistSq(x.MulScalar(0.5)) }, func(xs line) real { return sumSq(xs).Ldexp(-2) }},
		"Dot":       {func(x e) e { return x.Dot(expr.FullLike(x, 4)) }, func(xs line) real { return sum(xs).Ldexp(2) }},
		"Slope":     {func(x e) e { s, _ := expr.LinRegress(rampLike(x), x); return s }, slope},
		"Intercept": {
			func(x e) e { _, i := expr.LinRegress(rampLike(x), x); return i },
			func(ys line) real { return sum(ys).Sub(slope(ys).Mul(sum(ramps))).Div(n) },
		},
	}
}

// extremeLines returns each kind of data at each scale, so that ordinary lines lie among extreme ones.
func extremeLines[T dtype.Float](length int) naive.Array[T] {
	top := 127
	if dtype.Of[T]() == dtype.Float64 {
		top = 1023
	}
	random := rand.New(rand.NewPCG(3, uint64(length)))
	kinds := []func(i int) float64{
		func(int) float64 { return 1 + 0.9*random.Float64() },
		func(int) float64 { return 1.4 },
		func(i int) float64 { return [...]float64{1.75, 1.5, -1.75, -1.25, 1.25, -1.5}[i%6] }, // most of it cancels
		func(i int) float64 { return math.Copysign(1.5, float64(length-2*i)) },                // so does this, but late
		func(int) float64 { return 0 },
	}
	scales := []int{0, top, top - 12, top / 2, top/2 + 5, -top / 2, -top/2 - 5, 30 - top}
	if length > 1000 {
		kinds, scales = kinds[2:3], []int{top, 30 - top}
	}
	return naive.Make([]int{len(kinds) * len(scales), length}, func(i []int) T {
		return T(math.Ldexp(kinds[i[0]%len(kinds)](i[1]), scales[i[0]/len(kinds)]))
	})
}

func exactLines[T dtype.Float](data naive.Array[T]) []line {
	exact := naive.Map1(func(v T) precise.Real { return precise.Of(float64(v)) }, data)
	return slices.Collect(slices.Chunk(exact.Data, data.Shape[1]))
}

// isNear allows so many epsilons of a size, and the rounding of a subnormal.
func isNear[T dtype.Float](e engine, want precise.Real, got T, epsilons float64, size precise.Real) bool {
	digits := 23
	if dtype.Of[T]() == dtype.Float64 {
		digits = 52
	}
	return approx.Equal(e, T(want.Float64())+0, got+0, approx.Abs(size.Abs().Ldexp(-digits).Float64()*epsilons), approx.ULP(2))
}

func TestReductionsAtEveryScale(t *testing.T) {
	lengths := []int{3, 23, 301, 70_001}
	if testing.Short() {
		lengths = lengths[:2]
	}
	for _, length := range lengths {
		t.Run(fmt.Sprint("float32 ", length), func(t *testing.T) { reductionsAtEveryScale[float32](t, length) })
		t.Run(fmt.Sprint("float64 ", length), func(t *testing.T) { reductionsAtEveryScale[float64](t, length) })
	}
}

func reductionsAtEveryScale[T dtype.Float](t *testing.T, length int) {
	t.Parallel()
	data := extremeLines[T](length)
	lines, turned := exactLines(data), naive.Transpose(data, 1, 0).Data
	rows, columns := expr.Matrix[T]("rows", expr.Any, length), expr.Matrix[T]("columns", expr.Any, len(lines))
	for name, s := range statistics[T](length) {
		var wants, sizes line
		for _, xs := range lines {
			want := s.want(xs)
			if wants, sizes = append(wants, want), append(sizes, want); name == "Slope" || name == "Intercept" { // whose own terms cancel
				sizes[len(sizes)-1] = xs[0]
			}
		}
		onEveryBackend(t, func(e engine) {
			check := func(how string, got []T) {
				for i := range lines {
					require.True(e, isNear(e, wants[i], got[i], 8, sizes[i]), "%s %s, Relaxed %t: line %d, from %v", name, how, e.Relaxed, i, data.At(i, 0))
				}
			}
			for _, e.Relaxed = range []bool{false, true} {
				check("along rows", eval(e, s.build(rows), exec.In(rows, data.Data)))
				check("down columns", eval(e, s.build(columns.T()), exec.In(columns, turned)))
			}
			check("across strides", eval(e, s.build(rows), exec.InStrided(rows, turned, 0, data.Shape, []int{1, len(lines)})))
			check("streamed", streamTotal(e, s.build(columns.T()), columns, turned, length/5+1))
			e.NoFusion = true
			check("unfused", eval(e, s.build(rows), exec.In(rows, data.Data)))
		})
	}
}

// streamTotal computes a result without rows from batches of so many rows of x.
func streamTotal[T dtype.Float](e engine, y, x expr.Expr[T], data []T, rows int) []T {
	prog, err := stream.Config(e.Config).Compile(y)
	require.NoError(e, err)
	totals, err := prog.Run(e.Context(), stream.Source{Repeatable: true, Batches: func(yield func([]exec.Binding, error) bool) {
		for batch := range slices.Chunk(data, rows*x.Shape()[1]) {
			if !yield([]exec.Binding{exec.In(x, batch)}, nil) {
				return
			}
		}
	}}, nil)
	require.NoError(e, err)
	total, err := stream.Values(totals, y)
	require.NoError(e, err)
	return total.Data
}

// slopeAt is a central difference, which 192 bits make exact enough. At a kink it is the mean of the two sides.
func slopeAt(f func(line) precise.Real, xs line, i int) precise.Real {
	step := precise.Of(1).Ldexp(xs[i].Exponent() - 70)
	at := func(x precise.Real) precise.Real {
		moved := slices.Clone(xs)
		moved[i] = x
		return f(moved)
	}
	return at(xs[i].Add(step)).Sub(at(xs[i].Sub(step))).Div(step.Ldexp(1))
}

func TestGradientsOfReductionsAtEveryScale(t *testing.T) {
	for _, length := range []int{3, 23} {
		t.Run(fmt.Sprint("float32 ", length), func(t *testing.T) { gradientsAtEveryScale[float32](t, length, 0x1p-40) })
		t.Run(fmt.Sprint("float64 ", length), func(t *testing.T) { gradientsAtEveryScale[float64](t, length, 0x1p-400) })
	}
}

func gradientsAtEveryScale[T dtype.Float](t *testing.T, length int, weight float64) {
	t.Parallel()
	data, x := extremeLines[T](length), expr.Matrix[T]("x", expr.Any, length)
	lines := exactLines(data)
	for name, s := range statistics[T](length) {
		wants := naive.Make(data.Shape, func(i []int) precise.Real { return slopeAt(s.want, lines[i[0]], i[1]).Mul(precise.Of(weight)) })
		gradient := expr.Grad(s.build(x).MulScalar(T(weight)), x)[0]
		onEveryBackend(t, func(e engine) {
			for _, e.Relaxed = range []bool{false, true} {
				for i, got := range eval(e, gradient, exec.In(x, data.Data)) {
					size := slices.MaxFunc(wants.Data[i/length*length:][:length], func(a, b precise.Real) int { return a.Abs().Sub(b.Abs()).Sign() })
					require.True(e, isNear(e, wants.Data[i], got, 16, size), "%s, Relaxed %t: line %d, at %v", name, e.Relaxed, i/length, data.Data[i])
				}
			}
		})
	}
}
