package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/mem"
)

// A value of lane IR lives only within its block. What outlives a block, as an accumulator or
// a hoisted value does, is kept in a variable, which Set writes and Get reads. Each variable
// and each constant has one home for the whole function: a register, or else memory.

// newVariables adds count variables, and returns the number of the first.
func (g *generator) newVariables(count int) int {
	g.variables = append(g.variables, make([]machine.Place, count)...)
	return len(g.variables) - count
}

// placeVariables hands out the vector registers that the main loop does not need for its
// temporaries. Accumulators come first, then the constants and variables that the loop reads
// most often, then the variables that it touches only now and then. The rest live in memory.
func (g *generator) placeVariables() {
	g.mainRound = g.round(g.body, g.unroll, false)
	round := g.mainRound
	needed, _ := g.pressure(round)
	useCounts := make([]int, len(round))
	var candidates []lane.Value
	for v, in := range round {
		for _, arg := range in.Uses() {
			useCounts[arg]++
		}
		if hasHome(in) && g.class(in.Type) == vectorClass {
			candidates = append(candidates, lane.Value(v))
		}
	}
	slices.SortStableFunc(candidates, func(a, b lane.Value) int { return useCounts[b] - useCounts[a] })

	g.free, g.constants = g.cpu.Vectors, map[lane.Instr]machine.Place{}
	hasRoom := func() bool { return g.free > max(needed+1, g.cpu.Tuning.MinFree) }
	place := func(variables ...int) {
		for _, variable := range variables {
			if hasRoom() && g.variables[variable].Kind == machine.Nowhere {
				g.free--
				g.variables[variable] = register(g.free)
			}
		}
	}
	for _, r := range g.reductions {
		for part := range g.chains(g.unroll) {
			place(r.variables(part)...)
		}
	}
	for _, v := range candidates {
		if in := round[v]; in.Op == lane.Get {
			place(int(in.Imm))
		} else if hasRoom() {
			g.free--
			g.asm.Move(in.Type, register(g.free), g.constant(in))
			g.constants[in] = register(g.free)
		}
	}
	for _, r := range g.reductions {
		if r.cascades {
			place(r.second[:g.chains(g.unroll)]...)
		}
		if r.watched {
			place(r.nonFinite)
		}
		if r.least > 0 {
			place(r.smallest)
		}
	}
}

// homeOf returns the home of a variable. One that got no register gets a slot in the frame.
func (g *generator) homeOf(variable uint64) machine.Place {
	home := &g.variables[variable]
	if home.Kind == machine.Nowhere {
		*home = machine.Place{Kind: machine.InFrame, N: g.reserve(mem.Line)}
	}
	return *home
}

// hasHome reports whether an instruction is a constant or reads a variable. Such an
// instruction emits no code: its users read its home.
func hasHome(in lane.Instr) bool {
	return in.Op == lane.Const || in.Op == lane.Lanes || in.Op == lane.Pattern || in.Op == lane.Get
}

// constant returns the home of a constant: a register, or else its place in the constant pool.
func (g *generator) constant(in lane.Instr) machine.Place {
	home, ok := g.constants[in]
	switch {
	case ok:
	case in.Op == lane.Pattern:
		home = g.asm.Pattern(in.Type, g.patterns[in.Imm])
	case in.Op == lane.Lanes:
		home = g.asm.Constant(in.Type, func(i int) uint64 { return uint64(i) })
	default:
		home = g.asm.Constant(in.Type, func(int) uint64 { return in.Imm })
	}
	g.constants[in] = home
	return home
}

func register(n int) machine.Place { return machine.Place{Kind: machine.Register, N: n} }
