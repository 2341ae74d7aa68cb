package exec_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// timeRuns times a steady Run.
func timeRuns(b *testing.B, config exec.Config, outputs []expr.Node, bindings ...exec.Binding) {
	b.Helper()
	prog, err := config.Compile(outputs...)
	require.NoError(b, err)
	ctx := context.Background()
	require.NoError(b, prog.Run(ctx, bindings...))
	b.ReportAllocs()
	for b.Loop() {
		err = prog.Run(ctx, bindings...)
	}
	require.NoError(b, err)
}

// The fixed cost of a Run, with five bindings.
func BenchmarkSmallRun(b *testing.B) {
	const n = 16
	y := expr.Const[float32](1)
	var bindings []exec.Binding
	for range 4 {
		x := expr.Vector[float32]("x", expr.Any)
		y, bindings = y.Mul(x), append(bindings, exec.In(x, count[float32](n)))
	}
	timeRuns(b, exec.Config{}, expr.Nodes(y), append(bindings, exec.Out(y, make([]float32, n)))...)
}

// layouts runs f on a matrix of about 2^18 elements in each awkward form.
func layouts(b *testing.B, f func(x narrow) narrow) {
	b.Helper()
	const n = 1 << 18
	data := naive.Make([]int{2 * n}, func(i []int) float32 { return float32(i[0]%97) / 97 }).Data
	run := func(name string, y narrow, in exec.Binding) {
		b.Run(name, func(b *testing.B) {
			timeRuns(b, exec.Config{Threads: 1}, expr.Nodes(y), in, exec.Into(y, new(exec.Array[float32])))
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/element")
		})
	}
	for _, cols := range []int{2, 3, 4, 7, 10, 15, 16, 17, 40, 512, n} {
		x := expr.Matrix[float32]("x", expr.Any, cols)
		run(fmt.Sprint("rows of ", cols), f(x), exec.In(x, data[:n/cols*cols]))
	}
	x := expr.Matrix[float32]("x", expr.Any, expr.Any)
	run("rows of 3 known at Run", f(x), exec.In(x, data[:n/3*3], n/3, 3))
	square := exec.In(x, data[:n], 512, 512)
	run("transposed", f(x.T()), square)
	run("reversed", f(x.Flip(1)), square)
	run("every other", f(x.Step(1, 2)), exec.In(x, data, 512, 1024))
	run("sliced", f(x.Slice(1, 1, 513)), exec.In(x, data, 512, 1024))
	run("column-major", f(x), exec.InStrided(x, data, 0, []int{512, 512}, []int{1, 512}))
}

func BenchmarkScale(b *testing.B)      { layouts(b, func(x narrow) narrow { return x.Mul(x.Row(0)) }) }
func BenchmarkRowSums(b *testing.B)    { layouts(b, func(x narrow) narrow { return x.Sum(1) }) }
func BenchmarkColumnSums(b *testing.B) { layouts(b, func(x narrow) narrow { return x.Sum(0) }) }
func BenchmarkSoftmax(b *testing.B)    { layouts(b, func(x narrow) narrow { return x.Softmax(1) }) }

// Compute-bound work on one thread and on two, in turns. The speed-up is the
// median over the turns.
func BenchmarkTwoThreads(b *testing.B) {
	x := expr.Vector[float64]("x", expr.Any)
	light, heavy := x.Neg().Exp().AddScalar(1).Log(), x.Sin().Erf().Pow(x)
	for _, c := range []struct {
		name string
		y    wide
		n    int
	}{{"light", light, 16}, {"light", light, 4096}, {"light", light, 65536}, {"light", light, 262144}, {"heavy", heavy, 262144}} {
		b.Run(fmt.Sprint(c.name, "/", c.n), func(b *testing.B) {
			y, n := c.y, c.n
			bindings := []exec.Binding{exec.In(x, cycle(n, 0.5, 1.5)), exec.Out(y, make([]float64, n))}
			var progs [2]*exec.Program
			for i := range progs {
				var err error
				progs[i], err = exec.Config{Threads: i + 1}.Compile(y)
				require.NoError(b, err)
			}
			var speedUps []float64
			for b.Loop() {
				var took [2]time.Duration
				for i, prog := range progs {
					start := time.Now()
					for range 10 + (1<<20)/(n+100) {
						if err := prog.Run(context.Background(), bindings...); err != nil {
							b.Fatal(err)
						}
					}
					took[i] = time.Since(start)
				}
				speedUps = append(speedUps, float64(took[0])/float64(took[1]))
			}
			slices.Sort(speedUps)
			b.ReportMetric(speedUps[len(speedUps)/2], "speed-up")
		})
	}
}

func BenchmarkSlowPath(b *testing.B) {
	const rows, cols = 256, 1024
	x := expr.Matrix[float32]("x", rows, cols)
	withOne := func(odd float32) []float32 { return append(cycle[float32](cols-1, 1), odd) }
	for name, c := range map[string]struct {
		y       expr.Expr[float32]
		slowRow []float32
	}{
		"Sum": {x.Sum(1), withOne(float32(nan))}, "Mean": {x.Mean(1), withOne(float32(nan))},
		"Norm": {x.Norm(1), make([]float32, cols)}, "Prod": {x.Prod(1), withOne(0)},
	} {
		for path, row := range map[string][]float32{"ordinary": withOne(1), "slow": c.slowRow} {
			b.Run(name+"/"+path, func(b *testing.B) {
				timeRuns(b, exec.Config{Threads: 1}, expr.Nodes(c.y), exec.In(x, cycle(rows*cols, row...)), exec.Out(c.y, make([]float32, rows)))
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/(rows*cols), "ns/element")
			})
		}
	}
}
