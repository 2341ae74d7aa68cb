package gemm

import (
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// blocking is how a GEMM is cut up. A task computes one block of C.
type blocking struct {
	height, width, depth int // of a block: along m, n and k
	down, across         int // how many blocks there are along m and n

	byDots       bool // each element is one call's dot product
	packA, packB bool
	// The offsets in private memory of a packed strip of A, a packed block of B,
	// a block of the result if it cannot be made in place, and the totals of a long k.
	// Each is 0 if it is not needed.
	stripAt, panelsAt, resultAt, totalsAt int
}

// evenSplit cuts total into the fewest equal parts that are within a limit, and returns their
// size rounded up to a multiple of unit.
func evenSplit(total, limit, unit int) int {
	parts := routine.CeilDiv(max(total, 1), max(limit/unit, 1)*unit)
	return routine.CeilDiv(routine.CeilDiv(max(total, 1), parts), unit) * unit
}

func (j *job) chooseBlocks() {
	panel, isPacked := j.panelWidth(), j.constants[1].matrices > 0
	j.blocking = blocking{depth: evenSplit(j.k, tuning.GEMMDepth, 1), packA: !rowsContiguous(&j.a) && j.constants[0].matrices == 0}
	width := j.tuning.BlockBytes / j.size / j.depth
	switch few := j.m <= tuning.GEMMFewRows && j.k > 0 && !isPacked; {
	case few && rowsContiguous(&j.b) && j.n > 1:
		j.depth, width = min(j.k, tuning.GEMMStreamDepth), j.tuning.StreamWidth
	case j.k > 0 && j.k <= tuning.GEMMMaxDotDepth && rowsContiguous(&j.a) && colsContiguous(&j.b) && (few || j.n == 1):
		j.byDots, j.depth = true, j.k
	default:
		j.packB = !isPacked && (!rowsContiguous(&j.b) || j.k*j.n*j.size > j.tuning.UnpackedBytes)
	}

	// To make enough tasks, cut along n first. That only reads A again, while a cut along m packs B again.
	tasks := routine.CeilDiv(j.tuning.WantedTasks, j.batches)
	if j.m > tuning.GEMMFewRows {
		width = min(width, j.n/tasks)
	}
	j.width = evenSplit(j.n, width, panel)
	j.across = routine.CeilDiv(j.n, j.width)
	j.height = evenSplit(j.m, min(j.tuning.MaxHeight, max(j.tuning.MinHeight, j.m*j.across/tasks)), j.tuning.StripRows)
	j.down = routine.CeilDiv(j.m, j.height)
}

func (j *job) fitBlocks(env *work.Env, needs *work.Needs) {
	j.chooseBlocks()
	private := j.frameSize()
	reserve := func(elements int) (offset int) {
		offset, private = private, private+mem.Align(elements*j.size)
		return offset
	}
	if j.packA {
		j.stripAt = reserve(j.tuning.StripRows * j.depth)
	}
	if j.packB {
		j.panelsAt = reserve(j.depth * j.width)
	} else if j.n%j.Lanes != 0 && !j.byDots {
		j.panelsAt = reserve(j.depth * j.panelWidth()) // for the last panel, which has to be padded
	}
	if j.isLocal || !rowsContiguous(&j.c) {
		j.resultAt = reserve(min(j.resultRows(), j.m) * j.width)
	}
	if j.needsTotals() {
		j.totalsAt = reserve(min(j.height, j.m) * j.width)
	}

	// A vector of multiply-adds costs about one instruction. The last factor is for reading B,
	// which dominates if A has few rows.
	nanos := float64(j.c.Elements()) * float64(j.k) * env.Tuning.Nanos.Instruction / float64(j.copy.Lanes) * (1 + float64(tuning.GEMMFewRows)/float64(j.m))
	if j.fittedEpilogue != nil {
		private = j.fittedEpilogue.Fit(env, j.width, private)
		nanos += float64(j.c.Elements()) * j.fittedEpilogue.Nanos()
	}
	needs.Private = max(needs.Private, private)
	needs.Phases = append(needs.Phases, work.Phase{Task: j, Count: j.batches * j.down * j.across, Nanos: nanos})
}

// resultRows returns how many rows of a block are unfinished at once.
func (j *job) resultRows() int {
	if j.k <= j.depth {
		return j.tuning.StripRows
	}
	return j.height
}
