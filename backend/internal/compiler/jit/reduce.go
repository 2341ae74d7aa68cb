package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/tuning"
)

// This file has the accumulators of reductions, and the blocks that start and finish them.

// reduction is a Reduce instruction and, for each part of a round, its variables.
type reduction struct {
	operand  int
	t        lane.Type
	combine  lane.Op
	identity float64

	carries bool // it is a sum that may take more than tuning.ChainLength rounds
	fuses   bool // it is a sum of products, which may go in unrounded
	// skipsNaN, if set, is a quicker way to combine, which ignores NaN. A sum of
	// squares then stands witness: it is NaN just if a term is, and other units add it.
	skipsNaN lane.Op

	// A watched reduction keeps track of the range of its results: see lane.Operand and watch.
	watched         bool
	least           float64
	alarm, smallest int

	running [tuning.MaxUnroll]int // takes each vector
	// total takes running if it carries, or is the witness. In a product it is the least
	// magnitude that running has had, from 1 down. The product of those bounds every
	// partial product from below, so one test at the end finds any that was subnormal.
	total [tuning.MaxUnroll]int
}

var skippingNaN = [lane.NumOps]lane.Op{lane.Min: lane.MinNumber, lane.Max: lane.MaxNumber}

// findReductions notes those of the body, and gives them variables.
func (g *generator) findReductions() {
	uses := findUses(g.body)
	for _, in := range g.body {
		combine, identity := in.Op.Reduction()
		if combine == 0 {
			continue
		}
		r, term := reduction{operand: int(in.Imm), t: in.Type, combine: combine, identity: identity}, in.Args[0]
		r.fuses = g.Contracts && combine == lane.Add && g.body[term].Op == lane.Mul && len(uses[term]) == 1 && g.careful == nil
		if quick := skippingNaN[combine]; g.cpu.Illegal[combine] && !g.cpu.Illegal[quick] {
			r.skipsNaN = quick
		}
		if o := g.Operands[r.operand]; o.Watched {
			r.watched, r.least, r.alarm, r.smallest = true, o.Least, g.newVariables(1), g.newVariables(1)
		}
		for part := range tuning.MaxUnroll {
			r.running[part], r.total[part] = g.newVariables(1), g.newVariables(1)
		}
		g.reductions = append(g.reductions, r)
	}
}

