package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/mem"
)

// This file has software prefetching and non-temporal stores, for arrays too large for the
// caches. Both slow a loop whose data is cached, and sizes are known only at run time. So the
// main loop is emitted in up to three versions, and the caller picks one by Header.Reach.

// fence ends a function that has made non-temporal stores, so that other threads see them in order.
func (g *generator) fence() {
	if g.storesNonTemporally() {
		g.when(number(int(lane.Prefetch)), reach, g.asm.Fence)
	}
}

func (g *generator) storesNonTemporally() bool {
	return slices.ContainsFunc(g.Operands, func(o lane.Operand) bool { return o.NonTemporal })
}

// forEachReach emits a version of some code for each reach that changes it, and the tests
// that choose among them.
func (g *generator) forEachReach(code func()) {
	if g.slowPath != nil { // such a body is too long to copy, so emitRound tests the reach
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

// emitRound emits a whole round, with its prefetches.
func (g *generator) emitRound() {
	switch {
	case g.reach != lane.Near:
		g.prefetch()
	case g.slowPath != nil && g.streams():
		g.when(number(int(lane.Near)), reach, g.prefetch)
	}
	g.emitBody(g.unroll, false)
}

func (g *generator) streams() bool {
	return slices.ContainsFunc(g.Operands, func(o lane.Operand) bool { return o.Streams })
}

// prefetch emits the prefetches of one round: of pages, and of each line of an operand that asks for it.
func (g *generator) prefetch() {
	if !g.Down || g.turn == 0 {
		g.touchPages()
	}
	for i, o := range g.Operands {
		if !g.touches(i) || o.NonTemporal && g.reach == lane.NonTemporal {
			continue
		}
		for line := 0; line < g.unroll*g.lanes*o.Stride() && o.Ahead != 0; line += mem.Line {
			g.asm.Prefetch(machine.Address{Base: g.cursors[i], Index: col, Stride: o.Stride(), Offset: o.Ahead + line})
		}
	}
}

// touchPages prefetches one line of each page a little before the loop gets there. The hardware
// prefetcher stops at the end of a page, and the TLB miss on the next is slow.
func (g *generator) touchPages() {
	const page = 4096
	counter, period := col, page/g.Widest()
	if g.Down {
		counter, period = row, page/g.Widest()/(g.unroll*g.lanes)
	}
	skip := g.asm.NewLabel()
	g.asm.Jump(machine.Overlap, counter, number(period-1), skip)
	for i, o := range g.Operands {
		for field := 0; field < o.Fields && o.Streams && g.touches(i); field++ {
			g.asm.Prefetch(machine.Address{Base: g.cursors[i], Index: col, Stride: o.Stride(), Offset: g.cpu.Tuning.PageAhead + field*page})
		}
	}
	g.asm.Mark(skip)
}
