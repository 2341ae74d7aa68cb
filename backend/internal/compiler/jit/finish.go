package jit

import "github.com/swell-go/swell/backend/internal/compiler/lane"

// This file stores the results of reductions, and tests the range of those that are watched.

// finishRow combines the lanes of the first part, in pairs, and stores the result.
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
			return b.ZeroIfSubnormal(across(lane.Mul, r.get(b, r.total[0])), across(lane.Mul, x))
		case r.skipsNaN != 0:
			return unlessNaN(b, across(lane.Add, b.Op(lane.Mul, x, x)), across(r.skipsNaN, x))
		}
		return across(r.combine, x)
	})
}

// finishStrip stores the results of the first parts side by side.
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

// watch notes the range of some results, in an instruction or two for each and with no branch.
// The variable alarm starts at 0 and takes each result times 0, which is NaN for an infinity.
func (r *reduction) watch(b *lane.Builder, results []lane.Value, tail bool) {
	alarm, smallest := r.get(b, r.alarm), r.get(b, r.smallest)
	for _, x := range results {
		if tail {
			x = b.Select(b.Source(lane.Active, r.t.Mask(), 0), x, b.Like(x, 1))
		}
		alarm, smallest = b.FMA(x, b.Like(x, 0), alarm), b.Lesser(b.Abs(x), smallest)
	}
	if b.OpImm(lane.Set, r.alarm, alarm); r.least > 0 {
		b.OpImm(lane.Set, r.smallest, smallest)
	}
}

// watching emits a loop, and after it sets Header.Suspect if a watched result was out of range.
func (g *generator) watching(loop func()) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		if r.watched {
			b.OpImm(lane.Set, r.alarm, b.Float(r.t, 0))
			b.OpImm(lane.Set, r.smallest, b.Float(r.t, 1))
		}
	})
	loop()
	b := g.builder()
	for i := range g.reductions {
		if r := &g.reductions[i]; r.watched {
			b.Op(lane.Guard, b.OutOfRange(b.Op(lane.Add, r.get(b, r.alarm), r.get(b, r.smallest)), r.least))
		}
	}
	if code := b.Code(); len(code) > 0 {
		g.emitGuarded(code, false, func() { g.asm.Set(suspect, number(1)) })
	}
}
