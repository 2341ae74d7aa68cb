package exec

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/swell-go/swell/internal/schedule"
)

// span is the bytes of the user's memory that a buffer covers.
type span struct {
	start, end uintptr
	buffer     int
}

// findOverlaps refuses outputs that overlap each other, and marks the inputs that
// an output would overwrite before they are read. The spans keep their order from
// the last Run, so this is one pass unless the memory has moved.
func (r *run) findOverlaps() error {
	sorted := true
	for i := range r.spans {
		s := &r.spans[i]
		p := &r.states[s.buffer]
		s.start, s.end, p.endangered = p.start+uintptr(p.low), p.start+uintptr(p.high), false
		sorted = sorted && (i == 0 || r.spans[i-1].start <= s.start)
	}
	if !sorted {
		slices.SortFunc(r.spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	}
	for i, a := range r.spans {
		for _, b := range r.spans[i+1:] {
			if b.start >= a.end {
				break
			}
			if err := r.resolveOverlap(a, b); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *run) resolveOverlap(a, b span) error {
	if b.start == b.end {
		return nil
	}
	isOutput := func(s span) bool { return r.schedule.Buffers[s.buffer].Class == schedule.Output }
	if isOutput(a) {
		a, b = b, a
	}
	switch source := &r.states[a.buffer]; {
	case isOutput(a):
		return fmt.Errorf("%s and %s overlap in memory", r.describe(min(a.buffer, b.buffer)), r.describe(max(a.buffer, b.buffer)))
	case isOutput(b):
		exact := a.start == b.start && source.layout.IsRowMajor()
		source.endangered = source.endangered || !r.schedule.CanOverwrite(a.buffer, b.buffer, exact)
	}
	return nil
}
