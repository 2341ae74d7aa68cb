package exec_test

import (
	"context"
	"math"
	"runtime"
	"sync/atomic"
	"testing"
	"time"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

func TestSteadyRunDoesNotAllocate(t *testing.T) {
	x, w := expr.Matrix[float32]("x", expr.Any, 16), expr.Of(count[float32](16*16), 16, 16)
	y := x.Sub(x.Mean(0)).MatMul(w).Softmax(-1)
	best := y.ArgMax(1)
	data, indexes, ctx := count[float32](16*4096), poison.Make[int](4096), t.Context()
	onEveryBackend(t, func(e engine) {
		for _, e.Threads = range []int{1, 3} {
			prog := e.compile(y, best)
			var result exec.Array[float32]
			var err error
			allocations := testing.AllocsPerRun(10, func() {
				for _, rows := range [...]int{4096, 1, 77} {
					in := exec.InStrided(x, data, 0, []int{rows, 16}, []int{1, rows})
					err = prog.Run(ctx, in, exec.Into(y, &result), exec.OutIndex(best, indexes[:rows]))
				}
			})
			require.NoError(e, err)
			assert.Zero(e, allocations, "on %d threads", e.Threads)
		}
	})
}

// countdown is a context that is cancelled after it has been asked so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// These would run for hours if a cancellation went unseen.
func TestCancellation(t *testing.T) {
	if math.MaxInt == math.MaxInt32 {
		t.Skip("needs arrays of more than 2^31 elements")
	}
	x := expr.Input[float32]("x", 64, expr.Any)
	endless := exec.InStrided(x, []float32{1}, 0, []int{64, math.MaxInt >> 20}, []int{0, 0})
	onEveryBackend(t, func(e engine) {
		for _, y := range []narrow{x.Exp().Sum(), x.Max(1), x.MatMul(x.T())} {
			ctx := &countdown{Context: e.Context()}
			ctx.left.Store(50)
			require.ErrorIs(e, e.compile(y).Run(ctx, endless, exec.Into(y, new(exec.Array[float32]))), context.Canceled)
		}
	})
}

func TestCancelledRunWritesNothing(t *testing.T) {
	y, got := expr.Const(1.0).Exp(), []float64{7}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	require.ErrorIs(t, engine{T: t}.compile(y).Run(ctx, exec.Out(y, got)), context.Canceled)
	approx.Equal(t, 7, got[0])
}

func TestMaxMemory(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	outer := x.Unsqueeze(1).Mul(x)
	run := func(config exec.Config, y wide, n int) error {
		var result exec.Array[float64]
		return engine{t, config}.compile(y).Run(t.Context(), exec.InStrided(x, []float64{1}, 0, []int{n}, []int{0}), exec.Into(y, &result))
	}
	small := exec.Config{MaxMemory: 1 << 20}
	require.NoError(t, run(small, outer.Sum(), 1000), "fused, it needs no room for the product")
	require.ErrorContains(t, run(small, outer, 1000), "the limit is 1048576")
	small.NoFusion = true
	require.ErrorContains(t, run(small, outer.Sum(), 1000), "the limit is 1048576")

	largest := int(math.Sqrt(math.MaxInt >> 4))
	require.ErrorContains(t, run(exec.Config{}, outer, largest), "bytes of memory")
	require.ErrorContains(t, run(exec.Config{MaxMemory: math.MaxInt64}, outer, largest), "bytes of memory")
	require.ErrorContains(t, run(exec.Config{}, outer.Sum(), math.MaxInt>>8), "cannot have more than")
}

func TestProgramKeepsNothingOfARun(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	y, e := x.Exp().Sum(), engine{t, exec.Config{Threads: 4}}
	prog, before := e.compile(y), runtime.NumGoroutine()
	data := make([]float64, 1<<20)
	input := weak.Make(&data[0])
	e.run(prog, exec.In(x, data), exec.Out(y, make([]float64, 1)))

	for deadline := time.Now().Add(time.Minute); input.Value() != nil || runtime.NumGoroutine() > before; runtime.GC() {
		require.True(t, time.Now().Before(deadline), "the input is still held, or a goroutine is still running")
	}
	runtime.KeepAlive(prog)
}

func TestRunsRepeat(t *testing.T) {
	const rows, cols = 700, 301
	x := expr.Matrix[float32]("x", expr.Any, cols)
	data := naive.Make([]int{rows * cols}, func(i []int) float32 { return float32(math.Sin(float64(i[0]))) }).Data
	onEveryBackend(t, func(e engine) {
		for _, y := range []narrow{x.Exp().Sum(), x.Var(0), x.Softmax(1), x.Softmax(0), x.T().MatMul(x.Slice(1, 0, 9))} {
			e.Threads = 1
			want := eval(e, y, exec.In(x, data))
			for _, e.Threads = range []int{2, 7} {
				shifted := append(make([]float32, e.Threads, len(data)+8), data...)[e.Threads:]
				approx.EqualSlice(e, want, eval(e, y, exec.In(x, shifted)))
			}
		}
	})
}

func TestEmptyReductions(t *testing.T) {
	x := expr.Of([]float64{}, 2, 0)
	onEveryBackend(t, func(e engine) {
		approx.EqualSlice(e, []float64{0}, eval(e, x.Sum()))
		approx.EqualSlice(e, []float64{0, 0}, eval(e, x.T().Sum(0)))
		approx.EqualSlice(e, []float64{nan, nan}, eval(e, x.Mean(1)))
		approx.EqualSlice(e, []float64{nan, nan}, eval(e, x.Var(1)))
		approx.EqualSlice(e, []float64{0, 0, 0, 0}, eval(e, x.MatMul(x.T())))
		assert.Empty(e, eval(e, x.Softmax(1)))
		assert.Empty(e, eval(e, x.Max(0)))
	})
}

func TestIndexIsExactPastFloat32(t *testing.T) {
	if testing.Short() {
		t.Skip("takes 64 MB")
	}
	data := make([]float32, 1<<24+3)
	data[1<<24+1] = 1
	best, got := expr.Of(data).ArgMax(0), []int{0}
	onEveryBackend(t, func(e engine) {
		e.run(e.compile(best), exec.OutIndex(best, got))
		assert.Equal(e, 1<<24+1, got[0])
	})
}

// A loop with more live values than registers, and more operands than there are
// registers for their addresses.
func TestCrowdedLoop(t *testing.T) {
	const width, n = 40, 67
	var terms []wide
	var bindings []exec.Binding
	for k := range width / 2 {
		x := expr.Vector[float64]("x", n)
		terms, bindings = append(terms, x.AddScalar(float64(k)), x.Neg()), append(bindings, exec.In(x, count[float64](n)))
	}
	limit := expr.Const(30.0)
	y, want := expr.Const(0.0), make([]float64, n)
	for round := range 2 { // the first makes every term and mask, and the second needs them again
		for k, term := range terms {
			y = expr.Where(term.Less(limit), y.Add(term), y.AddScalar(float64(round)))
			for i := range want {
				v := []float64{float64(i + 1 + k/2), -float64(i + 1)}[k%2]
				if v >= 30 {
					v = float64(round)
				}
				want[i] += v
			}
		}
	}
	onEveryBackend(t, func(e engine) { approx.EqualSlice(e, want, eval(e, y, bindings...)) })
}
