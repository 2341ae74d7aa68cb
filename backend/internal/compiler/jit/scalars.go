package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file shares out the general registers. Whatever an inner loop steps by or
// compares with should have one: a scalar load among wide vector ones takes the turn
// of one of those, which slows a light loop by up to a third.

var (
	rows    = inFrame(0)
	cols    = inFrame(lane.WordSize)
	reach   = inFrame(2 * lane.WordSize)
	suspect = inFrame(3 * lane.WordSize)

	col = machine.Word{Kind: machine.Register, N: 0}
	row = machine.Word{Kind: machine.Register, N: 1}
)

const counters = 2 // row and col

func inFrame(offset int) machine.Word { return machine.Word{Kind: machine.InFrame, N: offset} }

func number(n int) machine.Word { return machine.Word{Kind: machine.Immediate, N: n} }

func start(operand int) machine.Word { return inFrame(lane.ArgOffset(operand)) }

func rowStride(operand int) machine.Word { return inFrame(lane.ArgOffset(operand) + lane.WordSize) }

// scalars says where the words that steer a function are.
type scalars struct {
	taken int // registers, beyond the counters

	cursors, strides []machine.Word // by operand: the start of its current row, and the way to the next
	height           machine.Word   // the rows
	rounds, vectors  machine.Word   // the columns at which the whole ones end
}

func (g *generator) hasScalar() bool { return counters+g.taken < g.cpu.Scalars }

// newWord returns a register while they last, and then a slot in the frame.
func (g *generator) newWord() machine.Word {
	if !g.hasScalar() {
		return inFrame(g.reserve(lane.WordSize))
	}
	g.taken++
	return machine.Word{Kind: machine.Register, N: counters + g.taken - 1}
}

// hold returns a copy in a register of a word that does not change, if there is one left.
func (g *generator) hold(w machine.Word) machine.Word {
	if !g.hasScalar() {
		return w
	}
	held := g.newWord()
	g.asm.Set(held, w)
	return held
}

// advances reports whether an operand moves on from row to row.
func (g *generator) advances(operand int) bool {
	isTotal := g.Down && slices.ContainsFunc(g.reductions, func(r reduction) bool { return r.operand == operand })
	return !isTotal && !g.Operands[operand].Invariant
}

// placeScalars places the words of a loop, the busiest first, and sets those that stay.
func (g *generator) placeScalars() {
	g.cursors, g.strides = make([]machine.Word, len(g.Operands)), make([]machine.Word, len(g.Operands))
	used := make([]bool, len(g.Operands)) // the others are for the loop's other pass
	for _, in := range g.Code {
		if in.Op.Reads() || in.Op.Writes() {
			used[in.Imm] = true
		}
	}
	placeCursors := func(busy bool) {
		for i, o := range g.Operands {
			if used[i] && busy == (g.Down && g.advances(i) || !g.Down && !o.Uniform) {
				g.cursors[i] = g.newWord()
			}
		}
	}
	placeCursors(true)
	if !g.Down {
		g.rounds = g.newWord()
		placeCursors(false)
		g.height = g.hold(rows)
	}
	for i := range g.Operands {
		if used[i] && g.advances(i) {
			g.strides[i] = g.hold(rowStride(i))
		}
	}
	if g.Down {
		placeCursors(false)
		g.rounds = g.newWord()
	}
	g.vectors = g.newWord()

	g.asm.Set(col, cols)
	g.asm.And(col, number(-g.lanes))
	g.asm.Set(g.vectors, col)
	g.when(col, cols, func() {
		tail := inFrame(g.reserve(lane.WordSize))
		g.asm.Set(row, cols)
		g.asm.And(row, number(g.lanes-1))
		g.asm.Set(tail, row)
		g.asm.SetTail(tail)
	})
	g.asm.And(col, number(-g.unroll*g.lanes))
	g.asm.Set(g.rounds, col)
}
