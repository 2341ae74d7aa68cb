package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/tuning"
)

// This file is loop-invariant code motion.

// hoist parts code into what is invariant in the inner loop, and the rest. The first
// passes its results to the second through variables. Down the columns each part of a
// round covers other columns, and so has its own copy of each variable.
func (g *generator) hoist(code []lane.Instr) (hoisted, rest []lane.Instr) {
	outer, body := g.builder(), g.builder()
	inOuter, inBody := make([]lane.Value, len(code)), make([]lane.Value, len(code))
	invariant, known := g.findInvariants(code), make([]bool, len(code))
	for v, in := range code {
		if invariant[v] {
			inOuter[v] = outer.Copy(in, inOuter)
			continue
		}
		for _, arg := range in.Uses() {
			switch source := code[arg]; {
			case !invariant[arg] || known[arg]:
			case hasHome(source):
				inBody[arg] = body.Emit(source)
			default:
				variable := g.newVariables(tuning.MaxUnroll)
				outer.OpImm(lane.Set, variable, inOuter[arg])
				inBody[arg] = body.Source(lane.Get, source.Type, variable)
			}
			known[arg] = true
		}
		inBody[v] = body.Copy(in, inBody)
		// The assembler gives an index for lane 0 alone. The other lanes count up from it.
		if in.Op == lane.FirstIndex && !g.Operands[in.Imm].Uniform {
			inBody[v] = body.Op(lane.IntAdd, inBody[v], body.Source(lane.Lanes, in.Type, 0))
		}
	}
	return lane.SlowPath(outer.Code()), body.Code() // hoisted code runs too seldom to need a fast path
}

// findInvariants marks the values to hoist. Along a row those are the ones that depend only
// on uniform operands, and down the columns only on operands whose rows are all the same.
// A value that only the slow path needs is left to it, so that the usual case does not pay.
func (g *generator) findInvariants(code []lane.Instr) []bool {
	invariant, needed := make([]bool, len(code)), make([]bool, len(code))
	for v, in := range code {
		invariant[v] = !in.Op.Writes() && !slices.ContainsFunc(in.Uses(), func(arg lane.Value) bool { return !invariant[arg] })
		if in.Op.Reads() {
			o := g.Operands[in.Imm]
			invariant[v] = g.Down && o.Invariant && in.Op != lane.FirstIndex || !g.Down && o.Uniform
		}
	}
	for v, in := range slices.Backward(code) {
		needed[v] = needed[v] || in.Op.Writes()
		for i, arg := range in.Uses() {
			needed[arg] = needed[arg] || needed[v] && (invariant[v] || in.Op != lane.Rare || i != 1)
		}
		invariant[v] = invariant[v] && needed[v]
	}
	return invariant
}
