package jit

import (
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/tuning"
)

// down runs down each strip of columns in turn, with the strip's results in
// registers.
func (g *generator) down() {
	strips := func(parts int, end machine.Word, tail bool, round func()) {
		g.when(col, end, func() {
			g.repeat(col, parts*g.lanes, end, func() {
				g.firstRow()
				g.emit(g.round(g.steady, parts, tail), tail)
				g.descend(parts, round)
				g.finishStrip(parts, tail)
			})
		})
	}
	g.asm.Set(col, number(0))
	g.forEachReach(func() { strips(g.unroll, g.rounds, false, g.wholeRound) })
	if g.unroll > 1 {
		strips(1, g.vectors, false, func() { g.cover(1, false) })
	}
	strips(1, cols, true, func() { g.cover(1, true) })
	g.fence()
}

// descend runs a round on each row of a strip. It counts down, so that the one test
// for the end of a chain also finds the last row.
func (g *generator) descend(parts int, round func()) {
	turns, entries := 1, []machine.Label{g.asm.NewLabel(), g.asm.NewLabel()}
	if parts > 1 && (g.banks > 1 || len(g.mainRound) <= g.cpu.Tuning.MaxPairedRound && g.careful == nil) {
		turns = 2
	}
	g.start(parts)
	if g.asm.Set(row, rows); turns == 2 {
		g.asm.Add(row, number(1))
		g.asm.And(row, number(-2))
		g.asm.Jump(machine.Overlap, rows, number(1), entries[1])
	}
	if parts == g.unroll {
		g.asm.Align()
	}
	for g.turn = range turns {
		g.asm.Mark(entries[g.turn])
		round()
		g.nextRow()
	}
	g.turn = 0
	g.asm.Add(row, number(-turns))
	done := g.asm.NewLabel()
	if g.carries() {
		g.asm.Jump(machine.Overlap, row, number(tuning.ChainLength*g.chains(parts)/parts-1), entries[0])
		g.asm.Jump(machine.Less, row, number(1), done)
		g.carry(parts)
	}
	g.asm.Jump(machine.NotLess, row, number(1), entries[0])
	g.asm.Mark(done)
}
