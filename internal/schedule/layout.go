package schedule

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
)

// Layout says where the elements of an array lie in its buffer in one Run.
// The offset and the strides count elements.
type Layout struct {
	Offset  int
	Rank    int
	Shape   [graph.MaxRank]int
	Strides [graph.MaxRank]int
}

// RowMajor returns the layout of a whole buffer, given the values of the symbols.
func RowMajor(shape graph.Shape, sizes []int) Layout {
	l := Layout{Rank: len(shape)}
	for a, size := range shape {
		l.Shape[a] = size.In(sizes)
	}
	l.Pack()
	return l
}

// Pack gives the layout row-major strides.
func (l *Layout) Pack() {
	stride := 1
	for a := l.Rank - 1; a >= 0; a-- {
		l.Strides[a] = stride
		stride *= l.Shape[a]
	}
}

// Elements returns the product of the sizes, as [graph.Times] does.
func (l *Layout) Elements() int {
	n := 1
	for _, size := range l.Shape[:l.Rank] {
		n = graph.Times(n, size)
	}
	return n
}

// IsRowMajor reports whether the elements lie in order and with no gaps.
func (l *Layout) IsRowMajor() bool {
	stride := 1
	for a := l.Rank - 1; a >= 0; a-- {
		if l.Shape[a] != 1 && l.Strides[a] != stride {
			return false
		}
		stride *= l.Shape[a]
	}
	return true
}

// View returns the layout of a view, given that of the array it is a view of.
// Only a Reshape can fail, and the planner makes sure that it does so only over
// an input that is not row-major.
func (a *Array) View(of *Layout, sizes []int) (_ Layout, ok bool) {
	l := RowMajor(a.Shape, sizes)
	l.Offset = of.Offset
	if a.Op == graph.Reshape {
		return l, l.restride(of)
	}
	clear(l.Strides[:])
	for axis, index := range a.Map {
		l.Offset += index.Start.In(sizes) * of.Strides[axis]
		l.Strides[index.Axis] += index.Step * of.Strides[axis]
	}
	return l, true
}

// restride finds strides under which l has the elements of another layout in
// the same order, as NumPy's reshape without a copy does. From the last axis back, it joins
// contiguous axes of the other into a run of evenly spaced elements, and splits that among l's.
func (l *Layout) restride(of *Layout) bool {
	if l.Elements() == 0 {
		return true
	}
	next, stride, left := of.Rank-1, 1, 1 // left elements of the run, stride apart
	for a := l.Rank - 1; a >= 0; a-- {
		for ; left%l.Shape[a] != 0; next-- {
			switch {
			case left == 1:
				stride = of.Strides[next]
			case of.Shape[next] != 1 && of.Strides[next] != stride*left:
				return false
			}
			left *= of.Shape[next]
		}
		l.Strides[a] = stride
		stride, left = stride*l.Shape[a], left/l.Shape[a]
	}
	return true
}

// Measure fills in the symbols that are formulas, given the Free ones, and
// tests every condition on them.
func (s *Schedule) Measure(sizes []int) error {
	for id, sym := range s.Symbols {
		if sym.Formula != graph.Free {
			sizes[id] = sym.Formula.Eval(sym.A.In(sizes), sym.B.In(sizes))
		}
	}
	for _, c := range s.Checks {
		if err := c.Relation.Test(c.A.In(sizes), c.B.In(sizes)); err != nil {
			return c.Fail(err)
		}
	}
	for i := range s.Arrays {
		if err := s.Arrays[i].Shape.Fits(sizes); err != nil {
			return err
		}
	}
	return nil
}

// Fail returns the error for a check that does not hold.
func (c Check) Fail(cause error) error {
	return &graph.Error{Site: c.Node.Site, What: c.Node.Describe(), Cause: cause}
}

// ConstantLayout returns the layout of an array of constants, if its matrices are
// the same in every Run. A leading axis that it only repeats along counts as of size 1.
func (s *Schedule) ConstantLayout(array int) (_ Layout, ok bool) {
	if s.BufferOf(array).Class != Constant {
		return Layout{}, false
	}
	var views []Array
	for a := s.Arrays[array]; a.Op != 0; a = s.Arrays[a.Of] {
		views = append(views, a)
	}
	layout := RowMajor(s.BufferOf(array).Shape, nil)
	for i, view := range slices.Backward(views) {
		view.Shape = slices.Clone(view.Shape)
		for axis, size := range view.Shape {
			if size.Sym == nil {
				continue
			}
			movesBy := func(index graph.Index) bool { return index.Step != 0 && index.Axis <= axis }
			if i > 0 || view.Op == graph.Reshape || axis >= len(view.Shape)-2 || slices.ContainsFunc(view.Map, movesBy) {
				return Layout{}, false
			}
			view.Shape[axis] = graph.Fixed(1)
		}
		if slices.ContainsFunc(view.Map, func(index graph.Index) bool { return index.Start.Sym != nil }) {
			return Layout{}, false
		}
		layout, _ = view.View(&layout, nil)
	}
	return layout, true
}
