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

// findOverlaps is the alias analysis. It refuses outputs that overlap each other, and marks as
// clobbered the inputs that an output would overwrite before they are read. It sorts the spans
// by address and examines each cluster of overlapping ones. They stay sorted from the last Run,
// so this takes linear time unless the memory has moved.
func (r *run) findOverlaps() error {
	sorted := true
	for i := range r.spans {
		s := &r.spans[i]
		p := &r.states[s.buffer]
		s.start, s.end, p.clobbered = p.start+uintptr(p.low), p.start+uintptr(p.high), false
		sorted = sorted && (i == 0 || r.spans[i-1].start <= s.start)
	}
	if !sorted {
		slices.SortFunc(r.spans, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	}
	for rest := r.spans; len(rest) > 1; {
		size := 1
		for end := rest[0].end; size < len(rest) && rest[size].start < end; size++ {
			end = max(end, rest[size].end)
		}
		if size > 1 {
			if err := r.sweep(rest[:size]); err != nil {
				return err
			}
		}
		rest = rest[size:]
	}
	return nil
}

// interval is the range that stands for a span in the sweep. Arrays whose intervals are
// disjoint share no byte.
type interval struct {
	low, high uintptr
	*span
}

// sweep finds the overlapping pairs in a cluster with a sweep line. It compares only pairs that
// include an output, since inputs may overlap freely.
func (r *run) sweep(cluster []span) error {
	all, outputs := r.intervalsOf(cluster), r.outputIntervals[:0]
	for _, a := range all {
		if r.isOutput(*a.span) {
			outputs = append(outputs, a)
		}
	}
	for i, a := range all {
		later := outputs
		if r.isOutput(*a.span) {
			later, outputs = all[i+1:], outputs[1:]
		}
		for k := 0; k < len(later) && later[k].low < a.high; k++ {
			if err := r.resolveOverlap(*a.span, *later[k].span); err != nil {
				return err
			}
		}
	}
	return nil
}

// intervalsOf returns the sorted intervals of a cluster. Normally an interval is just the span.
// But the spans of a matrix's columns all overlap, which would make the sweep quadratic. So if
// the arrays are such columns, each interval is the bytes that the array takes within one row.
func (r *run) intervalsOf(cluster []span) []interval {
	intervals := r.intervals[:len(cluster)]
	period, _ := r.rowsOf(cluster[0])
	areColumns := period > 0
	for i := 0; areColumns && i < len(cluster); i++ {
		own, width := r.rowsOf(cluster[i])
		shift := (cluster[i].start - cluster[0].start) % period
		intervals[i], areColumns = interval{shift, shift + width, &cluster[i]}, own == period && shift+width <= period
	}
	if areColumns {
		slices.SortFunc(intervals, func(a, b interval) int { return cmp.Compare(a.low, b.low) })
		return intervals
	}
	for i, s := range cluster {
		intervals[i] = interval{s.start, s.end, &cluster[i]}
	}
	return intervals
}

func (r *run) isOutput(s span) bool { return r.schedule.Buffers[s.buffer].Class == schedule.Output }

// resolveOverlap deals with two spans of which at least one is an output.
func (r *run) resolveOverlap(a, b span) error {
	if b.start < a.start {
		a, b = b, a
	}
	if b.start >= a.end || b.start == b.end || r.interleave(a, b) {
		return nil
	}
	if r.isOutput(a) {
		a, b = b, a
	}
	if r.isOutput(a) {
		return fmt.Errorf("%s and %s overlap in memory", r.describe(min(a.buffer, b.buffer)), r.describe(max(a.buffer, b.buffer)))
	}
	source := &r.states[a.buffer]
	from, to := &source.layout, &r.states[b.buffer].layout
	exact := a.start == b.start && (from.IsRowMajor() && to.IsRowMajor() || from.Shape == to.Shape && from.Strides == to.Strides)
	source.clobbered = source.clobbered || !r.schedule.CanOverwrite(a.buffer, b.buffer, exact)
	return nil
}

// interleave reports whether two arrays with overlapping spans still share no byte, because they
// are different columns of one matrix. Array a starts first.
func (r *run) interleave(a, b span) bool {
	period, aWidth := r.rowsOf(a)
	bPeriod, bWidth := r.rowsOf(b)
	if period == 0 || period != bPeriod {
		return false
	}
	shift := (b.start - a.start) % period
	return shift >= aWidth && shift+bWidth <= period
}

// rowsOf views an array as rows along the axis with the longest stride. It returns that stride
// and the extent of one row, both in bytes.
func (r *run) rowsOf(s span) (period, width uintptr) {
	l, size := &r.states[s.buffer].layout, r.schedule.Buffers[s.buffer].Type.Size()
	for axis, stride := range l.Strides[:l.Rank] {
		if bytes := uintptr(abs(stride) * size); l.Shape[axis] > 1 && bytes > period && s.start < s.end {
			period, width = bytes, s.end-s.start-uintptr(l.Shape[axis]-1)*bytes
		}
	}
	return period, width
}
