package loop

import (
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// pipeline is the part of a job that runs all its loops over one block of rows
// before the next. A local buffer then holds a single block, in private memory.
type pipeline struct {
	// outer has the shared axes, collapsed, and every operand of every loop. Its
	// last axis is cut into blocks.
	outer     space
	lastNests []nest // for the last block along that axis, which may be shorter
}

// rereadsRows reports whether a step is a pipeline in which several loops read whole rows, as
// in a softmax. In a mean only one does, and the other divides a single value for each row.
func rereadsRows(step *schedule.Step) bool {
	along := 0
	for _, loop := range step.Loops {
		if step.Outer > 0 && loop.Shape[step.Outer:].LongAxes() != 0 {
			along++
		}
	}
	return along > 1
}

// fitPipeline reports whether the job is to run block by block, and if so fits
// it. The nests have the spaces of the whole loops.
func (j *job) fitPipeline(env *work.Env, needs *work.Needs) bool {
	count := j.step.Outer
	if count == 0 {
		return false
	}
	j.outer.axes, j.outer.operands = append(j.outer.axes[:0], j.nests[0].axes[:count]...), j.outer.operands[:0]
	rowAxis := j.step.Loops[0].Shape[:count].LongAxes().Last()
	rows, rowBytes, least := j.outer.elements(), 1, 1
	for i := range j.nests {
		n := &j.nests[i]
		if rows == 0 || n.elements() == 0 || n.Vector >= 0 && n.Vector < count && n.Vector != rowAxis {
			return false
		}
		for k, o := range n.compiled.operands[:len(n.Operands)] {
			rowBytes = max(rowBytes, n.elements()/rows*o.Size*o.Fields)
			if !o.Uniform && n.elements() > rows && n.space.operands[k].strides[rowAxis] == o.Size {
				least = mem.Line // the operand is transposed, so a block needs enough rows to fill its cache lines
			}
		}
		j.outer.operands = append(j.outer.operands, n.space.operands...)
	}
	if rowBytes > tuning.MaxPipelineRow/least {
		return false
	}
	for last := count - 1; last > rowAxis; last-- {
		j.outer.remove(last)
	}
	j.outer.collapse()
	cut := &j.outer.axes[len(j.outer.axes)-1]
	bytes := tuning.PipelineBlock
	if !rereadsRows(j.step) {
		bytes = tuning.LoosePipelineBlock
	}
	cut.tile = min(cut.extent, max(least, bytes/rowBytes))
	if cut.tile > mem.Line && cut.tile < cut.extent {
		cut.tile &^= mem.Line - 1 // whole vectors for the loops that run across the rows
	}
	cut.tiles = routine.CeilDiv(cut.extent, cut.tile)

	private := 0
	reserve := func(bytes int) int {
		private += mem.Align(bytes) + mem.Line
		return private - mem.Align(bytes)
	}
	j.takeBlock(cut.tile)
	j.placeLocals(work.Private, reserve, func(b *schedule.Buffer) int { return b.Shape.In(env.Sizes) / rows * cut.tile })
	j.eachLocal(func(_ *schedule.Buffer, p *placement) { p.outer = index{} })

	blocks, nanos := rows/cut.extent*cut.tiles, 0.0
	isOnce := blocks == 1
	for i := range j.nests {
		n, last := &j.nests[i], &j.lastNests[i]
		last.axes, last.space.operands = append(last.axes[:0], n.axes...), append(last.space.operands[:0], n.space.operands...)
		last.outerExtents, last.reach, last.tuning = n.outerExtents, n.reach, n.tuning
		last.axes[0].extent = cut.extent - (cut.tiles-1)*cut.tile
		vector := n.Vector
		if vector >= 0 {
			vector = max(0, vector-count+1)
		}
		needs.Private = max(needs.Private, n.fit(vector, private), last.fit(vector, private))
		nanos, isOnce = nanos+n.time(), isOnce && n.canCallOnce()
	}
	task := work.Task(j)
	if isOnce {
		task = (*oneBlock)(j)
	}
	needs.Phases = append(needs.Phases, work.Phase{Task: task, Count: blocks, Nanos: nanos * float64(blocks)})
	return true
}

// takeBlock replaces the shared axes of each nest with one that has the rows of
// a block.
func (j *job) takeBlock(rows int) {
	outer, last := j.outer.operands, len(j.outer.axes)-1
	for i := range j.nests {
		n := &j.nests[i]
		for range j.step.Outer - 1 {
			n.remove(0)
		}
		n.axes[0].extent = rows
		for k := range n.space.operands {
			p := &n.space.operands[k]
			for a := range j.outer.axes {
				p.outer[a], n.outerExtents[a] = outer[0].strides[last-a], j.outer.axes[last-a].extent
			}
			p.strides[0], outer = p.outer[0], outer[1:]
		}
	}
}

// Do runs every loop over one block.
func (j *job) Do(block int, w *work.Worker) {
	var t tile
	cut, nests := &j.outer.axes[len(j.outer.axes)-1], j.nests
	if block != 0 {
		t.block, t.outerBlock = block%cut.tiles*cut.tile, block/cut.tiles
	}
	if t.block+cut.tile > cut.extent {
		nests = j.lastNests
	}
	for i := range nests {
		n := &nests[i]
		if n.whole.Rows > 0 && t.outerBlock == 0 {
			n.callWhole(w, t.block)
			continue
		}
		for stack := range n.stacks {
			n.run(w, &t, stack)
		}
	}
}
