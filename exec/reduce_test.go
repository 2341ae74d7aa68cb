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
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

// Each sum has 2^26 terms, which repeat with a period so that they fit in memory.
// A constant is the hard case, since its roundings all lean one way.
func TestLongSumsAreAccurate(t *testing.T) {
	if testing.Short() {
		t.Skip("adds billions of numbers")
	}
	const terms, period = 1 << 26, 1 << 16
	random := rand.New(rand.NewPCG(5, 6))
	noise := naive.Make([]int{period}, func([]int) float32 { return 0.5 + random.Float32() }).Data
	x := expr.Input[float32]("x", expr.Any, expr.Any, expr.Any)
	onEveryBackend(t, func(e engine) {
		for _, values := range [][]float32{cycle[float32](period, 0.1), cycle[float32](period, 1.0/3), noise} {
			want := naive.Sum(widen(values)) * (terms / period)
			along := eval(e, x.Sum(1, 2), exec.InStrided(x, values, 0, []int{1, terms / period, period}, []int{0, 0, 1}))
			approx.EqualSlice(e, []float64{want}, widen(along), approx.Rel(1e-6))

			pairs := naive.Make([]int{period, 2}, func(i []int) float32 { return values[i[0]] }).Data
			down := eval(e, x.Sum(0, 1), exec.InStrided(x, pairs, 0, []int{terms / period, period, 2}, []int{0, 2, 1}))
			approx.EqualSlice(e, []float64{want, want}, widen(down), approx.Rel(1e-6))
		}
		whole := expr.Full[float32](0.1, terms)
		approx.EqualSlice(e, []float64{float64(float32(0.1)) * terms}, widen(eval(e, whole.Sum())), approx.Rel(1e-6))
	})
}

// Shapes that are cut into tiles, chunks and blocks in each of the ways there are.
func TestLargeReductions(t *testing.T) {
	shapes := [][]int{{70_001}, {3, 40_001}, {1500, 70}, {9000, 7}, {40, 33, 65}, {600, 5, 21}, {3, 2, 170, 130}}
	if testing.Short() {
		shapes = shapes[2:4]
	}
	for _, shape := range shapes {
		random := rand.New(rand.NewPCG(7, uint64(shape[0])))
		data := naive.Make(shape, func([]int) float64 { return float64(random.IntN(2001) - 1000) })
		x := expr.Input[float64]("x", shape...)
		for set := 1; set < 1<<len(shape); set++ {
			axes := slices.DeleteFunc([]int{0, 1, 2, 3}, func(a int) bool { return set>>a&1 == 0 })
			last := axes[len(axes)-1]
			top := naive.Unsqueeze(naive.Reduce(slices.Max, data, last), last)
			wantSum := naive.Reduce(naive.Sum, data, axes...)
			wantGap := naive.Reduce(slices.Min, naive.Map2(func(a, b float64) float64 { return a - b }, data, top), axes...)
			wantSquares := naive.Reduce(naive.Sum, naive.Map2(func(a, b float64) float64 { return a * b }, data, data), axes...)
			onEveryBackend(t, func(e engine) {
				e.Threads, e.Relaxed = 1+set%3, true // whole numbers add exactly in any mode
				approx.EqualSlice(e, wantSquares.Data, eval(e, x.SumSq(axes...), exec.In(x, data.Data)))
				e.Relaxed = false
				approx.EqualSlice(e, wantSum.Data, eval(e, x.Sum(axes...), exec.In(x, data.Data)))
				approx.EqualSlice(e, wantGap.Data, eval(e, x.Sub(x.Max(last).Unsqueeze(last)).Min(axes...), exec.In(x, data.Data)))
			})
		}
	}
}

// Results too large for the caches are stored past them, where they are aligned.
func TestLargeResults(t *testing.T) {
	if testing.Short() {
		t.Skip("takes 200 MB")
	}
	const size = 7 << 20
	data := cycle(size, count[float32](1021)...)
	for _, cols := range []int{4, 64, 1000, 1024} {
		x := expr.Matrix[float32]("x", expr.Any, cols)
		in, y := data[:size/cols*cols], x.Sub(x.Row(0)).Sub(x.Min(1).Unsqueeze(1))
		if cols == 64 {
			y = x.Sub(x.Row(0))
		}
		want := make([]float32, 0, len(in))
		for row := range slices.Chunk(in, cols) {
			least := map[bool]float32{true: slices.Min(row)}[cols != 64]
			for j, v := range row {
				want = append(want, v-in[j]-least)
			}
		}
		onEveryBackend(t, func(e engine) {
			prog, room := e.compile(y), poison.Make[float32](len(in)+1)
			for _, got := range [][]float32{room[:len(in)], room[1:]} {
				e.run(prog, exec.In(x, in), exec.Out(y, got))
				assert.True(e, slices.Equal(want, got), "with %d columns", cols)
			}
		})
	}
}

// If the exponent took x*scale with one rounding and the maximum with another, their
// difference would overflow.
func TestSharedValueHasOneRounding(t *testing.T) {
	for _, cols := range []int{3, 40} {
		x := expr.Matrix[float32]("x", expr.Any, cols)
		onEveryBackend(t, func(e engine) {
			e.Relaxed = true
			got := eval(e, x.MulScalar(1.7).Softmax(-1).Sum(-1), exec.In(x, cycle[float32](20*cols, 3.3e30, -1e30, 1.2345e30)))
			approx.EqualSlice(e, cycle[float32](20, 1), got, approx.ULP(4))
		})
	}
}

