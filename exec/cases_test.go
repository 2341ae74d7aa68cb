package exec_test

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
	"github.com/swell-go/swell/viz"
)

// These are small inputs that other numeric libraries have got wrong.

// elementwise checks a formula at each length from 1 to 67, with its inputs and
// the wanted result repeated to that length.
func elementwise[T dtype.Float](t *testing.T, formula func(x ...expr.Expr[T]) expr.Expr[T], inputs [][]T, want []T, tolerances ...approx.Tolerance) {
	t.Helper()
	xs := make([]expr.Expr[T], len(inputs))
	for i := range xs {
		xs[i] = expr.Vector[T]("x", expr.Any)
	}
	y := formula(xs...)
	onEveryBackend(t, func(e engine) {
		prog := e.compile(y)
		for n := 1; n <= 67; n++ {
			got := guard.Copy(e, guard.After, poison.Make[T](n))
			bindings := []exec.Binding{exec.Out(y, got)}
			for i, x := range xs {
				bindings = append(bindings, exec.In(x, guard.Copy(e, guard.After, cycle(n, inputs[i]...))))
			}
			e.run(prog, bindings...)
			approx.EqualSlice(e, widen(cycle(n, want...)), widen(got), tolerances...)
		}
	})
}

func widen[T dtype.Float](values []T) []float64 {
	wide := make([]float64, len(values))
	for i, v := range values {
		wide[i] = float64(v)
	}
	return wide
}

type (
	narrow = expr.Expr[float32]
	wide   = expr.Expr[float64]
)

func TestNoSilentFMA(t *testing.T) {
	elementwise(t, func(x ...narrow) narrow { return x[0].Mul(x[1]).Sub(x[2].Mul(x[3])) },
		[][]float32{{4097}, {4097}, {4097}, {4097}}, []float32{0})
}

func TestMulAddRoundsOnce(t *testing.T) {
	// In float64 the first sum lands on a float32 tie, and the second on a subnormal one.
	elementwise(t, func(x ...narrow) narrow { return x[0].MulAdd(x[1], x[2]) },
		[][]float32{{1 + 0x1p-12, 0x1p-75 + 0x1p-98}, {1 + 0x1p-12, 0x1p-75 - 0x1p-98}, {0x1p-80, 0x1p-127 + 0x1p-149}},
		[]float32{1 + 0x1p-11 + 0x1p-23, 0x1p-127 + 0x1p-149})
}

func TestZeroTimesAnything(t *testing.T) {
	elementwise(t, func(x ...wide) wide { return expr.Const(0.0).Mul(x[0]) },
		[][]float64{{nan, inf, -2}}, []float64{nan, nan, negativeZero})
	onEveryBackend(t, func(e engine) {
		product := expr.Of([]float64{0, 0}).MatMul(expr.Of([]float64{nan, inf, 1, 1, 1, 1}, 2, 3))
		approx.EqualSlice(e, []float64{nan, nan, 0}, eval(e, product))
	})
}

func TestAddingZeroIsKept(t *testing.T) {
	elementwise(t, func(x ...narrow) narrow { return expr.Const[float32](1).Div(x[0].AddScalar(0)) },
		[][]float32{{float32(negativeZero)}}, []float32{float32(inf)})
}

func TestInputsWithOneName(t *testing.T) {
	elementwise(t, func(x ...wide) wide { return x[0].Sub(x[1]) }, [][]float64{{1, 2}, {5, 7}}, []float64{-4, -5})
}

func TestRangeOfExp(t *testing.T) {
	elementwise(t, func(x ...wide) wide { return x[0].Exp() },
		[][]float64{{709.5, -740, 1.5e9}}, []float64{1.3549863193146328e308, 4.2e-322, inf}, approx.ULP(1))
}

func TestOutputOverInput(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	y := x.Sub(x.MulScalar(0.25))
	onEveryBackend(t, func(e engine) {
		prog := e.compile(y)
		for n := 1; n <= 67; n++ {
			data := cycle(n, 4.0, 8)
			e.run(prog, exec.In(x, data), exec.Out(y, data))
			approx.EqualSlice(e, cycle(n, 3.0, 6), data)
		}
	})
}

func TestOutputThatFeedsAnother(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	square := x.Square()
	more := square.AddScalar(10)
	onEveryBackend(t, func(e engine) {
		prog := e.compile(square, more)
		for n := 1; n <= 67; n++ {
			got := [][]float64{poison.Make[float64](n), poison.Make[float64](n)}
			e.run(prog, exec.In(x, cycle(n, 2.0, 3)), exec.Out(square, got[0]), exec.Out(more, got[1]))
			approx.EqualNested(e, [][]float64{cycle(n, 4.0, 9), cycle(n, 14.0, 19)}, got)
		}
	})
}

func TestViewsAsOperands(t *testing.T) {
	onEveryBackend(t, func(e engine) {
		top := expr.Of(count[float64](9), 3, 3).Slice(0, 0, 2)
		approx.EqualSlice(e, []float64{15, 42}, eval(e, top.Slice(1, 0, 2).MatMul(top.Slice(1, 2, 3))))

		m := expr.Of(count[float64](6), 3, 2)
		approx.EqualSlice(e, []float64{2, 12, 30}, eval(e, m.Col(0).Mul(m.Col(1)).Reshape(3, 1)))

		x := expr.Vector[float64]("x", 3)
		reversed := exec.InStrided(x, count[float64](3), 2, []int{3}, []int{-1})
		approx.EqualSlice(e, []float64{7, 5, 3}, eval(e, x.MulScalar(2).AddScalar(1), reversed))
	})
}

