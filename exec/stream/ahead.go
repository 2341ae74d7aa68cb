package stream

import (
	"context"
	"errors"
	"fmt"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/internal/split"
)

// readAhead calls use for each batch that has rows, while another goroutine reads the next.
// This is double buffering: two sets of arrays go back and forth between the goroutines.
func (p *Program) readAhead(ctx context.Context, source Source, use func(split.Batch) error) error {
	ctx, cancel := context.WithCancel(ctx)
	full, empty := make(chan split.Batch, 2), make(chan []split.Array, 2)
	for range cap(empty) {
		empty <- make([]split.Array, len(p.split.RowInputs))
	}
	readErr, rethrow := errors.New("the source ended its goroutine"), func() {}
	go func() {
		defer close(full)
		defer func() {
			if cause := recover(); cause != nil {
				rethrow = func() { panic(cause) } // on the caller's goroutine, where it can be recovered
			}
		}()
		readErr = p.read(ctx, source, empty, full)
	}()
	defer func() {
		cancel()
		for range full { // until the reader has ended
		}
		rethrow()
	}()

	for batch := range full {
		if err := use(batch); err != nil {
			return err
		}
		empty <- batch.Inputs
	}
	return readErr
}

func (p *Program) read(ctx context.Context, source Source, empty chan []split.Array, full chan<- split.Batch) error {
	var batch split.Batch
	for bindings, err := range source.Batches {
		if err != nil {
			return err
		}
		select {
		case batch.Inputs = <-empty:
		case <-ctx.Done():
			return ctx.Err()
		}
		if batch.Rows, err = p.copyRows(ctx, bindings, batch.Inputs); err != nil {
			return fmt.Errorf("in the batch from row %d: %w", batch.First, err)
		}
		if batch.Rows == 0 {
			empty <- batch.Inputs
		} else {
			full <- batch
		}
		batch.First += batch.Rows
	}
	return ctx.Err() // a cancelled source may stop without an error of its own
}

func (p *Program) copyRows(ctx context.Context, bindings []exec.Binding, arrays []split.Array) (rows int, err error) {
	if err := p.rows.Copy(ctx, bindings, arrays); err != nil {
		return 0, err
	}
	rows, inputs := arrays[0].Rows(), p.split.RowInputs
	for i := range arrays {
		if other := arrays[i].Rows(); other != rows {
			return 0, fmt.Errorf("input %v has %d rows, but input %v has %d", inputs[0], rows, inputs[i], other)
		}
	}
	return rows, nil
}
