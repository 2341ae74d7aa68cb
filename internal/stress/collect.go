package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"runtime/metrics"
	"slices"
	"time"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

const maxDelay = 2 * time.Millisecond

// delayCollections measures how long the collector waits for Runs over a gigabyte to stop.
func delayCollections() error {
	data, rows := slices.Repeat([]float64{0.5}, 1<<27), x.Reshape(-1, 1024)
	return errors.Join(
		collectDuring("x + 1", x.AddScalar(1), data),
		collectDuring("sum(erf(sin(x))**x)", x.Sin().Erf().Pow(x).Sum(), data),
		collectDuring("sin(1e30 * x)", x.MulScalar(1e30).Sin(), data),
		collectDuring("softmax", rows.Softmax(1), data),
		collectDuring("matmul", rows.MatMul(expr.Full(0.25, 1024, 64)), data),
		collectDuring("concat", expr.Concat(0, x, x.Slice(0, 0, 1)), data),
	)
}

func collectDuring(name string, y expr.Expr[float64], data []float64) error {
	prog, err := exec.Compile(y)
	if err != nil {
		return err
	}
	var result exec.Array[float64]
	run := func() error { return prog.Run(context.Background(), exec.In(x, data), exec.Into(y, &result)) }
	if err := run(); err != nil { // the first finds the memory
		return err
	}
	before, done := stops(), make(chan error, 1)
	go func() { done <- errors.Join(run(), run(), run()) }()
	for len(done) == 0 {
		runtime.GC()
		time.Sleep(time.Millisecond)
	}

	after, count, longest := stops(), uint64(0), time.Duration(0)
	for i, n := range after.Counts {
		if n > before.Counts[i] {
			count, longest = count+n-before.Counts[i], time.Duration(after.Buckets[i+1]*1e9)
		}
	}
	fmt.Printf("%5d µs at most to stop the world, in %d times, during %s over 1 GB\n", longest.Microseconds(), count, name)
	if err = <-done; err == nil && (count == 0 || longest > maxDelay) {
		err = fmt.Errorf("%s delayed a collection by %v, or saw none", name, longest)
	}
	return err
}

// stops returns the runtime's record of how long it has taken to stop all goroutines.
func stops() *metrics.Float64Histogram {
	sample := []metrics.Sample{{Name: "/sched/pauses/stopping/gc:seconds"}}
	metrics.Read(sample)
	return sample[0].Value.Float64Histogram()
}
