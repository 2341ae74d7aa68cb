package jit

import (
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/tuning"
)

// downColumns emits the nest whose inner loop runs down a strip of columns. The strips are a
// round wide, then a vector wide, and the last is the masked tail.
func (g *generator) downColumns() {
	strips := func(parts int, end machine.Word, tail bool, round func()) {
		g.when(col, end, func() {
			g.repeat(col, parts*g.lanes, end, func() {
				g.comment("for each strip of columns")
				g.firstRow()
				g.emit(g.round(g.hoisted, parts, tail), tail)
				g.stripLoop(parts, round)
				g.comment("end of the strip")
				g.finishStrip(parts, tail)
			})
		})
	}
	g.asm.Set(col, number(0))
	g.forEachReach(func() { strips(g.unroll, g.rounds, false, g.emitRound) })
	if g.unroll > 1 {
		strips(1, g.vectors, false, func() { g.emitBody(1, false) })
	}
	strips(1, cols, true, func() { g.emitBody(1, true) })
	g.fence()
}

// stripLoop emits the loop that runs a round on each row of a strip. A short round is unrolled
// over two rows as well, and an odd number of rows then enters at the second.
//
// The loop counts down. A cascaded sum is flushed when the low bits of the counter are zero,
// and since they are zero at the end too, the usual iteration needs only that one test.
func (g *generator) stripLoop(parts int, round func()) {
	turns, entries := 1, []machine.Label{g.asm.NewLabel(), g.asm.NewLabel()}
	if parts > 1 && (g.banks > 1 || len(g.mainRound) <= g.cpu.Tuning.MaxPairedRound && g.slowPath == nil) {
		turns = 2
	}
	g.resetAccumulators(parts)
	if g.asm.Set(row, rows); turns == 2 {
		g.asm.Add(row, number(1))
		g.asm.And(row, number(-2))
		g.asm.Jump(machine.Overlap, rows, number(1), entries[1])
	}
	if parts == g.unroll {
		g.asm.Align()
	}
	g.comment("loop down the rows")
	for g.turn = range turns {
		g.asm.Mark(entries[g.turn])
		round()
		g.nextRow()
	}
	g.turn = 0
	g.asm.Add(row, number(-turns))
	done := g.asm.NewLabel()
	if g.cascades() {
		g.asm.Jump(machine.Overlap, row, number(tuning.ChainLength*g.chains(parts)/parts-1), entries[0])
		g.asm.Jump(machine.Less, row, number(1), done)
		g.flush(parts)
	}
	g.asm.Jump(machine.NotLess, row, number(1), entries[0])
	g.asm.Mark(done)
}
