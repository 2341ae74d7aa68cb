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

// The system sometimes takes a core away for some milliseconds, from any program, and more
// often at some times than at others. So a few stops may be long, and the loads take short
// turns with plain Go loops.
const (
	maxDelay    = 2 * time.Millisecond
	maxLateRate = 0.03
	turns       = 25
	collections = 20 // in a turn
)

// load is work over a gigabyte, and how long each stop of the world took during it.
type load struct {
	name   string
	run    func() error
	delays []time.Duration
}

// delayCollections measures how long the collector waits for Runs to stop.
func delayCollections() error {
	loads, err := newLoads()
	for i := 0; i < turns*len(loads) && err == nil; i++ {
		err = loads[i%len(loads)].takeTurn()
	}
	if err != nil {
		return err
	}
	for i, l := range loads {
		if lateRate := l.report(); i > 0 && lateRate > maxLateRate {
			err = errors.Join(err, fmt.Errorf("%s delays collections", l.name))
		}
	}
	return err
}

// newLoads returns the plain loops and then the Runs, each with its memory found.
func newLoads() ([]load, error) {
	data, rows := slices.Repeat([]float64{0.5}, 1<<27), x.Reshape(-1, 1024)
	result := exec.Array[float64]{Data: slices.Repeat([]float64{0.5}, len(data)+1)}
	loads := []load{{name: "plain Go loops, for comparison", run: func() error { return plainLoops(data) }}}
	for _, y := range []struct {
		name string
		expr.Expr[float64]
	}{
		{"x + 1", x.AddScalar(1)},
		{"sum(erf(sin(x))**x)", x.Sin().Erf().Pow(x).Sum()},
		{"sin(1e30 * x)", x.MulScalar(1e30).Sin()},
		{"softmax", rows.Softmax(1)},
		{"matmul", rows.MatMul(expr.Full(0.25, 1024, 64))},
		{"concat", expr.Concat(0, x, x.Slice(0, 0, 1))},
	} {
		prog, err := exec.Compile(y.Expr)
		if err != nil {
			return nil, err
		}
		run := func() error { return prog.Run(context.Background(), exec.In(x, data), exec.Into(y.Expr, &result)) }
		if err := run(); err != nil {
			return nil, err
		}
		loads = append(loads, load{name: y.name, run: run})
	}
	return loads, nil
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

func (l *load) takeTurn() error {
	before, done := stops(), make(chan struct{})
	go func() {
		defer close(done)
		for range collections {
			runtime.GC()
			time.Sleep(time.Millisecond)
		}
	}()
	for isOver := false; !isOver; {
		if err := l.run(); err != nil {
			return err
		}
		select {
		case <-done:
			isOver = true
		default:
		}
	}

	after := stops()
	for i, n := range after.Counts { // each is rounded up to the end of its bucket
		l.delays = append(l.delays, slices.Repeat([]time.Duration{time.Duration(after.Buckets[i+1] * 1e9)}, int(n-before.Counts[i]))...)
	}
	return nil
}

// report prints the delays, and returns the share of them that were late.
func (l *load) report() float64 {
	delays := slices.Sorted(slices.Values(l.delays))
	inTime, _ := slices.BinarySearch(delays, maxDelay)
	late := len(delays) - inTime
	fmt.Printf("stopping the world takes %v in the median and %v at most, over %v in %d of %d times, during %s\n",
		delays[len(delays)/2].Round(time.Microsecond), delays[len(delays)-1].Round(time.Microsecond), maxDelay, late, len(delays), l.name)
	return float64(late) / float64(len(delays))
}

// stops returns the runtime's record of how long it has taken to stop all goroutines.
func stops() *metrics.Float64Histogram {
	sample := []metrics.Sample{{Name: "/sched/pauses/stopping/gc:seconds"}}
	metrics.Read(sample)
	return sample[0].Value.Float64Histogram()
}
