package lane

import "github.com/swell-go/swell/internal/mem"

// Copy is mem.Copy, vectorised where the engine has a Mover for the layout. The edges that
// whole vectors do not cover go to mem.Copy. It needs MoverFrameSize bytes at the frame.
func Copy(e Engine, frame Frame, dst, src mem.Block, rows, cols, size int) {
	if dst.ColStride != size && dst.RowStride == size {
		dst, src, rows, cols = dst.Transposed(), src.Transposed(), cols, rows
	}
	c := copier{frame: frame, dst: dst, src: src, rows: rows, cols: cols, size: size}
	doneRows, doneCols := 0, 0
	t, movable := carrier(size)
	if step := src.ColStride / size; movable && dst.ColStride == size && step != 1 {
		if src.RowStride == size && rows >= 4 {
			doneRows, doneCols = c.transpose(e.Mover(Move{Type: t}))
		} else if step != 0 && step >= -1 && step <= MaxStep {
			doneRows, doneCols = rows, c.strided(e.Mover(Move{t, step}), step)
		}
	}
	if doneCols < cols && doneRows > 0 {
		mem.Copy(dst.From(0, doneCols), src.From(0, doneCols), doneRows, cols-doneCols, size)
	}
	if doneRows < rows {
		mem.Copy(dst.From(doneRows, 0), src.From(doneRows, 0), rows-doneRows, cols, size)
	}
}

// carrier returns a type whose lanes can carry elements of a size, if there is one. A
// Mover only rearranges bits, so what the elements mean does not matter.
func carrier(size int) (_ Type, ok bool) {
	for _, t := range [...]Type{F32, F64} {
		if t.Size() == size {
			return t, true
		}
	}
	return 0, false
}

type copier struct {
	frame            Frame
	dst, src         mem.Block
	rows, cols, size int
}

func (c *copier) run(m *Mover, times int, args [4]Arg) {
	*c.frame.Header() = Header{Rows: times}
	copy(c.frame.Args(len(args)), args[:])
	m.Run(c.frame)
}

// transpose copies the whole squares, and returns the rows and columns they cover.
func (c *copier) transpose(m *Mover) (rows, cols int) {
	if m == nil || min(c.rows, c.cols) < m.Lanes {
		return 0, 0
	}
	rows, cols = c.rows/m.Lanes*m.Lanes, c.cols/m.Lanes*m.Lanes
	for col := 0; col < cols; col += m.Lanes {
		c.run(m, rows/m.Lanes, [4]Arg{
			{c.src.From(0, col).Bits(), m.Lanes * c.size}, {c.dst.From(0, col).Bits(), m.Lanes * c.dst.RowStride},
			{RowStride: c.src.ColStride}, {RowStride: c.dst.RowStride},
		})
	}
	return rows, cols
}

// strided copies the whole vectors of each row, and returns the columns they cover.
func (c *copier) strided(m *Mover, step int) (cols int) {
	if m == nil {
		return 0
	}
	vectors, lowest := (c.cols-1)/m.Lanes, 0 // a move also reads the gap after its last element, which the end of a row may lack
	if step < 0 {
		vectors, lowest = c.cols/m.Lanes, m.Lanes-1
	}
	for row := 0; row < c.rows && vectors > 0; row++ {
		c.run(m, vectors, [4]Arg{
			{c.src.From(row, lowest).Bits(), m.Lanes * c.src.ColStride}, {c.dst.From(row, 0).Bits(), m.Lanes * c.size},
			{RowStride: m.Lanes * c.size},
		})
	}
	return vectors * m.Lanes
}
