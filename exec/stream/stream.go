// Package stream runs a graph over more rows than fit in memory, a batch at a time.
//
//	x := expr.Matrix[float32]("x", expr.Any, 64)
//	z := x.Sub(x.Mean(0)).Div(x.Std(0))
//	prog, err := stream.Compile(z)
//	aggregates, err := prog.Run(ctx, stream.Source{Batches: batches, Repeatable: true}, sink)
//
// The rows are the first axis of each input whose size there is expr.Any. The results
// are those of one Run on all the rows: what is computed row by row has the same
// bits, and a reduction over the rows differs only in its rounding.
//
// An output that has rows goes to the sink, batch by batch. Run returns the others,
// such as aggregates, which are reductions over the rows. Rows that need an aggregate,
// as in x - mean(x), take another pass over the source. The manual's docs/pipelines.md
// lists what can be streamed.
//
// # How it works
//
// Compile cuts the graph into passes, each an ordinary exec.Program. In a pass, one
// goroutine reads and copies the next batch while the caller's computes on this one.
// Each batch gives a partial aggregate. Those are merged, and the finished aggregates
// are inputs of the later passes.
package stream

import (
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/internal/split"
	"github.com/swell-go/swell/expr"
)

// ErrNotStreamable is wrapped by the error for a graph that cannot run in batches, or
// not from its source. That error names the operation and the line that built it.
var ErrNotStreamable = split.ErrRefused

// Source is where the rows come from.
type Source struct {
	// Batches yields one binding for each input that has rows, all with the same number of
	// rows, which may be 0. An error ends the Run.
	//
	// It runs on a goroutine of its own, up to two batches ahead of the sink. A batch is
	// copied before yield returns, so its memory is free for the next.
	Batches iter.Seq2[[]exec.Binding, error]

	// Repeatable says that each call of Batches gives the same rows, in the same order.
	Repeatable bool
}

// Config is an exec.Config that compiles for streams. MaxMemory applies to each batch.
type Config exec.Config

// Program is a graph compiled for streams. It is safe for concurrent use.
type Program struct {
	split       *split.Split
	rows, fixed split.Intake
}

// Compile is [Config.Compile] with the defaults.
func Compile(outputs ...expr.Node) (*Program, error) { return Config{}.Compile(outputs...) }

// Compile cuts the graph that computes the outputs into passes, and compiles each.
func (c Config) Compile(outputs ...expr.Node) (*Program, error) {
	config := exec.Config(c)
	s, err := split.New(config, outputs)
	if err != nil {
		return nil, err
	}
	p := &Program{split: s}
	if p.rows, err = split.NewIntake(config, s.RowInputs); err != nil {
		return nil, err
	}
	if p.fixed, err = split.NewIntake(config, s.FixedInputs); err != nil {
		return nil, err
	}
	return p, nil
}

// Passes returns how often a Run reads its source. That is 0 if no input has rows.
func (p *Program) Passes() int {
	if p == nil || p.split == nil {
		return 0
	}
	return p.split.Passes()
}

// Run reads the source and returns the outputs that have no rows. Fixed binds the inputs
// that have none.
//
// In the last pass Run calls sink, in order and on the caller's goroutine, for each batch
// that is not empty. The Results are good until sink returns, and an error from it ends
// the Run. It may be nil if no output has rows.
//
// Run returns only once the source has, so a source that can block should watch ctx.
func (p *Program) Run(ctx context.Context, source Source, sink func(*Results) error, fixed ...exec.Binding) (*Results, error) {
	if err := p.check(ctx, source, sink); err != nil {
		return nil, err
	}
	s := p.split
	values := make([]split.Array, len(s.FixedInputs))
	if err := p.fixed.Copy(ctx, fixed, values); err != nil {
		return nil, fmt.Errorf("binding the inputs without rows: %w", err)
	}
	known := s.Start(values)
	for pass := range s.Passes() {
		if err := p.runPass(ctx, pass, known, source, sink); err != nil {
			return nil, err
		}
	}
	aggregates, err := s.Aggregates(ctx, known)
	if err != nil {
		return nil, err
	}
	return &Results{Rows: known.Rows, places: placesOf(s.AggregateOutputs), values: aggregates}, nil
}

func (p *Program) check(ctx context.Context, source Source, sink func(*Results) error) error {
	switch {
	case p == nil || p.split == nil:
		return errors.New("the Program is nil or zero: make one with Compile")
	case ctx == nil:
		return errors.New("the context is nil: pass context.Background()")
	case source.Batches == nil && p.Passes() > 0:
		return errors.New("the Source has no Batches")
	case source.Batches != nil && p.Passes() == 0:
		return errors.New("no input takes the rows of the Source: declare one with expr.Any as its first size")
	case sink == nil && len(p.split.RowOutputs) > 0:
		return fmt.Errorf("output %v has rows, but the sink is nil", p.split.RowOutputs[0])
	case p.Passes() > 1 && !source.Repeatable:
		return split.Refuse(p.split.Rereads, "the rows need its finished result, and the Source is not Repeatable")
	}
	return nil
}

func (p *Program) runPass(ctx context.Context, pass int, known *split.Known, source Source, sink func(*Results) error) error {
	s := p.split
	if err := s.Open(ctx, pass, known); err != nil {
		return err
	}
	results := &Results{places: placesOf(s.RowOutputs), values: make([]split.Array, len(s.RowOutputs))}
	var partials split.Partials
	err := p.readAhead(ctx, source, func(batch split.Batch) error {
		if pass > 0 && batch.First+batch.Rows > known.Rows {
			return fmt.Errorf("the source gave %d rows in the first pass, and more in pass %d", known.Rows, pass+1)
		}
		partial, err := s.Run(ctx, pass, known, batch, results.values)
		if err != nil {
			return fmt.Errorf("in the batch from row %d: %w", batch.First, err)
		}
		if partials.Add(partial); pass < s.Passes()-1 || sink == nil {
			return nil
		}
		results.First, results.Rows = batch.First, batch.Rows
		return sink(results)
	})
	if err != nil {
		return err
	}
	return s.Close(ctx, pass, known, partials)
}
