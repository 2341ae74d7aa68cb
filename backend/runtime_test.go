package backend_test

import (
	"io"
	"runtime"
	"runtime/pprof"
	"runtime/trace"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

// Signals from the profiler and the collector land inside generated code, while the
// tracer walks stacks and dropped programs are unmapped.
func TestGeneratedCodeSurvivesTheRuntime(t *testing.T) {
	if pprof.StartCPUProfile(io.Discard) == nil { // unless the test itself is being profiled
		defer pprof.StopCPUProfile()
	}
	if trace.Start(io.Discard) == nil {
		defer trace.Stop()
	}
	const size, collections = 1 << 15, 150
	var collected atomic.Int32
	var group sync.WaitGroup
	group.Go(func() {
		for ; collected.Load() < collections; collected.Add(1) {
			runtime.GC()
		}
	})
	for _, b := range backend.Available() {
		group.Go(func() {
			x := expr.Vector[float64]("x", size)
			for round := 0; round < 3 || collected.Load() < collections; round++ {
				y := x.AddScalar(float64(round)).Sin().Softmax(0)
				prog, err := exec.Config{Backend: b}.Compile(y)
				if !assert.NoError(t, err) {
					return
				}
				for range 8 {
					got := poison.Make[float64](size)
					assert.NoError(t, prog.Run(t.Context(), exec.In(x, make([]float64, size)), exec.Out(y, got)))
					assert.Equal(t, [2]float64{1.0 / size, 1.0 / size}, [2]float64{slices.Min(got), slices.Max(got)})
				}
			}
		})
	}
	group.Wait()
}
