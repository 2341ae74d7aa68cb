package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/tuning"
)

// This file has the accumulators of reductions. Each part of a round has its own, so that the
// parts do not wait for each other, and they are combined in pairs at the end. Three kinds of
// reduction need a second variable beside each accumulator:
//
// A long sum is cascaded, to keep its rounding error near that of pairwise summation. After
// tuning.ChainLength additions the accumulator is flushed into the second variable, and
// starts again from zero.
//
// A minimum or maximum must give NaN if any value is NaN, which takes x86 three to five
// instructions. AVX-512's VRANGE takes one but ignores NaN, so a sum of squares runs beside it
// in the second variable to detect one. That uses the FMA ports, which are idle here.
//
// A product must give 0 if any partial product was subnormal (see lane.MulNormal). To save a
// test at each step, the second variable keeps the least magnitude that the accumulator has had,
// starting from 1. The product of those is a lower bound for every partial product, so one
// test at the end is enough.

// reduction is a Reduce instruction, and the variables that it accumulates in.
type reduction struct {
	operand  int
	t        lane.Type
	combine  lane.Op
	identity float64

	cascades    bool    // it is a sum that may be long enough to need flushing
	usesFMA     bool    // it is a sum of products, and may add them unrounded
	ignoringNaN lane.Op // if set, the quicker form of combine that ignores NaN

	// A watched reduction checks the range of its results, in two more variables: see watch.
	watched             bool
	least               float64
	nonFinite, smallest int

	running, second [tuning.MaxUnroll]int // by part: the accumulator, and the variable beside it
}

var ignoringNaN = [lane.NumOps]lane.Op{lane.Min: lane.MinNumber, lane.Max: lane.MaxNumber}

// findReductions lists the reductions in the body, and gives them variables.
func (g *generator) findReductions() {
	uses := findUses(g.body)
	for _, in := range g.body {
		combine, identity := in.Op.Reduction()
		if combine == 0 {
			continue
		}
		r, term := reduction{operand: int(in.Imm), t: in.Type, combine: combine, identity: identity}, in.Args[0]
		r.usesFMA = g.Contracts && combine == lane.Add && g.body[term].Op == lane.Mul && len(uses[term]) == 1 && g.slowPath == nil
		if quick := ignoringNaN[combine]; g.cpu.Illegal[combine] && !g.cpu.Illegal[quick] {
			r.ignoringNaN = quick
		}
		if o := g.Operands[r.operand]; o.Watched {
			r.watched, r.least, r.nonFinite, r.smallest = true, o.Least, g.newVariables(1), g.newVariables(1)
		}
		for part := range tuning.MaxUnroll {
			r.running[part], r.second[part] = g.newVariables(1), g.newVariables(1)
		}
		g.reductions = append(g.reductions, r)
	}
}

// fitReductions makes the choices that depend on the unroll factor. If a body is little more
// than one FMA into its accumulator, the FMA's latency limits it. It then gets two banks of
// accumulators, or on a CPU with too few registers goes back to a multiply and an add.
func (g *generator) fitReductions() {
	for i := range g.reductions {
		r := &g.reductions[i]
		r.cascades = r.combine == lane.Add && (g.Down || g.MostCols == 0 || g.MostCols > tuning.ChainLength*g.unroll*g.lanes)
		if r.usesFMA && len(g.reductions) == 1 && isVeryLight(g.body) {
			if r.usesFMA = g.cpu.Vectors >= 3*tuning.MaxUnroll && g.unroll > 1; r.usesFMA {
				g.banks = 2
			}
		}
	}
}

// isVeryLight reports whether code has one load, and at most two operations.
func isVeryLight(code []lane.Instr) bool {
	loads, work := 0, 0
	for _, in := range code {
		if in.Op.Reads() {
			loads++
		} else if !in.Op.Writes() {
			work += min(in.Op.Arity(), 1)
		}
	}
	return loads == 1 && work <= 2
}

func (g *generator) cascades() bool {
	return slices.ContainsFunc(g.reductions, func(r reduction) bool { return r.cascades })
}

// chains returns how many accumulators each reduction has in a loop with the given parts.
func (g *generator) chains(parts int) int {
	if parts == 1 {
		return 1
	}
	return parts * g.banks
}

// variables returns the variables of a part that every round updates.
func (r *reduction) variables(part int) []int {
	if r.ignoringNaN != 0 || r.combine == lane.MulNormal {
		return []int{r.running[part], r.second[part]}
	}
	return r.running[part : part+1]
}

// accumulate combines a vector into the first accumulator, outside the main loop. If it is
// masked, the lanes beyond the end of the row count as the identity.
func (r *reduction) accumulate(b *lane.Builder, x lane.Value, masked bool) {
	if masked {
		x = b.Select(b.Source(lane.Active, r.t.Mask(), 0), x, b.Float(r.t, r.identity))
	}
	if r.combine == lane.MulNormal {
		r.accumulateUnrolled(b, 0, x)
		return
	}
	b.OpImm(lane.Set, r.running[0], b.Op(r.combine, r.get(b, r.running[0]), x))
}