func TestRelaxedKeepsNaNAndInfinity(t *testing.T) {
	specials := naive.Specials[float64]()
	x, y := expr.Of(specials).Unsqueeze(1), expr.Of([]float64{nan, inf, -inf, 0, negativeZero, 3})
	onEveryBackend(t, func(e engine) {
		for _, formula := range []wide{x.Div(y), x.Mul(y).Add(x), x.Sub(x.Mul(y)), x.DivScalar(0), x.DivScalar(inf)} {
			e.Relaxed = false
			want := eval(e, formula)
			e.Relaxed = true
			for i, got := range eval(e, formula) {
				if math.IsNaN(want[i]) || math.IsInf(want[i], 0) {
					approx.Equal(e, want[i], got)
				}
			}
		}
	})
}

func TestEdgesOfStatistics(t *testing.T) {
	of := func(values ...float64) wide { return expr.Of(values) }
	onEveryBackend(t, func(e engine) {
		for i, c := range []struct {
			y    wide
			want []float64
		}{
			{of().Prod(), []float64{1}},
			{of(2, nan, 0).Prod(), []float64{nan}},
			{of().LogSumExp(), []float64{-inf}},
			{of(-inf, -inf).LogSumExp(), []float64{-inf}},
			{of(inf, 1).LogSumExp(), []float64{inf}},
			{of(1e300, -inf, 0).LogSumExp(), []float64{1e300}},
			{of(0, -2000, -inf).LogSoftmax(0), []float64{0, -2000, -inf}},
			{of(5).SampleVar(), []float64{nan}},
			{of().SampleVar(), []float64{nan}},
			{of(1<<52, 1<<52+1).LayerNorm(0, 0), []float64{-1, 1}},
			{of(1e100, 1, -1e100, inf, 1).CumSum(0), []float64{1e100, 1e100, 1, inf, inf}},
			{of(negativeZero, negativeZero).Sum(), []float64{0}},
			{expr.FromIndex[float64](of(3, 1, 1, 2).ArgMin(0)), []float64{1}},
		} {
			if !approx.EqualSlice(e, c.want, eval(e, c.y)) {
				e.Logf("in case %d", i)
			}
		}
	})
}

func TestSizesAreCheckedAtRun(t *testing.T) {
	x := expr.Matrix[float64]("x", expr.Any, 2)
	for want, y := range map[string]wide{
		"Row(3) of \"x\" float64[?, 2]: the index is out of range for size 3":  x.Row(3),
		"Row(-4) of \"x\" float64[?, 2]: the index is out of range for size 3": x.Row(-4),
		"sizes 3 and 1 do not match":                                           x.Squeeze(0),
		"sizes 3 and 5 do not match":                                           x.BroadcastTo(4, 5, 2),
	} {
		_, err := exec.Eval(y, exec.In(x, count[float64](6)))
		assert.ErrorContains(t, err, want)
	}
}

func TestProfile(t *testing.T) {
	x := expr.Matrix[float64]("x", expr.Any, 20)
	y := x.CumSum(0).Max(1)
	prog, got := engine{T: t}.compile(y), poison.Make[float64](2)
	profiled, err := prog.Profile(t.Context(), exec.In(x, count[float64](40)), exec.Out(y, got))
	require.NoError(t, err)
	approx.EqualSlice(t, []float64{20, 60}, got)
	assert.Len(t, profiled.Times(), 2)
	assert.Regexp(t, `(?s)step 1: cumsum to \[2, 20\].*took .*step 2: .*took .*moves 976 B`, profiled.String())
	assert.Nil(t, prog.Plan().Times())

	_, err = prog.Profile(t.Context())
	require.ErrorContains(t, err, "has no binding")
}

// A loop has several accumulators, and other ways to use them in its whole rounds than in
// what is left. So the one element that decides the result is tried in every place.
func TestEveryPlaceCountsInAReduction(t *testing.T) {
	t.Run("float32", testEveryPlace[float32])
	t.Run("float64", testEveryPlace[float64])
}

func testEveryPlace[T dtype.Float](t *testing.T) {
	const size = 3*64 + 16 + 3
	type array = expr.Expr[T]
	signalling := math.Float64frombits(0xFFF0_0000_0000_0001)
	sumOfSquares := func(x array, axes ...int) array { return x.SubScalar(1).Square().Sum(axes...) }
	x := expr.Matrix[T]("x", size, size)
	onEveryBackend(t, func(e engine) {
		for _, c := range []struct {
			reduce func(array, ...int) array
			cases  [][3]float64 // the odd one, all the others, and the result
		}{
			{array.Max, [][3]float64{{nan, inf, nan}, {signalling, 1, nan}, {0, negativeZero, 0}, {inf, -inf, inf}, {-1e30, -inf, -1e30}}},
			{array.Min, [][3]float64{{nan, -inf, nan}, {signalling, 1, nan}, {negativeZero, 0, negativeZero}, {-inf, inf, -inf}, {1e-40, 1, 1e-40}}},
			{sumOfSquares, [][3]float64{{5, 3, 16 + 4*(size-1)}, {nan, 3, nan}, {-inf, 3, inf}}},
		} {
			along, down := c.reduce(x, 1), c.reduce(x, 0)
			for _, e.Relaxed = range []bool{false, true} {
				prog := e.compile(along, down)
				for _, values := range c.cases {
					data, got := cycle(size*size, T(values[1])), poison.Make[T](2*size)
					for i := range size {
						data[i*size+i] = T(values[0])
					}
					e.run(prog, exec.In(x, data), exec.Out(along, got[:size]), exec.Out(down, got[size:]))
					assert.True(e, approx.EqualSlice(e, cycle(2*size, T(values[2])), got), "%v", values)
				}
			}
		}
	})
}
