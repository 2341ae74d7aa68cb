package jit

import (
	"fmt"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

func moverTitle(move lane.Move) string {
	if move.Step == 0 {
		return fmt.Sprintf("mover %v transpose", move.Type)
	}
	return fmt.Sprintf("mover %v step %d", move.Type, move.Step)
}

// GenerateMover returns the machine code of a lane.Mover: a loop that loads some vectors,
// shuffles them, and stores the result.
func GenerateMover(cpu *machine.CPU, move lane.Move, trace *Trace) []byte {
	const source, destination = 0, 1
	t := move.Type
	lanes := cpu.VectorSize / t.Size()
	count, first := max(move.Step, 1), 0
	switch move.Step {
	case 0:
		count = lanes
	case -1:
		first = lanes - 1
	}
	operand := lane.Operand{Size: t.Size(), Fields: count} // a field is one of the vectors of a move
	g := newGenerator(cpu, &lane.Program{Operands: []lane.Operand{operand, operand}}, t.Size(), lane.ArgOffset(4), trace)

	b, vectors := g.builder(), make([]lane.Value, count)
	for i := range vectors {
		vectors[i] = b.Emit(lane.Instr{Op: lane.Load, Type: t, Field: uint8(i), Imm: source})
	}
	if move.Step == 0 {
		vectors = g.transpose(b, vectors, g.lanes, g.lanes)
	} else {
		vectors = []lane.Value{g.pickLanes(b, vectors, func(i int) int { return first + i*move.Step })}
	}
	for i, v := range vectors {
		b.Emit(lane.Instr{Op: lane.Store, Type: t, Field: uint8(i), Imm: destination, Args: [3]lane.Value{v}})
	}

	g.body, g.unroll = b.Code(), 1
	g.placeVariables()
	g.cursors, g.height = []machine.Word{g.newWord(), g.newWord()}, g.hold(rows)
	g.strides = []machine.Word{g.hold(rowStride(source)), g.hold(rowStride(destination))}
	gaps := []machine.Word{g.hold(rowStride(2 + source)), g.hold(rowStride(2 + destination))}
	g.firstRow()
	g.asm.Set(row, number(0))
	g.address = func(in lane.Instr, _ bool) machine.Address {
		return machine.Address{Base: g.cursors[in.Imm], Index: gaps[in.Imm], Stride: int(in.Field)}
	}
	g.repeat(row, 1, g.height, func() {
		g.emit(g.mainRound, false)
		g.nextRow()
	})
	return g.asm.Finish()
}
