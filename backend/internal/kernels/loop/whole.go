package loop

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// This file is the fast path, for a nest that is one tile with nothing staged.

// ownFrame is the frame of a loop that is called just once in a Run. No other loop writes to
// it, so its arguments stay valid from Run to Run, until the memory moves.
type ownFrame struct {
	placement uint64
	worker    *work.Worker
	mem.Arena
}

// oneTile is the task of a loop that is a single call of its kernel.
type oneTile nest

// canCallOnce reports whether the nest can run as a oneTile, and if so allocates its frame.
func (n *nest) canCallOnce() bool {
	if n.whole.Rows == 0 || n.FrameSize > n.tuning.Loop.MaxOwnFrame {
		return false
	}
	n.own.Grow(n.FrameSize)
	return true
}

func (n *oneTile) Do(_ int, w *work.Worker) {
	frame := lane.Frame{Addr: n.own.Addr}
	if n.own.placement != w.Placement || n.own.worker != w {
		n.own.placement, n.own.worker = w.Placement, w
		(*nest)(n).setArguments(frame, w, 0)
	}
	if n.runWhole(frame); frame.Header().Suspect != 0 {
		frame.Header().Suspect = 0
		(*nest)(n).checkRange(w, &tile{}, 0)
	}
}

// callWhole runs a nest whose only tile is a pipeline's block, from the given row on.
func (n *nest) callWhole(w *work.Worker, block int) {
	frame := lane.Frame{Addr: w.Private.Add(n.frame)}
	n.setArguments(frame, w, block)
	if n.runWhole(frame); frame.Header().Suspect != 0 {
		n.checkRange(w, &tile{block: block}, 0)
	}
}

func (n *nest) setArguments(frame lane.Frame, w *work.Worker, block int) {
	accesses := n.accesses
	args := frame.Args(len(accesses))
	for i := range accesses {
		r := &accesses[i]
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
