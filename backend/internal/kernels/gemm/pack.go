package gemm

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// panels is a block of B as the micro-kernels read it. A last panel that is
// narrower than the others has a place and a row stride of its own.
type panels struct{ first, last lane.Tiled }

// move copies a matrix that fits the cache.
func (c *compiled) move(frame mem.Addr, dst, src mem.Block, rows, cols int) {
	if dst.ColStride != c.size || src.ColStride != c.size {
		lane.Copy(c.engine, lane.Frame{Addr: frame}, dst, src, rows, cols, c.size)
		return
	}
	run(&c.copy, frame, dst, src, rows, cols)
}

// run calls a kernel of two operands on matrices whose rows have no gaps.
func run(kernel *lane.Kernel, frame mem.Addr, dst, src mem.Block, rows, cols int) {
	f := lane.Frame{Addr: frame}
	*f.Header() = lane.Header{Rows: rows, Cols: cols}
	copy(f.Args(2), []lane.Arg{{Start: dst.Bits(), RowStride: dst.RowStride}, {Start: src.Bits(), RowStride: src.RowStride}})
	kernel.Run(f)
}

// padded returns so many columns, rounded up to whole vectors.
func (c *compiled) padded(cols int) int { return routine.CeilDiv(cols, c.Lanes) * c.Lanes }

// packedAt describes the panels that pack leaves at dst, from row kStart of B on.
func (c *compiled) packedAt(dst mem.Addr, depth, cols, kStart int) panels {
	panel := c.panelWidth()
	stride, lastStride := panel*c.size, c.padded(cols%panel)*c.size
	return panels{
		lane.Tiled{Start: dst.Bits() + uintptr(kStart*stride), RowStride: stride, Advance: depth * stride},
		lane.Tiled{Start: dst.Bits() + uintptr(cols/panel*depth*stride+kStart*lastStride), RowStride: lastStride},
	}
}

// pack copies depth by cols of B to dst, one panel after another. It pads the last with zeros. The
// padding's sums are discarded, but a stray subnormal there would still slow the micro-kernel.
func (c *compiled) pack(frame, dst mem.Addr, b mem.Block, depth, cols int) {
	for col := 0; col < cols; col += c.panelWidth() {
		width := min(c.panelWidth(), cols-col)
		panel := mem.Block{Addr: dst.Add(col * depth * c.size), RowStride: c.padded(width) * c.size, ColStride: c.size}
		if width%c.Lanes != 0 {
			clear(mem.Slice[byte](panel.Addr, depth*panel.RowStride))
		}
		for kStart := 0; kStart < depth; kStart += tuning.GEMMDepth {
			c.move(frame, panel.From(kStart, 0), b.From(kStart, col), min(tuning.GEMMDepth, depth-kStart), width)
		}
	}
}

// blockOfB returns a block's part of B, which it packs if that is needed.
func (j *job) blockOfB(w *work.Worker, block *box) panels {
	if j.byDots || j.k == 0 {
		return panels{}
	}
	if packed := &j.constants[1]; packed.matrices > 0 {
		return j.packedAt(packed.matrix(block.batch).Add(block.col*j.k*j.size), j.k, block.cols, block.kStart)
	}
	b := matrix(w, &j.b, block.batch, block.kStart, block.col)
	if j.packB {
		j.pack(w.Private.Addr, w.Private.Add(j.panelsAt), b, block.depth, block.cols)
		return j.packedAt(w.Private.Add(j.panelsAt), block.depth, block.cols, 0)
	}
	inPlace := lane.Tiled{Start: b.Bits(), RowStride: b.RowStride, Advance: j.panelWidth() * j.size}
	all, rest := panels{inPlace, inPlace}, block.cols%j.panelWidth()
	all.last.Start += uintptr((block.cols - rest) * j.size)
	if rest%j.Lanes != 0 { // a whole vector would reach past the row
		j.pack(w.Private.Addr, w.Private.Add(j.panelsAt), b.From(0, block.cols-rest), block.depth, rest)
		all.last = j.packedAt(w.Private.Add(j.panelsAt), block.depth, rest, 0).last
	}
	return all
}

// stripOfA returns a strip's part of A with contiguous rows, which it packs if that is needed.
func (j *job) stripOfA(w *work.Worker, strip *box) mem.Block {
	if j.k == 0 {
		return mem.Block{}
	}
	if packed := &j.constants[0]; packed.matrices > 0 {
		return mem.Block{Addr: packed.matrix(strip.batch), RowStride: j.k * j.size, ColStride: j.size}.From(strip.row, strip.kStart)
	}
	a := matrix(w, &j.a, strip.batch, strip.row, strip.kStart)
	if !j.packA {
		return a
	}
	packed := mem.Block{Addr: w.Private.Add(j.stripAt), RowStride: strip.depth * j.size, ColStride: j.size}
	j.move(w.Private.Addr, packed, a, strip.rows, strip.depth)
	return packed
}

// constant is an operand that was packed when it was compiled.
type constant struct {
	mem.Arena
	matrices, bytes int // bytes of each
}

func (c *constant) matrix(batch int) mem.Addr { return c.Add(batch % c.matrices * c.bytes) }

// packConstants packs a constant B, and a constant A whose rows have gaps.
func (c *compiled) packConstants() {
	var frame mem.Arena
	for side, array := range c.call.Args {
		layout, ok := c.schedule.ConstantLayout(array)
		o := routine.Operand{Layout: layout, Size: c.size, Base: c.schedule.BufferOf(array).Data}
		if !ok || o.Elements() == 0 || side == 0 && rowsContiguous(&o) {
			continue
		}
		rows, cols := o.Shape[o.Rank-2], o.Shape[o.Rank-1]
		matrices := o.Elements() / (rows * cols)
		if !slices.ContainsFunc(o.Strides[:o.Rank-2], func(stride int) bool { return stride != 0 }) {
			matrices = 1
		}
		if matrices*rows*cols > c.schedule.BufferOf(array).Shape.In(nil) {
			continue // it repeats elements, so a copy could be huge
		}

		frame.Grow(c.frameSize())
		packed := &c.constants[side]
		packed.matrices, packed.bytes = matrices, rows*c.padded(cols)*c.size
		packed.Grow(matrices * packed.bytes)
		for batch := range matrices {
			if src := matrix(nil, &o, batch, 0, 0); side == 1 {
				c.pack(frame.Addr, packed.matrix(batch), src, rows, cols)
			} else {
				mem.Copy(mem.Block{Addr: packed.matrix(batch), RowStride: cols * c.size, ColStride: c.size}, src, rows, cols, c.size)
			}
		}
	}
}
