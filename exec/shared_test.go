package exec_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

// A Run that repeats the last one's bindings takes a short path, which must still read the data anew.
func TestRepeatedBindingsSeeNewData(t *testing.T) {
	x := expr.Matrix[float64]("x", expr.Any, 20)
	y := x.Sub(x.Min(1).Unsqueeze(1)).Add(x.Max(0)).Sum()
	onEveryBackend(t, func(e engine) {
		prog, got := e.compile(y), []float64{0}
		buffers := [][]float64{make([]float64, 40), make([]float64, 40), make([]float64, 20)}
		for round, which := range []int{0, 0, 0, 1, 1, 0, 2, 2, 1} {
			data := buffers[which]
			copy(data, cycle(len(data), float64(round)))
			e.run(prog, exec.In(x, data), exec.Out(y, got))
			approx.Equal(e, float64(round*len(data)), got[0])
		}
	})
}

// A Run is cancelled at any point or at none, and neither may spoil another.
func TestManyGoroutinesSharePrograms(t *testing.T) {
	const goroutines, cols = 64, 16
	x := expr.Matrix[float64]("x", expr.Any, cols)
	outputs := []wide{ // each is x, if its elements are all the same
		x.MulScalar(2).Sub(x),
		x.Softmax(1).Mul(x.Sum(1).Unsqueeze(1)),
		x.Sub(x.Mean(0)).Add(x.Max()),
		x.MatMul(expr.Full(1.0/cols, cols, cols)).Relu(),
	}
	onEveryBackend(t, func(e engine) {
		var programs []*exec.Program
		for i, y := range outputs {
			e.Threads = 1 + i
			programs = append(programs, e.compile(y))
		}
		var group sync.WaitGroup
		var cancelled, finished atomic.Int32
		for k := range goroutines {
			group.Go(func() {
				random := rand.New(rand.NewPCG(3, uint64(k)))
				for round := range 6 {
					i, size := random.IntN(len(programs)), cols<<random.IntN(13)
					ctx, data, got := &countdown{Context: e.Context()}, cycle(size, float64(k)), poison.Make[float64](size)
					ctx.left.Store([]int64{random.Int64N(8), 1 << 40}[round%2])
					switch err := programs[i].Run(ctx, exec.In(x, data), exec.Out(outputs[i], got)); {
					case errors.Is(err, context.Canceled) && round%2 == 0:
						cancelled.Add(1)
					case assert.NoError(e, err):
						assert.True(e, slices.Equal(data, got), "program %d on goroutine %d", i, k)
						finished.Add(1)
					}
				}
			})
		}
		group.Wait()
		assert.Positive(e, cancelled.Load())
		assert.GreaterOrEqual(e, int(finished.Load()), 3*goroutines)
	})
}
