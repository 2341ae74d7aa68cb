package swellbeam

import (
	"context"
	"fmt"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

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
	labels   []label     // of the batch so far
	inputs   [][]float64 // likewise
	partials split.Partials
}

// label is what passes from a row to its results. The event time must be kept, since Beam
// would give all the results of a batch the time of the row that completed it.
type label struct {
	key string
	at  beam.EventTime
}

func (f *batchFn) Setup() (err error) {
	f.program, err = f.Shipped.compile()
	return err
}

func (f *batchFn) StartBundle(_ func(*[]byte) bool, _ func([]byte), _ func(beam.EventTime, Row)) {
	f.bundle = bundle{inputs: make([][]float64, len(f.program.RowInputs))}
}

func (f *batchFn) ProcessElement(ctx context.Context, at beam.EventTime, row Row, known func(*[]byte) bool, _ func([]byte), emit func(beam.EventTime, Row)) (err error) {
	b := &f.bundle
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
	if b.labels = append(b.labels, label{row.Key, at}); len(b.labels) < f.Size {
		return nil
	}
	return f.compute(ctx, emit)
}

func (f *batchFn) FinishBundle(ctx context.Context, _ func(*[]byte) bool, emitPartials func([]byte), emit func(beam.EventTime, Row)) error {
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
func (f *batchFn) compute(ctx context.Context, emit func(beam.EventTime, Row)) error {
	p, b := f.program, &f.bundle
	batch := split.Batch{Rows: len(b.labels)}
	if batch.Rows == 0 {
		return nil
	}
	for i, input := range p.RowInputs {
		batch.Inputs, b.inputs[i] = append(batch.Inputs, split.FromFloats(input.Type, b.inputs[i])), b.inputs[i][:0]
	}
	results := make([]split.Array, len(p.RowOutputs))
	partial, err := p.Run(ctx, f.Pass, b.known, batch, results)
	if err != nil {
		return fmt.Errorf("in the batch from row %q: %w", b.labels[0].key, err)
	}
	if b.partials.Add(partial); f.Pass == p.Passes()-1 && len(results) > 0 {
		emitRows(b.labels, p.name(p.RowOutputs, results), emit)
	}
	b.labels = b.labels[:0]
	return nil
}

func emitRows(labels []label, outputs map[string][]float64, emit func(beam.EventTime, Row)) {
	for i, label := range labels {
		row := Row{label.key, map[string][]float64{}}
		for name, values := range outputs {
			size := len(values) / len(labels)
			row.Values[name] = values[i*size:][:size:size]
		}
		emit(label.at, row)
	}
}
