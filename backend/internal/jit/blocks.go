package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/lane"
)

// This file writes the straight-line blocks that the loops are made of.

// reduction is a Reduce instruction and, for each part of a round, its variables.
type reduction struct {
	operand  int
	t        lane.Type
	combine  lane.Op
	identity float64
	carries  bool // it is a sum that may take more than chainLength rounds

	running [maxUnroll]int // takes each vector
	total   [maxUnroll]int // takes running every chainLength rounds, if it carries
}

func (g *generator) isAccumulator(variable int) bool {
	return slices.ContainsFunc(g.reductions, func(r reduction) bool { return slices.Contains(r.running[:g.unroll], variable) })
}

// round returns code for several vectors, interleaved so that the latency of
// one hides behind the others. In a tail, only the active lanes count.
func (g *generator) round(code []lane.Instr, parts int, tail bool) []lane.Instr {
	b := g.builder()
	b.Grow(len(code) * parts)
	var values [maxUnroll][]lane.Value
	for part := range parts {
		values[part] = make([]lane.Value, len(code))
	}
	next, first := 0, values[0]
	for v, template := range code {
		in := template
		combine, _ := in.Op.Reduction()
		for part, values := range values[:parts] {
			if part > 0 && in.Op == lane.Const {
				values[v] = first[v]
				continue
			}
			if combine != 0 {
				g.reductions[next].accumulate(b, part, values[in.Args[0]], tail && !g.Down)
				continue
			}
			switch {
			case in.Op == lane.Guard:
			case in.Op == lane.Get || in.Op == lane.Set:
				if g.Down {
					in.Imm = template.Imm + uint64(part)
				}
			case in.Op.Writes() || in.Op.Reads() && !g.Operands[in.Imm].Uniform:
				in.Part = uint8(part)
			}
			values[v] = b.Copy(in, values)
		}
		if combine != 0 {
			next++
		}
	}
	return b.Code()
}

func (r *reduction) accumulate(b *lane.Builder, part int, x lane.Value, masked bool) {
	if masked {
		x = b.Select(b.Source(lane.Active, r.t.Mask(), 0), x, b.Float(r.t, r.identity))
	}
	b.OpImm(lane.Set, r.running[part], b.Op(r.combine, r.get(b, r.running[part]), x))
}

func (r *reduction) get(b *lane.Builder, variable int) lane.Value {
	return b.Source(lane.Get, r.t, variable)
}

func (r *reduction) reset(b *lane.Builder, variable int) {
	b.OpImm(lane.Set, variable, b.Float(r.t, r.identity))
}

// result returns all that a part has taken.
func (r *reduction) result(b *lane.Builder, part int) lane.Value {
	if !r.carries {
		return r.get(b, r.running[part])
	}
	return b.Op(lane.Add, r.get(b, r.running[part]), r.get(b, r.total[part]))
}

// eachReduction emits a block that f writes for each reduction.
func (g *generator) eachReduction(f func(*lane.Builder, *reduction)) {
	b := g.builder()
	for i := range g.reductions {
		f(b, &g.reductions[i])
	}
	g.emit(b.Code(), false)
}

// start clears the variables of the first parts.
func (g *generator) start(parts int) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		for part := range parts {
			if r.reset(b, r.running[part]); r.carries {
				r.reset(b, r.total[part])
			}
		}
	})
}

// carry empties the running sums of the first parts into their totals.
func (g *generator) carry(parts int) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		for part := 0; part < parts && r.carries; part++ {
			b.OpImm(lane.Set, r.total[part], r.result(b, part))
			r.reset(b, r.running[part])
		}
	})
}

// gather combines all parts, in pairs, into the running variable of the first.
func (g *generator) gather() {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		var parts []lane.Value
		for part := range g.unroll {
			parts = append(parts, r.result(b, part))
		}
		for len(parts) > 1 {
			parts = append(parts[2:], b.Op(r.combine, parts[0], parts[1]))
		}
		b.OpImm(lane.Set, r.running[0], parts[0])
	})
}

// finishRow combines the lanes of the first part, in pairs, and stores the result.
func (g *generator) finishRow() {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		x := r.get(b, r.running[0])
		for size := g.lanes * r.t.Size() / 2; size >= r.t.Size(); size /= 2 {
			x = b.Op(r.combine, x, b.OpImm(lane.Swap, size, x))
		}
		b.OpImm(lane.StoreFirst, r.operand, x)
	})
}

// finishStrip stores the results of the first parts side by side.
func (g *generator) finishStrip(parts int, tail bool) {
	b := g.builder()
	for i := range g.reductions {
		r := &g.reductions[i]
		for part := range parts {
			b.Emit(lane.Instr{Op: lane.Store, Type: r.t, Part: uint8(part), Args: [3]lane.Value{r.result(b, part)}, Imm: uint64(r.operand)})
		}
	}
	g.emit(b.Code(), tail)
}
