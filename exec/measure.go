package exec

import (
	"errors"
	"fmt"
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// measure infers every symbolic size from the bindings, and checks that each binding's
// elements lie inside its slice. Kernels have no bounds checks of their own.
func (r *run) measure() error {
	r.fitted = false
	if err := r.measureInputs(); err != nil {
		return err
	}
	for i := len(r.schedule.Inputs); i < r.bindable; i++ {
		p := &r.states[i]
		p.layout = schedule.RowMajor(r.port(i).Shape, r.env.Sizes)
		length := p.layout.Elements()
		if p.kind == out && p.length != length {
			return fmt.Errorf("%s has %d elements, in shape %s, but its slice has %d",
				r.describe(i), length, formatInts(p.layout.Shape, p.layout.Rank), p.length)
		}
		low, high, size := 0, length, r.schedule.Buffers[i].Type.Size()
		if p.irregular = false; p.kind == outStrided {
			var err error
			if low, high, err = p.checkOutputStrides(); err != nil {
				return fmt.Errorf("%s has shape %s: %w", r.describe(i), formatInts(p.layout.Shape, p.layout.Rank), err)
			}
		}
		p.low, p.high = low*size, high*size
	}
	r.measured = true
	return nil
}

func (r *run) measureInputs() error {
	for i, input := range r.schedule.Inputs {
		p := &r.states[i]
		if !r.isBound(i) {
			if slices.ContainsFunc(input.Shape, isAny) {
				return r.unbound(i)
			}
			continue
		}
		if err := p.measureInput(input.Shape, r.schedule.Buffers[i].Type.Size()); err != nil {
			return fmt.Errorf("%s: %w", r.describe(i), err)
		}
		for a, size := range input.Shape {
			if isAny(size) {
				r.env.Sizes[size.Sym.ID] = p.layout.Shape[a]
			}
		}
	}
	return r.schedule.Measure(r.env.Sizes)
}

func (r *run) unbound(i int) error { return fmt.Errorf("%s has no binding", r.describe(i)) }

func isAny(size graph.Size) bool { return size.Sym != nil }

// formatInts takes an array by value. An error must not point into a Run's state, which the
// next Run reuses.
func formatInts(ints [graph.MaxRank]int, n int) string { return graph.FormatInts(ints[:n]) }

func (p *port) measureInput(declared graph.Shape, elementSize int) error {
	p.layout, p.irregular = schedule.Layout{Rank: len(declared)}, false
	find := p.inferShape
	if p.hasLayout() {
		find = p.checkShape
	}
	if err := find(declared); err != nil {
		return err
	}
	low, high := 0, p.length
	if p.kind == inStrided {
		var err error
		if low, high, err = p.checkStrides(); err != nil {
			return err
		}
	} else if p.layout.Pack(); p.layout.Elements() != p.length {
		return fmt.Errorf("its slice has %d elements, which is not what shape %s takes",
			p.length, formatInts(p.layout.Shape, p.layout.Rank))
	}
	p.low, p.high = low*elementSize, high*elementSize
	return nil
}

// inferShape finds the shape of an input that was bound without one. A single Any follows
// from the length of the slice.
func (p *port) inferShape(declared graph.Shape) error {
	open, known := -1, 1
	for a, size := range declared {
		switch {
		case !isAny(size):
			p.layout.Shape[a], known = size.N, known*size.N
		case open >= 0:
			return errOpenShape
		default:
			open = a
		}
	}
	switch {
	case open < 0:
	case known == 0:
		return errOpenShape
	case p.length%known != 0:
		return fmt.Errorf("its slice has %d elements, which is not a multiple of %d", p.length, known)
	default:
		p.layout.Shape[open] = p.length / known
	}
	return nil
}

var errOpenShape = errors.New("the length leaves its shape open: give the shape to In")

func (p *port) checkShape(declared graph.Shape) error {
	if p.rank != len(declared) {
		return fmt.Errorf("it is bound with a shape of rank %d", p.rank)
	}
	for a, size := range declared {
		if p.shape[a] < 0 || !isAny(size) && p.shape[a] != size.N {
			return fmt.Errorf("it is bound with shape %s", formatInts(p.shape, p.rank))
		}
	}
	p.layout.Shape = p.shape
	return nil
}

// checkStrides returns the range of the slice that the elements lie in.
func (p *port) checkStrides() (low, high int, err error) {
	if p.strideCount != p.rank {
		return 0, 0, fmt.Errorf("it is bound with %d strides for %d axes", p.strideCount, p.rank)
	}
	if p.layout.Elements() == 0 {
		return 0, 0, nil
	}
	p.layout.Offset, low, high = p.offset, p.offset, p.offset
	inside := p.offset >= 0 && p.offset < p.length
	for a, size := range p.shape[:p.rank] {
		if size == 1 || !inside {
			continue // such a stride is never used, so it may be anything
		}
		stride := p.strides[a]
		p.layout.Strides[a] = stride
		if stride < 0 {
			inside, low = stride >= -low/(size-1), low+stride*(size-1)
		} else {
			inside, high = stride <= (p.length-1-high)/(size-1), high+stride*(size-1)
		}
	}
	if !inside {
		return 0, 0, fmt.Errorf("offset %d, shape %s and strides %s reach outside its slice of %d elements",
			p.offset, formatInts(p.shape, p.rank), formatInts(p.strides, p.rank), p.length)
	}
	return low, high + 1, nil
}

// checkOutputStrides is checkStrides for an output, whose layout already has the result's shape.
// It also refuses strides under which two elements might share an address: each stride must
// be longer than the reach of all the shorter ones together.
func (p *port) checkOutputStrides() (low, high int, err error) {
	if p.rank != p.layout.Rank || p.shape != p.layout.Shape {
		return 0, 0, fmt.Errorf("it is bound with shape %s", formatInts(p.shape, min(p.rank, graph.MaxRank)))
	}
	clear(p.layout.Strides[:])
	if low, high, err = p.checkStrides(); err != nil || low == high {
		return low, high, err
	}
	strides := &p.layout.Strides
	for a, size := range p.shape[:p.rank] {
		covered := 0
		for b, stride := range strides[:p.rank] {
			if b != a && abs(stride) <= abs(strides[a]) {
				covered += abs(stride) * (p.shape[b] - 1)
			}
		}
		if size > 1 && abs(strides[a]) <= covered {
			return 0, 0, fmt.Errorf("under strides %s its elements run into each other", formatInts(p.strides, p.rank))
		}
	}
	return low, high, nil
}

func abs(n int) int { return max(n, -n) }
