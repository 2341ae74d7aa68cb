package gemm

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// box is a part of the iteration space: rows by cols of C, and depth along k.
type box struct {
	batch, row, col, kStart int
	rows, cols, depth       int
}

// Do computes one block of the result.
func (j *job) Do(task int, w *work.Worker) {
	var block box
	if task > 0 {
		block = box{batch: task / j.across / j.down, row: task / j.across % j.down * j.height, col: task % j.across * j.width}
	}
	block.rows, block.cols = min(j.height, j.m-block.row), min(j.width, j.n-block.col)

	for ; block.kStart < max(j.k, 1) && !w.Cancelled(); block.kStart += j.depth {
		block.depth = min(j.depth, j.k-block.kStart)
		b := j.blockOfB(w, &block)
		for done := 0; done < block.rows; done += j.tuning.StripRows {
			strip := block
			strip.row, strip.rows = block.row+done, min(j.tuning.StripRows, block.rows-done)
			c := j.result(w, &strip, done)
			if j.byDots {
				j.dots(w, &strip, c)
			} else {
				j.multiply(w, &strip, j.stripOfA(w, &strip), &b, c)
			}
			if j.totalsAt != 0 {
				j.carry(w, &strip, c, done)
			}
			if block.kStart+j.depth >= j.k {
				j.finishStrip(w, &strip, c)
			}
		}
	}
}

// result returns where a strip's sums are kept. It starts at a row of its block.
func (j *job) result(w *work.Worker, strip *box, row int) mem.Block {
	if j.resultAt == 0 {
		return matrix(w, &j.c, strip.batch, strip.row, strip.col)
	}
	return j.private(w, j.resultAt).From(row%j.resultRows(), 0)
}

// private returns the matrix, as wide as a block, at an offset in private memory.
func (j *job) private(w *work.Worker, offset int) mem.Block {
	return mem.Block{Addr: w.Private.Add(offset), RowStride: j.width * j.size, ColStride: j.size}
}

// finishStrip stores a complete strip of C and runs the epilogue on it, while it is in the cache.
func (j *job) finishStrip(w *work.Worker, strip *box, c mem.Block) {
	if j.resultAt != 0 && !j.isLocal {
		j.move(w.Private.Addr, matrix(w, &j.c, strip.batch, strip.row, strip.col), c, strip.rows, strip.cols)
	}
	if j.fittedEpilogue != nil {
		j.fittedEpilogue.Apply(w, c, strip.batch, strip.row, strip.col, strip.rows, strip.cols)
	}
}

// multiply covers a strip with tiles. One call of a micro-kernel does a series of equal
// tiles: down one panel, or across all the full panels if the strip is one tile high.
func (j *job) multiply(w *work.Worker, strip *box, a mem.Block, b *panels, c mem.Block) {
	frame, panel := lane.Frame{Addr: w.Private.Addr}, j.panelWidth()
	p := mem.At[lane.GEMMArgs](frame.Addr)
	for col, number := 0, 0; col < strip.cols; {
		cols := min(panel, strip.cols-col)
		kernels, panelOfB, across := j.Kernels[routine.CeilDiv(cols, j.Lanes)-1], b.first, 1
		panelOfB.Start += uintptr(number * panelOfB.Advance)
		switch {
		case cols < panel:
			panelOfB = b.last
		case strip.rows <= len(kernels):
			across = (strip.cols - col) / panel
		}
		for row := 0; row < strip.rows; {
			height := min(len(kernels), strip.rows-row)
			down := (strip.rows - row) / height
			*p = lane.GEMMArgs{
				Tiles: down * across, K: strip.depth, Tail: cols & (j.Lanes - 1), Add: strip.kStart + j.accumulates, B: panelOfB,
				A: lane.Tiled{Start: a.Bits() + uintptr(row*a.RowStride), RowStride: a.RowStride},
				C: lane.Tiled{Start: c.From(row, col).Bits(), RowStride: c.RowStride, Advance: panel * j.size},
			}
			if across == 1 {
				p.A.Advance, p.B.Advance, p.C.Advance = height*a.RowStride, 0, height*c.RowStride
			}
			kernels[height-1](frame)
			row += down * height
		}
		col, number = col+across*panel, number+across
	}
}

// dots computes a strip as dot products, when both operands are contiguous along k. Each call
// multiplies one vector of one operand by several of the other.
func (j *job) dots(w *work.Worker, strip *box, c mem.Block) {
	one, many := matrix(w, &j.a, strip.batch, strip.row, 0), matrix(w, &j.b, strip.batch, 0, strip.col).Transposed()
	ones, count := strip.rows, strip.cols
	if ones > count {
		one, many, c, ones, count = many, one, c.Transposed(), count, ones
	}
	frame, step := lane.Frame{Addr: w.Private.Addr}, 2*tuning.GEMMMaxDotDepth/j.k
	for first := 0; first < count; first += step {
		for i := range ones {
			*frame.Header() = lane.Header{Rows: min(step, count-first), Cols: j.k}
			args := frame.Args(3)
			args[0] = lane.Arg{Start: one.From(i, 0).Bits()}
			args[1] = lane.Arg{Start: many.From(first, 0).Bits(), RowStride: many.RowStride}
			args[2] = lane.Arg{Start: c.From(i, first).Bits(), RowStride: c.ColStride}
			j.dot.Run(frame)
		}
	}
}
