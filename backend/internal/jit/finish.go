package jit

import "github.com/swell-go/swell/backend/internal/lane"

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
		if r.skipsNaN != 0 {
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

// finish stores each part of each reduction, and sets Header.Suspect if a watched one is out of range.
func (g *generator) finish(store lane.Op, parts int, tail bool, result func(*lane.Builder, *reduction, int) lane.Value) {
	b, outside := g.builder(), nobody
	for i := range g.reductions {
		r := &g.reductions[i]
		for part := range parts {
			x := result(b, r, part)
			b.Emit(lane.Instr{Op: store, Type: r.t, Part: uint8(part), Args: [3]lane.Value{x}, Imm: uint64(r.operand)})
			switch o := g.Operands[r.operand]; {
			case !o.Watched:
			case outside == nobody:
				outside = b.OutOfRange(x, o.Least)
			default:
				outside = b.Logic(lane.Or, outside, b.OutOfRange(x, o.Least))
			}
		}
	}
	if outside == nobody {
		g.emit(b.Code(), tail)
		return
	}
	if tail {
		outside = whereActive(b, outside)
	}
	b.Op(lane.Guard, outside)
	g.emitGuarded(b.Code(), tail, func() { g.asm.Set(suspect, number(1)) })
}
