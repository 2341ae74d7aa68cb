package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"slices"
	"sync"
	"time"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// The system sometimes takes a core away for some milliseconds, from any program. So a few stops
// may be long, and plain Go loops are measured beside ours.
const (
	maxDelay    = 2 * time.Millisecond
	maxLateRate = 0.03
	collections = 100
)

// delayCollections measures how long the collector waits for Runs over a gigabyte to stop.
func delayCollections() (err error) {
	data, rows := slices.Repeat([]float64{0.5}, 1<<27), x.Reshape(-1, 1024)
	_ = collectDuring("plain Go loops, for comparison", func() error { return plainLoops(data) })
	for _, c := range []struct {
		name string
		y    expr.Expr[float64]
	}{
		{"x + 1", x.AddScalar(1)},
		{"sum(erf(sin(x))**x)", x.Sin().Erf().Pow(x).Sum()},
		{"sin(1e30 * x)", x.MulScalar(1e30).Sin()},
		{"softmax", rows.Softmax(1)},
		{"matmul", rows.MatMul(expr.Full(0.25, 1024, 64))},
		{"concat", expr.Concat(0, x, x.Slice(0, 0, 1))},
	} {
		prog, compileErr := exec.Compile(c.y)
		if compileErr != nil {
			return compileErr
		}
		var result exec.Array[float64]
		err = errors.Join(err, collectDuring(c.name, func() error {
			return prog.Run(context.Background(), exec.In(x, data), exec.Into(c.y, &result))
		}))
	}
	return err
}

func plainLoops(data []float64) error {
	var group sync.WaitGroup
	for part := range slices.Chunk(data, len(data)/runtime.GOMAXPROCS(0)+1) {
		group.Go(func() {
			for i, v := range part {
				part[i] = math.Abs(v)
			}
		})
	}
	group.Wait()
	return nil
}

func collectDuring(name string, run func() error) error {
	if err := run(); err != nil { // the first finds the memory
		return err
	}
	before, done := stops(), make(chan struct{})
	go func() {
		defer close(done)
		for range collections {
			runtime.GC()
			time.Sleep(time.Millisecond)
		}
	}()
	for isOver := false; !isOver; {
		if err := run(); err != nil {
			return err
		}
		select {
		case <-done:
			isOver = true
		default:
		}
	}

	after := stops()
	var delays []time.Duration // in order, each rounded up to the end of its bucket
	for i, n := range after.Counts {
		delays = append(delays, slices.Repeat([]time.Duration{time.Duration(after.Buckets[i+1] * 1e9)}, int(n-before.Counts[i]))...)
	}
	inTime, _ := slices.BinarySearch(delays, maxDelay)
	late := len(delays) - inTime
	fmt.Printf("stopping the world takes %v in the median and %v at most, over %v in %d of %d times, during %s\n",
		delays[len(delays)/2].Round(time.Microsecond), delays[len(delays)-1].Round(time.Microsecond), maxDelay, late, len(delays), name)
	if float64(late) > maxLateRate*float64(len(delays)) {
		return fmt.Errorf("%s delays collections", name)
	}
	return nil
}

// stops returns the runtime's record of how long it has taken to stop all goroutines.
func stops() *metrics.Float64Histogram {
	sample := []metrics.Sample{{Name: "/sched/pauses/stopping/gc:seconds"}}
	metrics.Read(sample)
	return sample[0].Value.Float64Histogram()
}
