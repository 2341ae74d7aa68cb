package split

import (
	"context"
	"fmt"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/internal/graph"
)

// Known is all that a pass needs beside its batches.
type Known struct {
	Rows  int // in all, once the first pass is over
	Slots []Array
}

// Batch is some rows of each of the RowInputs.
type Batch struct {
	First, Rows int
	Inputs      []Array
}

// Start returns what is known before the first pass: the values of the FixedInputs.
func (s *Split) Start(fixed []Array) *Known {
	known := &Known{Slots: make([]Array, len(s.slots))}
	for i, input := range s.FixedInputs {
		known.Slots[s.slots[s.facts[input].node]] = fixed[i]
	}
	return known
}

// Open does the work of a pass that is the same for every batch.
func (s *Split) Open(ctx context.Context, pass int, known *Known) error {
	p := s.passes[pass]
	values := make([]Array, len(p.hoisted))
	err := s.run(ctx, p.open, known, Batch{}, values)
	for i, slot := range p.hoisted {
		known.Slots[slot] = values[i]
	}
	return err
}

// Run computes one batch. In the last pass it leaves the RowOutputs in rows, whose
// memory it reuses.
func (s *Split) Run(ctx context.Context, pass int, known *Known, batch Batch, rows []Array) (Partial, error) {
	p := s.passes[pass]
	results, parts := make([]Array, len(p.each.outputs)), len(p.each.outputs)
	if pass == len(s.passes)-1 {
		parts -= len(s.RowOutputs)
	}
	copy(results[parts:], rows)
	if err := s.run(ctx, p.each, known, batch, results); err != nil {
		return Partial{}, err
	}
	copy(rows, results[parts:])
	partial := Partial{Rows: batch.Rows, Batches: 1}
	for _, t := range p.aggregates {
		sum := PartialAggregate{Op: t.op}
		for range t.parts {
			sum.Parts, results = append(sum.Parts, results[0].Float64.Data), results[1:]
		}
		partial.Aggregates = append(partial.Aggregates, sum)
	}
	return partial, nil
}

// Close ends a pass, and makes its aggregates known. It uses up the partials.
func (s *Split) Close(ctx context.Context, pass int, known *Known, partials Partials) (err error) {
	all := partials.merged()
	if pass > 0 && all.Rows != known.Rows {
		return fmt.Errorf("the source gave %d rows in the first pass, and %d in pass %d", known.Rows, all.Rows, pass+1)
	}
	if err := s.count(known, all.Rows); err != nil {
		return err
	}
	if all.Rows == 0 { // a batch of no rows gives what each aggregate is then
		if all, err = s.Run(ctx, pass, known, Batch{Inputs: make([]Array, len(s.RowInputs))}, nil); err != nil {
			return err
		}
	}
	for i, t := range s.passes[pass].aggregates {
		for part, slot := range t.slots {
			known.Slots[slot].Float64.Data = all.Aggregates[i].Parts[part]
		}
	}
	return nil
}

// count records the number of rows, and tests the conditions on it.
func (s *Split) count(known *Known, rows int) error {
	if known.Rows = rows; rows > graph.MaxElements {
		return fmt.Errorf("a stream cannot have more than %d rows", graph.MaxElements)
	}
	for _, c := range s.checks {
		if err := c.Relation.Test(sizeFor(c.A, rows), sizeFor(c.B, rows)); err != nil {
			return &graph.Error{Site: c.node.Site, What: c.node.Describe(), Cause: err}
		}
	}
	for input, size := range s.counts {
		known.Slots[s.slots[input]].Float64.Data = []float64{float64(sizeFor(size, rows))}
	}
	return nil
}

func sizeFor(size graph.Size, rows int) int {
	switch {
	case size.Sym == nil:
		return size.N
	case size.Sym.Formula == graph.Free:
		return rows
	}
	return size.Sym.Formula.Eval(sizeFor(size.Sym.A, rows), sizeFor(size.Sym.B, rows))
}

// Aggregates returns the AggregateOutputs, after the last pass.
func (s *Split) Aggregates(ctx context.Context, known *Known) ([]Array, error) {
	results := make([]Array, len(s.AggregateOutputs))
	return results, s.run(ctx, s.finish, known, Batch{}, results)
}

func (s *Split) run(ctx context.Context, u *unit, known *Known, batch Batch, results []Array) error {
	bindings := make([]exec.Binding, 0, len(u.inputs)+len(u.outputs))
	for _, input := range u.inputs {
		var value Array
		if slot, ok := s.slots[input]; ok {
			value = known.Slots[slot]
		} else if column, ok := s.columns[input]; ok {
			value = batch.Inputs[column]
		} else {
			value = FromFloats(dtype.Float64, []float64{float64(batch.First)})
		}
		bindings = append(bindings, value.in(input, batch.Rows))
	}
	return u.run(ctx, bindings, batch.Rows, results)
}
