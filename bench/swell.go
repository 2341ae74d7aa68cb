package main

import (
	"context"
	"fmt"
	"time"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/bench/internal/wire"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// A graph is a formula of either element type.
type graph interface {
	compile(ctx context.Context, config exec.Config, m wire.Memory, job wire.Job) (runner, error)
}

type formula[T dtype.Float] struct {
	build     func(in ...expr.Expr[T]) expr.Expr[T]
	pair      func(x expr.Expr[T]) (_, _ expr.Expr[T]) // instead of build: each fills half of the output
	constants int                                      // how many of the last arrays are constants of the graph
}

func (f formula[T]) compile(ctx context.Context, config exec.Config, m wire.Memory, job wire.Job) (runner, error) {
	out, in := wire.View[T](m, job)
	var bindings []exec.Binding
	operands := make([]expr.Expr[T], len(in))
	for i, a := range in {
		if i >= len(in)-f.constants {
			operands[i] = expr.Of(a.Data, a.Shape...)
			continue
		}
		operands[i] = expr.Input[T](fmt.Sprint("in", i), a.Shape...)
		bindings = append(bindings, exec.In(operands[i], a.Data))
	}
	var results []expr.Node
	if f.pair != nil {
		first, second := f.pair(operands[0])
		half := len(out.Data) / 2
		results, bindings = append(results, first, second), append(bindings, exec.Out(first, out.Data[:half]), exec.Out(second, out.Data[half:]))
	} else {
		y := f.build(operands...)
		results, bindings = append(results, y), append(bindings, exec.Out(y, out.Data))
	}
	program, err := config.Compile(results...)
	if err != nil {
		return nil, err
	}
	return func(count int) (time.Duration, error) {
		start := time.Now()
		for range count {
			if err := program.Run(ctx, bindings...); err != nil {
				return 0, err
			}
		}
		return time.Since(start), nil
	}, nil
}

// prepare compiles our side of a job in both modes.
func prepare(ctx context.Context, m wire.Memory, job wire.Job, threads int) (run modes[runner], err error) {
	g, ok := graphs[job.Name]
	if !ok {
		return run, fmt.Errorf("no graph for the workload %s", job.Name)
	}
	if run.exact, err = g.compile(ctx, exec.Config{Threads: threads}, m, job); err != nil {
		return run, err
	}
	run.relaxed, err = g.compile(ctx, exec.Config{Threads: threads, Relaxed: true}, m, job)
	return run, err
}

// compileTimes returns the seconds that each of many compilations of chain took.
// Each has a constant of its own, so that none finds its code in a cache.
func compileTimes(threads int) ([]float64, error) {
	in := make([]array, 4)
	for i := range in {
		in[i] = expr.Input[float32](fmt.Sprint("in", i), lengths[0])
	}
	seconds := make([]float64, 101)
	for i := range seconds {
		y := chain(4.5 + float32(i))(in...)
		start := time.Now()
		if _, err := (exec.Config{Threads: threads}).Compile(y); err != nil {
			return nil, fmt.Errorf("compiling chain: %w", err)
		}
		seconds[i] = time.Since(start).Seconds()
	}
	return seconds, nil
}

func backendName() string { return backend.Default().Name() }
