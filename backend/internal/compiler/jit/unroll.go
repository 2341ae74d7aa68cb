package jit

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/tuning"
)

// chooseUnroll sets the unroll factor: enough vectors to hide the latency of the body, and then
// fewer until they fit in the registers.
func (g *generator) chooseUnroll() {
	vectors, masks := g.pressure(g.body)
	for i := range g.reductions {
		vectors += len(g.reductions[i].variables(0))
	}
	work, depth := measure(g.body)
	// Out-of-order execution overlaps short bodies by itself, so those are unrolled less. A reduction
	// always needs four accumulators to hide its latency, and a strip four vectors to be wide enough.
	g.unroll = min(tuning.MaxUnroll, 1<<bits.Len(uint(work/g.cpu.Tuning.WorkPerPart)))
	if len(g.reductions) > 0 || g.Down {
		g.unroll = tuning.MaxUnroll / 2
	}
	if g.Seldom {
		g.unroll = 1
	}
	fits := func() bool {
		if g.unroll*vectors <= g.cpu.Vectors-2 && g.unroll*masks <= g.cpu.Masks+1 {
			return true
		}
		// A long, latency-bound body leaves the load and store ports idle, so spills cost it little.
		return work >= tuning.LongBody && g.unroll*work <= tuning.EnoughChains*depth && vectors <= g.cpu.Vectors &&
			(g.unroll < tuning.MaxUnroll || work >= tuning.LongBody*3/2 && g.unroll*vectors <= 3*g.cpu.Vectors)
	}
	isTooWide := func() bool { return len(g.reductions) == 0 && g.MostCols > 0 && g.unroll*g.lanes > g.MostCols }
	for g.unroll > 1 && (!fits() || isTooWide() || g.unroll*len(g.body) > tuning.MaxRound) {
		g.unroll /= 2
	}
}

// measure returns the number of operations in some code, and the length of its critical path.
func measure(code []lane.Instr) (work, depth int) {
	depths := make([]int, len(code))
	for v, in := range code {
		for _, arg := range in.Uses() {
			depths[v] = max(depths[v], depths[arg]+1)
		}
		work, depth = work+min(in.Op.Arity(), 1), max(depth, depths[v])
	}
	return work, depth
}

// round unrolls code for the given number of vectors, instruction by instruction, and turns each
// Reduce into an update of accumulators. In a tail, guards and reductions along a row ignore
// the lanes beyond its end.
func (g *generator) round(code []lane.Instr, parts int, tail bool) []lane.Instr {
	b := g.builder()
	b.Grow(len(code) * parts)
	var values [tuning.MaxUnroll][]lane.Value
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
				if r, x := &g.reductions[next], values[in.Args[0]]; parts > 1 {
					r.accumulateUnrolled(b, g.turn%g.banks*parts+part, x)
				} else {
					r.accumulate(b, x, tail && !g.Down)
				}
				continue
			}
			switch {
			case in.Op == lane.Guard && tail:
				b.Op(lane.Guard, whereActive(b, values[in.Args[0]]))
				continue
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

// whereActive clears the lanes of a mask that lie beyond the end of the row.
func whereActive(b *lane.Builder, mask lane.Value) lane.Value {
	return b.Op(lane.And, mask, b.Source(lane.Active, b.Type(mask), 0))
}
