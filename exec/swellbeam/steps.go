package swellbeam

import (
	"context"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"

	"github.com/swell-go/swell/exec/internal/split"
)

// This file has the steps between the batches, which each handle one element.

func init() {
	beam.RegisterType(reflect.TypeFor[Row]())
	register.DoFn2x2[context.Context, []byte, []byte, error](&startFn{})
	register.DoFn6x1[context.Context, beam.EventTime, Row, func(*[]byte) bool, func([]byte), func(beam.EventTime, Row), error](&batchFn{})
	register.Combiner1[[]byte](&mergeFn{})
	register.DoFn3x2[context.Context, []byte, func(*[]byte) bool, []byte, error](&closeFn{})
	register.DoFn2x2[context.Context, []byte, Row, error](&aggregatesFn{})
	register.Iter1[[]byte]()
	register.Emitter1[[]byte]()
	register.Emitter2[beam.EventTime, Row]()
}

// startFn gives what is known in the first pass.
type startFn struct{ Shipped shipment }

func (f *startFn) ProcessElement(ctx context.Context, _ []byte) ([]byte, error) {
	p, err := f.Shipped.compile()
	if err != nil {
		return nil, err
	}
	known := p.Start(nil)
	if err := p.Open(ctx, 0, known); err != nil {
		return nil, err
	}
	return encode(known)
}

// mergeFn is the CombineFn of the partial aggregates.
type mergeFn struct{}

func (*mergeFn) MergeAccumulators(a, b []byte) ([]byte, error) {
	var all split.Partials
	for _, encoded := range [][]byte{a, b} {
		partials, err := decode[split.Partials](encoded)
		if err != nil {
			return nil, err
		}
		for _, p := range *partials {
			all.Add(p)
		}
	}
	return encode(&all)
}

// closeFn turns what was known in a pass into what is known after it.
type closeFn struct {
	Shipped shipment
	Pass    int
}

func (f *closeFn) ProcessElement(ctx context.Context, before []byte, merged func(*[]byte) bool) ([]byte, error) {
	p, known, err := f.Shipped.resume(before)
	if err != nil {
		return nil, err
	}
	partials, err := decodeSide[split.Partials](merged)
	if err != nil {
		return nil, err
	}
	if err := p.Close(ctx, f.Pass, known, *partials); err != nil {
		return nil, err
	}
	if next := f.Pass + 1; next < p.Passes() {
		if err := p.Open(ctx, next, known); err != nil {
			return nil, err
		}
	}
	return encode(known)
}

// aggregatesFn gives the outputs without rows.
type aggregatesFn struct{ Shipped shipment }

func (f *aggregatesFn) ProcessElement(ctx context.Context, after []byte) (Row, error) {
	p, known, err := f.Shipped.resume(after)
	if err != nil {
		return Row{}, err
	}
	totals, err := p.Aggregates(ctx, known)
	return Row{Values: p.name(p.AggregateOutputs, totals)}, err
}

func (s shipment) resume(encoded []byte) (*program, *split.Known, error) {
	p, err := s.compile()
	if err != nil {
		return nil, nil, err
	}
	known, err := decode[split.Known](encoded)
	return p, known, err
}
