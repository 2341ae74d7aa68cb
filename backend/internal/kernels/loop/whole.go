package loop

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// This file is the short path, for a nest that is one tile with nothing staged.

// readyFrame is the frame of a loop that is called just once in a Run. It is the
// loop's own, so the arguments stay good until the memory moves.
type readyFrame struct {
	placement uint64
	worker    *work.Worker
	mem.Arena
}

// oneTile is the task of a loop that is a single call of its kernel.
type oneTile nest

// canCallOnce readies the nest to be a oneTile, if that suits it.
func (n *nest) canCallOnce() bool {
	if n.whole.Rows == 0 || n.FrameSize > n.tuning.Loop.MaxOwnFrame {
		return false
	}
	n.ready.Grow(n.FrameSize)
	return true
}

func (n *oneTile) Do(_ int, w *work.Worker) {
	frame := lane.Frame{Addr: n.ready.Addr}
	if n.ready.placement != w.Placement || n.ready.worker != w {
		n.ready.placement, n.ready.worker = w.Placement, w
		(*nest)(n).aim(frame, w, 0)
	}
	if n.runWhole(frame); frame.Header().Suspect != 0 {
		frame.Header().Suspect = 0
		(*nest)(n).checkRange(w, &tile{}, 0)
	}
}

// callWhole is call for the only tile of a nest in a block.
func (n *nest) callWhole(w *work.Worker, block int) {
	frame := lane.Frame{Addr: w.Private.Add(n.frame)}
	n.aim(frame, w, block)
	if n.runWhole(frame); frame.Header().Suspect != 0 {
		n.checkRange(w, &tile{block: block}, 0)
	}
}

func (n *nest) aim(frame lane.Frame, w *work.Worker, block int) {
	routes := n.routes
	args := frame.Args(len(routes))
	for i := range routes {
		r := &routes[i]
		args[i] = lane.Arg{Start: r.origin(w) + uintptr(r.offset+block*r.blockStride), RowStride: r.rowStride}
	}
	*frame.Header() = n.whole
}

// oneBlock is the task of a pipeline that has a single block, and one call for each loop.
type oneBlock job

func (j *oneBlock) Do(_ int, w *work.Worker) {
	for i := range j.nests {
		(*oneTile)(&j.nests[i]).Do(0, w)
	}
}