func TestSumDoesNotDrift(t *testing.T) {
	onEveryBackend(t, func(e engine) {
		approx.EqualSlice(e, []float32{10000}, eval(e, expr.Of(cycle[float32](100_000, 0.1)).Sum()), approx.Abs(0.01))
	})
}

func TestVarianceDoesNotCancel(t *testing.T) {
	onEveryBackend(t, func(e engine) {
		variance := func(values ...float32) float32 { return eval(e, expr.Of(values).Var())[0] }
		approx.Equal(e, 0.6666667, variance(10000, 10001, 10002))
		approx.Equal(e, 0.25, variance(1<<23, 1<<23+1)) // whose mean is no float32
		approx.Equal(e, 0, variance(cycle[float32](1000, 0.1)...))
		approx.Equal(e, float32(inf), variance(1e30, -3e30, 7e29))
	})
}

func TestNaNWins(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	top, at := x.Max(), x.ArgMax(0)
	onEveryBackend(t, func(e engine) {
		prog := e.compile(top, at)
		for n := 3; n <= 67; n++ {
			for position := range n {
				data, gotTop, gotAt := cycle(n, 1.0, 3, 5), poison.Make[float64](1), poison.Make[int](1)
				data[position] = nan
				e.run(prog, exec.In(x, data), exec.Out(top, gotTop), exec.OutIndex(at, gotAt))
				approx.Equal(e, nan, gotTop[0])
				assert.Equal(e, position, gotAt[0])
			}
		}
	})
}

func TestNoReadPastTheEnd(t *testing.T) {
	x, ones := expr.Vector[float64]("x", expr.Any), expr.Vector[float64]("ones", expr.Any)
	onEveryBackend(t, func(e engine) {
		for n := range 68 {
			for _, dot := range []wide{x.Dot(ones), x.MatMul(ones)} {
				got := eval(e, dot, exec.In(x, guard.Copy(e, guard.After, count[float64](n))), exec.In(ones, guard.Copy(e, guard.After, cycle(n, 1.0))))
				approx.EqualSlice(e, []float64{float64(n * (n + 1) / 2)}, got)
			}
		}
	})
}

func TestSoftmaxDoesNotOverflow(t *testing.T) {
	onEveryBackend(t, func(e engine) {
		rows := expr.Of([]float64{1000, 1000, -inf, -inf, -inf, -inf}, 2, 3)
		approx.EqualSlice(e, []float64{0.5, 0.5, 0, nan, nan, nan}, eval(e, rows.Softmax(-1)))
	})
}

func TestDeepGraph(t *testing.T) {
	if testing.Short() {
		t.Skip("takes seconds")
	}
	t.Parallel()
	const depth = 300_000
	x := expr.Scalar[float64]("x")
	y := x
	for range depth {
		y = y.AddScalar(1)
	}
	onEveryBackend(t, func(e engine) { approx.EqualSlice(e, []float64{depth}, eval(e, y, exec.In(x, []float64{0}))) })

	prog := engine{T: t}.compile(y)
	assert.Equal(t, 2*depth, strings.Count(viz.Graph(y).String(), "->"))
	assert.Equal(t, depth, strings.Count(viz.Plan(prog.Plan()).String(), "Add("))
}

func TestSharedProgram(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	y := x.MulScalar(2).AddScalar(1).DivScalar(2)
	onEveryBackend(t, func(e engine) {
		prog := e.compile(y)
		var group sync.WaitGroup
		for k := range 8 {
			group.Go(func() {
				for _, n := range slices.Repeat([]int{1, 67 + k, 300_000}, 3) {
					got := poison.Make[float64](n)
					assert.NoError(e, prog.Run(e.Context(), exec.In(x, cycle(n, float64(k))), exec.Out(y, got)))
					approx.EqualSlice(e, cycle(n, float64(k)+0.5), got)
				}
			})
		}
		group.Wait()
	})
}

func TestPowerIsNotARoot(t *testing.T) {
	elementwise(t, func(x ...wide) wide { return x[0].PowScalar(0.5) }, [][]float64{{negativeZero, -inf, 9}}, []float64{0, inf, 3})
}

func TestLogOfASubnormal(t *testing.T) {
	elementwise(t, func(x ...wide) wide { return x[0].Log() }, [][]float64{{5e-324}}, []float64{-744.4400719213812}, approx.ULP(1))
}

func TestReversedView(t *testing.T) {
	onEveryBackend(t, func(e engine) {
		for n := 1; n <= 67; n++ {
			want := make([]float64, n)
			for i := range want {
				want[i] = float64(2*(n-i) + 1)
			}
			approx.EqualSlice(e, want, eval(e, expr.Of(count[float64](n)).Flip(0).MulScalar(2).AddScalar(1)))
		}
	})
}

// A rare lane makes its vector start again, which must not see the first try's stores.
func TestRareLanesInPlace(t *testing.T) {
	x := expr.Vector[float64]("x", 300)
	doubled, total := x.MulScalar(2), x.Sin().Sum()
	data := cycle(300, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 1e22)
	onEveryBackend(t, func(e engine) {
		want := [][]float64{eval(e, doubled, exec.In(x, data)), eval(e, total, exec.In(x, data))}
		got := [][]float64{slices.Clone(data), {0}}
		e.run(e.compile(doubled, total), exec.In(x, got[0]), exec.Out(doubled, got[0]), exec.Out(total, got[1]))
		approx.EqualNested(e, want, got, approx.Rel(1e-13))
	})
}
