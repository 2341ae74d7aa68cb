package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/mem"
)

// This file has what a loop does about memory that is far away.

func (g *generator) fence() {
	if g.storesNonTemporally() {
		g.when(number(int(lane.Prefetch)), reach, g.asm.Fence)
	}
}

func (g *generator) storesNonTemporally() bool {
	return slices.ContainsFunc(g.Operands, func(o lane.Operand) bool { return o.NonTemporal })
}

// forEachReach emits code once for each reach that makes a difference to it, and
// runs the one that the header asks for.
func (g *generator) forEachReach(code func()) {
	if g.careful != nil { // such a loop is long, so it asks in each round instead
		code()
		return
	}
	done := g.asm.NewLabel()
	variant := func(r lane.Reach) {
		g.when(number(int(r)-1), reach, func() {
			g.reach = r
			code()
			g.reach = lane.Near
			g.jump(done)
		})
	}
	if g.storesNonTemporally() {
		variant(lane.NonTemporal)
	}
	if g.streams() {
		variant(lane.Prefetch)
	}
	code()
	g.asm.Mark(done)
}

func (g *generator) wholeRound() {
	switch {
	case g.reach != lane.Near:
		g.prefetch()
	case g.careful != nil && g.streams():
		g.when(number(int(lane.Near)), reach, g.prefetch)
	}
	g.cover(g.unroll, false)
}

func (g *generator) streams() bool {
	return slices.ContainsFunc(g.Operands, func(o lane.Operand) bool { return o.Streams })
}

// prefetch asks for what later rounds need.
func (g *generator) prefetch() {
	if !g.Down || g.turn == 0 {
		g.touchPages()
	}
	for i, o := range g.Operands {
		if o.NonTemporal && g.reach == lane.NonTemporal {
			continue
		}
		for line := 0; line < g.unroll*g.lanes*o.Stride() && o.Ahead != 0; line += mem.Line {
			g.asm.Prefetch(machine.Address{Base: g.cursors[i], Index: col, Stride: o.Stride(), Offset: o.Ahead + line})
		}
	}
}

// touchPages asks for one line of each page, a little before the loop gets there. The
// hardware's prefetch stops at the end of a page, and finding the next takes long.
func (g *generator) touchPages() {
	const page = 4096
	counter, period := col, page/g.Widest()
	if g.Down {
		counter, period = row, page/g.Widest()/(g.unroll*g.lanes)
	}
	skip := g.asm.NewLabel()
	g.asm.Jump(machine.Overlap, counter, number(period-1), skip)
	for i, o := range g.Operands {
		for field := 0; field < o.Fields && o.Streams; field++ {
			g.asm.Prefetch(machine.Address{Base: g.cursors[i], Index: col, Stride: o.Stride(), Offset: g.cpu.Tuning.PageAhead + field*page})
		}
	}
	g.asm.Mark(skip)
}