// accumulateUnrolled combines a vector into the accumulator of its part, in the fewest instructions.
func (r *reduction) accumulateUnrolled(b *lane.Builder, part int, x lane.Value) {
	running := r.get(b, r.running[part])
	switch {
	case r.usesFMA:
		factors := b.Args(x)
		running = b.FMA(factors[0], factors[1], running)
	case r.ignoringNaN != 0:
		b.OpImm(lane.Set, r.second[part], b.FMA(x, x, r.get(b, r.second[part])))
		running = b.Op(r.ignoringNaN, running, x)
	case r.combine == lane.MulNormal:
		running = b.Op(lane.Mul, running, x)
		b.OpImm(lane.Set, r.second[part], b.Lesser(b.Abs(running), r.get(b, r.second[part])))
	default:
		running = b.Op(r.combine, running, x)
	}
	b.OpImm(lane.Set, r.running[part], running)
}

func (r *reduction) get(b *lane.Builder, variable int) lane.Value {
	return b.Source(lane.Get, r.t, variable)
}

func (r *reduction) reset(b *lane.Builder, variable int) {
	b.OpImm(lane.Set, variable, b.Float(r.t, r.identity))
}

// result returns the reduction of all that the given parts have accumulated.
func (r *reduction) result(b *lane.Builder, parts ...int) lane.Value {
	fold := func(op lane.Op, variables *[tuning.MaxUnroll]int) lane.Value { return r.fold(b, op, variables, parts) }
	switch {
	case r.cascades:
		return b.Op(lane.Add, fold(lane.Add, &r.running), fold(lane.Add, &r.second))
	case r.ignoringNaN != 0:
		return unlessNaN(b, fold(lane.Add, &r.second), fold(r.ignoringNaN, &r.running))
	case r.combine == lane.MulNormal:
		return b.ZeroIfSubnormal(fold(lane.Mul, &r.second), fold(lane.Mul, &r.running))
	}
	return fold(r.combine, &r.running)
}

// fold combines the variables of some parts, in pairs.
func (r *reduction) fold(b *lane.Builder, op lane.Op, variables *[tuning.MaxUnroll]int, parts []int) lane.Value {
	var values []lane.Value
	for _, part := range parts {
		values = append(values, r.get(b, variables[part]))
	}
	for len(values) > 1 {
		values = append(values[2:], b.Op(op, values[0], values[1]))
	}
	return values[0]
}

// unlessNaN returns x, but NaN in the lanes where the detector is.
func unlessNaN(b *lane.Builder, detector, x lane.Value) lane.Value {
	return b.Select(b.Compare(lane.NotEqual, detector, detector), detector, x)
}

// eachReduction emits one block, to which f adds the code for each reduction.
func (g *generator) eachReduction(f func(*lane.Builder, *reduction)) {
	b := g.builder()
	for i := range g.reductions {
		f(b, &g.reductions[i])
	}
	g.emit(b.Code(), false)
}

// resetAccumulators readies the variables for a loop with the given parts.
func (g *generator) resetAccumulators(parts int) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		for part := range g.chains(parts) {
			switch r.reset(b, r.running[part]); {
			case r.cascades, r.combine == lane.MulNormal:
				r.reset(b, r.second[part])
			case r.ignoringNaN != 0:
				b.OpImm(lane.Set, r.second[part], b.Float(r.t, 1)) // a sum from 0 could be subnormal, which is slow
			}
		}
	})
}

// startRow resets the first accumulator. A row that is too short for the main loop uses no other.
func (g *generator) startRow() {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		if r.reset(b, r.running[0]); r.combine == lane.MulNormal {
			r.reset(b, r.second[0])
		}
	})
}

// flush adds the accumulators of cascaded sums to their second variables, and zeroes them.
func (g *generator) flush(parts int) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		for part := 0; part < g.chains(parts) && r.cascades; part++ {
			b.OpImm(lane.Set, r.second[part], r.result(b, part))
			r.reset(b, r.running[part])
		}
	})
}

// every returns the numbers of a loop's accumulators from first on, a step apart.
func (g *generator) every(step, first, parts int) (chosen []int) {
	for part := first; part < g.chains(parts); part += step {
		chosen = append(chosen, part)
	}
	return chosen
}

// combineParts combines all accumulators into the first, which the rest of the row uses.
func (g *generator) combineParts() {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		if parts := g.every(1, 0, g.unroll); r.combine == lane.MulNormal {
			b.OpImm(lane.Set, r.running[0], r.fold(b, lane.Mul, &r.running, parts))
			b.OpImm(lane.Set, r.second[0], r.fold(b, lane.Mul, &r.second, parts))
		} else {
			b.OpImm(lane.Set, r.running[0], r.result(b, parts...))
		}
	})
}
