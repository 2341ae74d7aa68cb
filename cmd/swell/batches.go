package main

import (
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
)

const (
	tableRows   = 4096    // in a batch
	arrayValues = 1 << 18 // in a batch, so that it stays in the caches
)

// stream runs the evaluation over the tables, and the arrays of so many rows.
func (e *evaluation[T]) stream(rows int) error {
	if err := e.writer.start(e.layout()); err != nil {
		return err
	}
	var moving, resting []array
	rowSize := 1
	for _, a := range e.arrays {
		if hasRows(e.variables[a.variable]) {
			moving, rowSize = append(moving, a), rowSize+a.RowSize()
		} else {
			resting = append(resting, a)
		}
	}
	fixed := &batch[T]{values: map[string][]T{}}
	if err := load(e.job, fixed, resting, false); err != nil {
		return err
	}
	if err := e.beginPasses(e.program.Passes(), moving); err != nil {
		return err
	}
	most := max(arrayValues/rowSize, 1)
	if len(e.chains) > 0 {
		most = min(most, tableRows)
	}

	// The source is at most three batches ahead of the sink, so it never waits here.
	kept, pass := make(chan []cells, 4), 0
	batches := func(yield func([]exec.Binding, error) bool) {
		pass++
		t := newTables[T](e.job, e.keep && pass == e.program.Passes())
		b := &batch[T]{values: map[string][]T{}}
		for first := 0; ; first += b.rows {
			err := e.readBatch(t, moving, b, first, min(most, rows-first), most)
			if err != nil {
				yield(nil, err)
			}
			if err != nil || b.rows == 0 {
				return
			}
			if t.keeps {
				kept <- b.kept
			}
			if !yield(e.bind(b), nil) {
				return
			}
		}
	}
	return e.run(stream.Source{Batches: batches, Repeatable: true}, fixed, kept)
}

// readBatch refills a batch: with so many rows of the arrays, or if there are tables with what
// those give of the most.
func (e *evaluation[T]) readBatch(t *tables[T], arrays []array, b *batch[T], first, rows, most int) (err error) {
	for variable, values := range b.values {
		b.values[variable] = values[:0]
	}
	if b.rows, b.kept = rows, nil; len(e.chains) > 0 {
		if b.rows, err = t.read(b, most); err != nil {
			return err
		}
	}
	for _, a := range arrays {
		if err := readArray(e.job, a, b, first, b.rows); err != nil {
			return err
		}
	}
	return nil
}
