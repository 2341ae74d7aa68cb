package jit

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/tuning"
)

// This file has the loop along rows, and what the one down columns shares with it. Both
// cover a row with whole rounds, then with single vectors, and then with one masked tail.

// inRow is the address of a vector in the current row of its operand.
func (g *generator) inRow(in lane.Instr, tail bool) machine.Address {
	o := g.Operands[in.Imm]
	at := machine.Address{Base: g.cursors[in.Imm], Uniform: o.Uniform}
	if !o.Uniform && in.Op != lane.StoreFirst {
		at.Tail, at.Fields, at.Skipped = tail, o.Fields, int(in.Field)*g.lanes
		at.Index, at.Stride, at.Offset = col, o.Stride(), int(in.Part)*g.lanes*o.Stride()+at.Skipped*o.Size
		at.NonTemporal = o.NonTemporal && g.reach == lane.NonTemporal
	}
	return at
}

// firstIndex broadcasts the value that an index operand has in lane 0 of the current
// vector. The operand's cursor holds its value at the start of the row.
func (g *generator) firstIndex(in lane.Instr, dst machine.Place) {
	if g.Operands[in.Imm].Uniform {
		g.asm.Broadcast(in.Type, dst, g.cursors[in.Imm], machine.Word{}, 0)
	} else {
		g.asm.Broadcast(in.Type, dst, g.cursors[in.Imm], col, int(in.Part)*g.lanes)
	}
}

// when emits code that runs if a < b.
func (g *generator) when(a, b machine.Word, code func()) {
	skip := g.asm.NewLabel()
	if a.Kind == machine.Immediate {
		g.asm.Jump(machine.Less, b, number(a.N+1), skip)
	} else {
		g.asm.Jump(machine.NotLess, a, b, skip)
	}
	code()
	g.asm.Mark(skip)
}

// repeat emits code that runs once, and again while counter, stepped, is below end.
func (g *generator) repeat(counter machine.Word, step int, end machine.Word, code func()) {
	again := g.asm.NewLabel()
	g.asm.Mark(again)
	code()
	g.asm.Add(counter, number(step))
	g.asm.Jump(machine.Less, counter, end, again)
}

// accumulate runs the whole rounds of a row. It carries the sums of each bank after
// every tuning.ChainLength of its rounds.
func (g *generator) accumulate() {
	step, again, done := g.unroll*g.lanes, g.asm.NewLabel(), g.asm.NewLabel()
	g.start(g.unroll)
	g.asm.Align()
	g.asm.Mark(again)
	for g.turn = range g.banks {
		g.wholeRound()
		if g.asm.Add(col, number(step)); g.carries() || g.turn < g.banks-1 {
			g.asm.Jump(machine.NotLess, col, g.rounds, done)
		}
	}
	if g.turn = 0; g.carries() {
		g.asm.Jump(machine.Overlap, col, number(tuning.ChainLength*g.banks*step-1), again)
		g.carry(g.unroll)
	}
	g.asm.Jump(machine.Less, col, g.rounds, again)
	g.asm.Mark(done)
}

func (g *generator) firstRow() {
	for i, cursor := range g.cursors {
		if cursor.Kind != machine.Nowhere {
			g.asm.Set(cursor, start(i))
		}
	}
}

func (g *generator) nextRow() {
	for i, cursor := range g.cursors {
		if cursor.Kind != machine.Nowhere && g.advances(i) {
			g.asm.Add(cursor, g.strides[i])
		}
	}
}

// along runs through each row in turn.
func (g *generator) along() {
	g.firstRow()
	g.asm.Set(row, number(0))
	g.repeat(row, 1, g.height, func() {
		g.emit(g.steady, false)
		g.startRow()
		g.asm.Set(col, number(0))
		g.when(col, g.rounds, func() {
			g.forEachReach(g.accumulate)
			g.gather()
		})
		if g.unroll > 1 {
			g.when(col, g.vectors, func() {
				g.repeat(col, g.lanes, g.vectors, func() { g.cover(1, false) })
			})
		}
		g.when(col, cols, func() { g.cover(1, true) })
		g.finishRow()
		g.nextRow()
	})
	g.fence()
}

// cover emits the body for so many vectors. If it has guards, the careful code
// for the same vectors is kept out of the way, for after the function.
func (g *generator) cover(parts int, tail bool) {
	code := g.mainRound
	if parts != g.unroll || tail || g.turn%g.banks > 0 {
		code = g.round(g.body, parts, tail)
	}
	if g.careful == nil {
		g.emit(code, tail)
		return
	}
	g.emitGuarded(code, tail, func() { g.emit(g.round(g.careful, parts, tail), tail) })
}

// emitGuarded emits a block, and keeps for later the code that runs if a Guard in it fails.
// That code then goes on after the block.
func (g *generator) emitGuarded(code []lane.Instr, tail bool, otherwise func()) {
	retry, done := g.asm.NewLabel(), g.asm.NewLabel()
	g.retry = retry
	g.emit(code, tail)
	g.asm.Mark(done)
	g.detours = append(g.detours, func() {
		g.asm.Mark(retry)
		otherwise()
		g.jump(done)
	})
}

// emitDetours writes the careful code, and a jump past it.
func (g *generator) emitDetours() {
	if len(g.detours) == 0 {
		return
	}
	end := g.asm.NewLabel()
	g.jump(end)
	for _, detour := range g.detours {
		detour()
	}
	g.asm.Mark(end)
}

func (g *generator) jump(to machine.Label) { g.asm.Jump(machine.NotLess, col, col, to) }
