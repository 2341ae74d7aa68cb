package main

import (
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
)

// The size of a batch.
const (
	tableRows   = 4096
	arrayValues = 1 << 18  // so that it stays in the caches
	mostValues  = 1 << 21  // of a wide table, or of wide results: this bounds the memory
	mostText    = 16 << 20 // bytes of kept cells
)

// tableBatchRows returns how many rows of the tables to read at a time.
func (j *job) tableBatchRows() int {
	width := 1
	for _, c := range j.chains {
		if width += len(c.variables); j.keep {
			width += len(c.names)
		}
	}
	return min(tableRows, max(mostValues/width, 1))
}

// batchRows returns how many rows to stream at a time, given the arrays that have them.
func (e *evaluation[T]) batchRows(moving []array) int {
	in, out := 1, 1.0 // values in a row
	for _, a := range moving {
		in += a.RowSize()
	}
	for _, r := range e.results {
		if hasRows(r.node()) {
			size := 1.0
			for _, n := range r.shape[1:] {
				size *= float64(n)
			}
			out += size
		}
	}
	rows := max(min(arrayValues/in, int(mostValues/out)), 1)
	if len(e.chains) > 0 {
		return min(rows, e.tableBatchRows())
	}
	return rows
}

// stream runs the evaluation over the tables, and the arrays of so many rows.
func (e *evaluation[T]) stream(rows int) error {
	if err := e.writer.start(e.layout()); err != nil {
		return err
	}
	var moving, resting []array
	for _, a := range e.arrays {
		if hasRows(e.variables[a.variable]) {
			moving = append(moving, a)
		} else {
			resting = append(resting, a)
		}
	}
	fixed, err := load[T](e.job, resting, false)
	if err != nil {
		return err
	}
	if err := e.beginPasses(e.program.Passes(), moving); err != nil {
		return err
	}
	most := e.batchRows(moving)

	// The source is at most three batches ahead of the sink, so it never waits here.
	kept, pass := make(chan []cells, 4), 0
	batches := func(yield func([]exec.Binding, error) bool) {
		pass++
		t := newTables[T](e.job, e.keep && pass == e.program.Passes())
		defer t.close()
		b := newBatch[T]()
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
	if b.rows = rows; len(e.chains) > 0 {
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
