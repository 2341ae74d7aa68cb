package jit

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/tuning"
)

// This file emits the loop nest that runs along rows, and the control flow that all generated
// functions share. The package comment shows the shape of the nest.

// inRow returns the address that a load or a store has in the current row of its operand.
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

// repeat emits: do { code; counter += step } while counter < end.
func (g *generator) repeat(counter machine.Word, step int, end machine.Word, code func()) {
	again := g.asm.NewLabel()
	g.asm.Mark(again)
	code()
	g.asm.Add(counter, number(step))
	g.asm.Jump(machine.Less, counter, end, again)
}

// mainLoop emits the loop over the whole rounds of a row. A cascaded sum is flushed whenever
// each of its accumulators has taken tuning.ChainLength values, which the low bits of col tell.
func (g *generator) mainLoop() {
	step, again, done := g.unroll*g.lanes, g.asm.NewLabel(), g.asm.NewLabel()
	g.resetAccumulators(g.unroll)
	g.asm.Align()
	g.comment("main loop")
	g.asm.Mark(again)
	for g.turn = range g.banks {
		g.emitRound()
		if g.asm.Add(col, number(step)); g.cascades() || g.turn < g.banks-1 {
			g.asm.Jump(machine.NotLess, col, g.rounds, done)
		}
	}
	if g.turn = 0; g.cascades() {
		g.asm.Jump(machine.Overlap, col, number(tuning.ChainLength*g.banks*step-1), again)
		g.flush(g.unroll)
	}
	g.asm.Jump(machine.Less, col, g.rounds, again)
	g.asm.Mark(done)
}

// firstRow points each cursor at the start of its operand.
func (g *generator) firstRow() {
	for i, cursor := range g.cursors {
		if g.touches(i) {
			g.asm.Set(cursor, start(i))
		}
	}
}

// nextRow steps each cursor by its row stride.
func (g *generator) nextRow() {
	for i, cursor := range g.cursors {
		if g.touches(i) && g.advances(i) {
			g.asm.Add(cursor, g.strides[i])
		}
	}
}

// alongRows emits the nest whose inner loop runs along a row.
func (g *generator) alongRows() {
	g.firstRow()
	g.asm.Set(row, number(0))
	g.repeat(row, 1, g.height, func() {
		g.comment("for each row")
		g.emit(g.hoisted, false)
		g.startRow()
		g.asm.Set(col, number(0))
		g.when(col, g.rounds, func() {
			g.forEachReach(g.mainLoop)
			g.combineParts()
		})
		if g.unroll > 1 {
			g.when(col, g.vectors, func() {
				g.comment("remainder loop")
				g.repeat(col, g.lanes, g.vectors, func() { g.emitBody(1, false) })
			})
		}
		g.comment("tail")
		g.when(col, cols, func() { g.emitBody(1, true) })
		g.comment("end of the row")
		g.finishRow()
		g.nextRow()
	})
	g.fence()
}

// emitBody emits the body for the given number of vectors. Its slow path, if it has one, goes
// out of line.
func (g *generator) emitBody(parts int, tail bool) {
	code := g.mainRound
	if parts != g.unroll || tail || g.turn%g.banks > 0 {
		code = g.round(g.body, parts, tail)
	}
	if g.slowPath == nil {
		g.emit(code, tail)
		return
	}
	g.emitGuarded(code, tail, func() { g.emit(g.round(g.slowPath, parts, tail), tail) })
}

// emitGuarded emits a block now, and out of line the code that runs if a Guard in it fails.
// That code jumps back to the end of the block.
func (g *generator) emitGuarded(code []lane.Instr, tail bool, otherwise func()) {
	slowEntry, done := g.asm.NewLabel(), g.asm.NewLabel()
	g.slowEntry = slowEntry
	g.emit(code, tail)
	g.asm.Mark(done)
	g.outOfLine = append(g.outOfLine, func() {
		g.comment("slow path")
		g.asm.Mark(slowEntry)
		otherwise()
		g.jump(done)
	})
}

// emitOutOfLine emits the slow paths after the loop nest, where they do not dilute its code
// in the instruction cache.
func (g *generator) emitOutOfLine() {
	if len(g.outOfLine) == 0 {
		return
	}
	end := g.asm.NewLabel()
	g.jump(end)
	for _, emit := range g.outOfLine {
		emit()
	}
	g.asm.Mark(end)
}

// jump emits an unconditional jump, as a test that always holds.
func (g *generator) jump(to machine.Label) { g.asm.Jump(machine.NotLess, col, col, to) }
