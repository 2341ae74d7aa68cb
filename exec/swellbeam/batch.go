package swellbeam

import (
	"context"
	"errors"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/window"

	"github.com/swell-go/swell/exec/internal/split"
)

// batchFn runs one pass. It gathers the rows of a bundle into batches, and emits one
// partial for the bundle.
type batchFn struct {
	Shipped    shipment
	Pass, Size int

	program *program
	bundle  bundle
}

type bundle struct {
	known    *split.Known
	keys     []string
	inputs   [][]float64 // of the batch so far
	partials split.Partials
}

func (f *batchFn) Setup() (err error) {
	f.program, err = f.Shipped.compile()
	return err
}

func (f *batchFn) StartBundle(_ func(*[]byte) bool, _ func([]byte), _ func(Row)) {
	f.bundle = bundle{inputs: make([][]float64, len(f.program.RowInputs))}
}

func (f *batchFn) ProcessElement(ctx context.Context, w beam.Window, row Row, known func(*[]byte) bool, _ func([]byte), emit func(Row)) (err error) {
	b := &f.bundle
	if !w.Equals(window.GlobalWindow{}) {
		return errors.New("swellbeam takes rows in the global window only")
	}
	if b.known == nil {
		if b.known, err = decodeSide[split.Known](known); err != nil {
			return err
		}
	}
	if b.known.Slots == nil && f.Pass > 0 {
		return nil // the pass before has failed the job, and Prism has not stopped yet
	}
	for i, input := range f.program.RowInputs {
		values, size := row.Values[input.Name], input.Shape[1:].Elements().N
		if len(values) != size {
			return fmt.Errorf("row %q has %d values for input %v, which takes %d", row.Key, len(values), input, size)
		}
		b.inputs[i] = append(b.inputs[i], values...)
	}
	if b.keys = append(b.keys, row.Key); len(b.keys) < f.Size {
		return nil
	}
	return f.compute(ctx, emit)
}

func (f *batchFn) FinishBundle(ctx context.Context, _ func(*[]byte) bool, emitPartials func([]byte), emit func(Row)) error {
	if err := f.compute(ctx, emit); err != nil || len(f.bundle.partials) == 0 {
		return err
	}
	encoded, err := encode(&f.bundle.partials)
	if err == nil {
		emitPartials(encoded)
	}
	return err
}

// compute runs the rows that have been gathered.
func (f *batchFn) compute(ctx context.Context, emit func(Row)) error {
	p, b := f.program, &f.bundle
	batch := split.Batch{Rows: len(b.keys)}
	if batch.Rows == 0 {
		return nil
	}
	for i, input := range p.RowInputs {
		batch.Inputs, b.inputs[i] = append(batch.Inputs, split.FromFloats(input.Type, b.inputs[i])), b.inputs[i][:0]
	}
	results := make([]split.Array, len(p.RowOutputs))
	partial, err := p.Run(ctx, f.Pass, b.known, batch, results)
	if err != nil {
		return fmt.Errorf("in the batch from row %q: %w", b.keys[0], err)
	}
	if b.partials.Add(partial); f.Pass == p.Passes()-1 && len(results) > 0 {
		emitRows(b.keys, p.name(p.RowOutputs, results), emit)
	}
	b.keys = b.keys[:0]
	return nil
}

func emitRows(keys []string, outputs map[string][]float64, emit func(Row)) {
	for i, key := range keys {
		row := Row{key, map[string][]float64{}}
		for name, values := range outputs {
			size := len(values) / len(keys)
			row.Values[name] = values[i*size:][:size:size]
		}
		emit(row)
	}
}
