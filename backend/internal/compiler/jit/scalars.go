package jit

import (
	"slices"
	"unsafe"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file assigns the general registers, once for the whole function. Every stride and
// bound of an inner loop should have one: a scalar load takes a load port from the vector
// loads, which slows a light loop by up to a third.

// The fields of the lane.Header at the start of the frame.
var (
	rows    = fieldAt(unsafe.Offsetof(lane.Header{}.Rows))
	cols    = fieldAt(unsafe.Offsetof(lane.Header{}.Cols))
	reach   = fieldAt(unsafe.Offsetof(lane.Header{}.Reach))
	suspect = fieldAt(unsafe.Offsetof(lane.Header{}.Suspect))
)

// The loop counters, which always have the first registers.
var (
	col = machine.Word{Kind: machine.Register, N: 0}
	row = machine.Word{Kind: machine.Register, N: 1}
)

const counters = 2

func fieldAt(offset uintptr) machine.Word { return inFrame(int(offset)) }

func inFrame(offset int) machine.Word { return machine.Word{Kind: machine.InFrame, N: offset} }

func number(n int) machine.Word { return machine.Word{Kind: machine.Immediate, N: n} }

func start(operand int) machine.Word {
	return inFrame(lane.ArgOffset(operand) + int(unsafe.Offsetof(lane.Arg{}.Start)))
}

func rowStride(operand int) machine.Word {
	return inFrame(lane.ArgOffset(operand) + int(unsafe.Offsetof(lane.Arg{}.RowStride)))
}

// scalars says where the pointers, strides and bounds of a function are.
type scalars struct {
	taken int // registers, beyond the counters

	cursors, strides []machine.Word // by operand: where its current row starts, and the step to the next
	height           machine.Word   // the number of rows
	rounds, vectors  machine.Word   // the columns at which the whole rounds end, and the whole vectors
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

// hold copies a word that never changes into a register, if one is left, and returns its place.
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
	isResult := g.Down && slices.ContainsFunc(g.reductions, func(r reduction) bool { return r.operand == operand })
	return !isResult && !g.Operands[operand].Invariant
}

// touches reports whether the kernel reads or writes an operand, and so has a pointer to it.
func (g *generator) touches(operand int) bool { return g.cursors[operand].Kind != machine.Nowhere }

// placeScalars gives registers to the pointers, strides and bounds of a loop, those of the
// inner loop first. It emits the code that computes the bounds and the mask of the tail.
func (g *generator) placeScalars() {
	g.cursors, g.strides = make([]machine.Word, len(g.Operands)), make([]machine.Word, len(g.Operands))
	used := make([]bool, len(g.Operands)) // an operand may be only for the loop's slow pass, or only for its usual one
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

	// Both widths are powers of two, so an And rounds the columns down to a multiple.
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
