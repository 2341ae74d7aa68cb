package jit

import "github.com/swell-go/swell/backend/internal/compiler/lane"

// This file stores the results of reductions, and tests the range of those that are watched.

// finishRow stores the reductions of a row. Each is a horizontal reduction of its first
// accumulator, which is combined with itself with halves swapped, then quarters, and so on.
func (g *generator) finishRow() {
	g.finish(lane.StoreFirst, 1, false, func(b *lane.Builder, r *reduction, _ int) lane.Value {
		across := func(op lane.Op, x lane.Value) lane.Value {
			for size := g.lanes * r.t.Size() / 2; size >= r.t.Size(); size /= 2 {
				x = b.Op(op, x, b.OpImm(lane.Swap, size, x))
			}
			return x
		}
		x := r.get(b, r.running[0])
		switch {
		case r.combine == lane.MulNormal:
			return b.ZeroIfSubnormal(across(lane.Mul, r.get(b, r.second[0])), across(lane.Mul, x))
		case r.ignoringNaN != 0:
			return unlessNaN(b, across(lane.Add, b.Op(lane.Mul, x, x)), across(r.ignoringNaN, x))
		}
		return across(r.combine, x)
	})
}

// finishStrip stores the reductions of a strip, which have a result in each lane of each part.
func (g *generator) finishStrip(parts int, tail bool) {
	g.finish(lane.Store, parts, tail, func(b *lane.Builder, r *reduction, part int) lane.Value {
		return r.result(b, g.every(parts, part, parts)...)
	})
}

// finish stores each part of each reduction.
func (g *generator) finish(store lane.Op, parts int, tail bool, result func(*lane.Builder, *reduction, int) lane.Value) {
	b := g.builder()
	for i := range g.reductions {
		r, results := &g.reductions[i], make([]lane.Value, parts)
		for part := range results {
			results[part] = result(b, r, part)
			b.Emit(lane.Instr{Op: store, Type: r.t, Part: uint8(part), Args: [3]lane.Value{results[part]}, Imm: uint64(r.operand)})
		}
		if r.watched {
			r.watch(b, results, tail)
		}
	}
	g.emit(b.Code(), tail)
}

// watch tracks the range of some results without a branch. It adds each result times 0 to the
// variable nonFinite, which so stays 0 unless one is infinite or NaN, and then becomes NaN.
// The variable smallest keeps the least magnitude.
func (r *reduction) watch(b *lane.Builder, results []lane.Value, tail bool) {
	nonFinite, smallest := r.get(b, r.nonFinite), r.get(b, r.smallest)
	for _, x := range results {
		if tail {
			x = b.Select(b.Source(lane.Active, r.t.Mask(), 0), x, b.Like(x, 1))
		}
		nonFinite, smallest = b.FMA(x, b.Like(x, 0), nonFinite), b.Lesser(b.Abs(x), smallest)
	}
	if b.OpImm(lane.Set, r.nonFinite, nonFinite); r.least > 0 {
		b.OpImm(lane.Set, r.smallest, smallest)
	}
}

// withRangeCheck emits a loop nest, and after it the code that sets Header.Suspect if a watched
// result was out of range. One test of nonFinite + smallest covers both ends of the range.
func (g *generator) withRangeCheck(loop func()) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		if r.watched {
			b.OpImm(lane.Set, r.nonFinite, b.Float(r.t, 0))
			b.OpImm(lane.Set, r.smallest, b.Float(r.t, 1))
		}
	})
	loop()
	b := g.builder()
	for i := range g.reductions {
		if r := &g.reductions[i]; r.watched {
			b.Op(lane.Guard, b.OutOfRange(b.Op(lane.Add, r.get(b, r.nonFinite), r.get(b, r.smallest)), r.least))
		}
	}
	if code := b.Code(); len(code) > 0 {
		g.emitGuarded(code, false, func() { g.asm.Set(suspect, number(1)) })
	}
}
