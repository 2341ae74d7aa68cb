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
	if b.start == b.end || r.interleave(a, b) {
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
		from, to := &source.layout, &r.states[b.buffer].layout
		exact := a.start == b.start && (from.IsRowMajor() && to.IsRowMajor() || from.Shape == to.Shape && from.Strides == to.Strides)
		source.endangered = source.endangered || !r.schedule.CanOverwrite(a.buffer, b.buffer, exact)
	}
	return nil
}

// interleave reports whether two arrays, of which a starts first, keep to their own
// parts of each row of some larger one, as different columns of a matrix do.
func (r *run) interleave(a, b span) bool {
	// rows returns the longest stride, and the bytes that one index along it covers.
	rows := func(s span) (period, width int) {
		l, size := &r.states[s.buffer].layout, r.schedule.Buffers[s.buffer].Type.Size()
		for axis, stride := range l.Strides[:l.Rank] {
			if stride = abs(stride) * size; l.Shape[axis] > 1 && stride > period {
				period, width = stride, int(s.end-s.start)-(l.Shape[axis]-1)*stride
			}
		}
		return period, width
	}
	period, aWidth := rows(a)
	bPeriod, bWidth := rows(b)
	if period == 0 || period != bPeriod {
		return false
	}
	shift := int(b.start-a.start) % period
	return shift >= aWidth && shift+bWidth <= period
}