// fitReductions settles what depends on the size of a round. An FMA takes so long that
// a lone one in a very light body needs two banks of accumulators, which rounds use in turn.
func (g *generator) fitReductions() {
	for i := range g.reductions {
		r := &g.reductions[i]
		r.carries = r.combine == lane.Add && (g.Down || g.MostCols == 0 || g.MostCols > tuning.ChainLength*g.unroll*g.lanes)
		if r.fuses && len(g.reductions) == 1 && isVeryLight(g.body) {
			if r.fuses = g.cpu.Vectors >= 3*tuning.MaxUnroll && g.unroll > 1; r.fuses {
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

func (g *generator) carries() bool {
	return slices.ContainsFunc(g.reductions, func(r reduction) bool { return r.carries })
}

// chains returns how many accumulators each reduction has in a loop over so many parts.
func (g *generator) chains(parts int) int {
	if parts == 1 {
		return 1
	}
	return parts * g.banks
}

// variables returns those that change with each vector of a part.
func (r *reduction) variables(part int) []int {
	if r.skipsNaN != 0 || r.combine == lane.MulNormal {
		return []int{r.running[part], r.total[part]}
	}
	return r.running[part : part+1]
}

// take combines a lone vector into the first part. In a tail along a row, only the active lanes count.
func (r *reduction) take(b *lane.Builder, x lane.Value, masked bool) {
	if masked {
		x = b.Select(b.Source(lane.Active, r.t.Mask(), 0), x, b.Float(r.t, r.identity))
	}
	if r.combine == lane.MulNormal {
		r.takeQuickly(b, 0, x)
		return
	}
	b.OpImm(lane.Set, r.running[0], b.Op(r.combine, r.get(b, r.running[0]), x))
}

// takeQuickly is take for a part of a whole round, where the count of instructions
// matters more than their latency.
func (r *reduction) takeQuickly(b *lane.Builder, part int, x lane.Value) {
	running := r.get(b, r.running[part])
	switch {
	case r.fuses:
		factors := b.Args(x)
		running = b.FMA(factors[0], factors[1], running)
	case r.skipsNaN != 0:
		b.OpImm(lane.Set, r.total[part], b.FMA(x, x, r.get(b, r.total[part])))
		running = b.Op(r.skipsNaN, running, x)
	case r.combine == lane.MulNormal:
		running = b.Op(lane.Mul, running, x)
		b.OpImm(lane.Set, r.total[part], b.Lesser(b.Abs(running), r.get(b, r.total[part])))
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

// result returns all that some parts have taken, combined in pairs.
func (r *reduction) result(b *lane.Builder, parts ...int) lane.Value {
	fold := func(op lane.Op, variables *[tuning.MaxUnroll]int) lane.Value { return r.fold(b, op, variables, parts) }
	switch {
	case r.carries:
		return b.Op(lane.Add, fold(lane.Add, &r.running), fold(lane.Add, &r.total))
	case r.skipsNaN != 0:
		return unlessNaN(b, fold(lane.Add, &r.total), fold(r.skipsNaN, &r.running))
	case r.combine == lane.MulNormal:
		return b.ZeroIfSubnormal(fold(lane.Mul, &r.total), fold(lane.Mul, &r.running))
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

// unlessNaN returns x, or the witness where that is NaN.
func unlessNaN(b *lane.Builder, witness, x lane.Value) lane.Value {
	return b.Select(b.Compare(lane.NotEqual, witness, witness), witness, x)
}

// eachReduction emits a block that f writes for each reduction.
func (g *generator) eachReduction(f func(*lane.Builder, *reduction)) {
	b := g.builder()
	for i := range g.reductions {
		f(b, &g.reductions[i])
	}
	g.emit(b.Code(), false)
}

// start clears the variables of a loop over so many parts.
func (g *generator) start(parts int) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		for part := range g.chains(parts) {
			switch r.reset(b, r.running[part]); {
			case r.carries, r.combine == lane.MulNormal:
				r.reset(b, r.total[part])
			case r.skipsNaN != 0:
				b.OpImm(lane.Set, r.total[part], b.Float(r.t, 1)) // from 0, small squares would be slow subnormals
			}
		}
	})
}

// startRow clears the first part, which is all that a row without whole rounds uses.
func (g *generator) startRow() {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		if r.reset(b, r.running[0]); r.combine == lane.MulNormal {
			r.reset(b, r.total[0])
		}
	})
}

// carry empties the running sums of such a loop into their totals.
func (g *generator) carry(parts int) {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		for part := 0; part < g.chains(parts) && r.carries; part++ {
			b.OpImm(lane.Set, r.total[part], r.result(b, part))
			r.reset(b, r.running[part])
		}
	})
}

// every returns the parts of a loop's accumulators from first on, a step apart.
func (g *generator) every(step, first, parts int) (chosen []int) {
	for part := first; part < g.chains(parts); part += step {
		chosen = append(chosen, part)
	}
	return chosen
}

// gather combines all parts into the first.
func (g *generator) gather() {
	g.eachReduction(func(b *lane.Builder, r *reduction) {
		if parts := g.every(1, 0, g.unroll); r.combine == lane.MulNormal {
			b.OpImm(lane.Set, r.running[0], r.fold(b, lane.Mul, &r.running, parts))
			b.OpImm(lane.Set, r.total[0], r.fold(b, lane.Mul, &r.total, parts))
		} else {
			b.OpImm(lane.Set, r.running[0], r.result(b, parts...))
		}
	})
}
