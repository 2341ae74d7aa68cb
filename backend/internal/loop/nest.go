package loop

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

const (
	// A tile has at most maxTile elements, and maxTileCost vector instructions
	// if each vector held one element. That keeps a call of generated code,
	// which Go cannot preempt, near 100 µs at the worst.
	maxTile     = 1 << 14
	maxTileCost = 1 << 21
	// Operands that are copied into line go through smaller tiles, to stay in
	// L1. If one lies across the rows, a tile is only crossedCols wide, so that
	// it is tall enough to use the whole of each cache line that it touches.
	stagedTile  = 1 << 12
	crossedCols = 64
	// minStripRows is the least height of a tile that is reduced downwards.
	minStripRows = 16
)

// nest is a loop cut into tiles. Its last two axes are the rows and the columns
// of the kernel. The tiles that have the same results form a stack.
type nest struct {
	*compiled
	space
	stages []int // by operand: the offset of its copy in private memory, or 0
	frame  int   // the offset of the kernel's frame in private memory

	stacks, height int
	reducer
}

// fit cuts the loop into tiles, once its space is set and the vector axis is
// known. It uses private memory from the given offset, and returns where it ends.
func (n *nest) fit(vector, private int) int {
	n.arrange(vector)
	n.cut()
	n.frame, private = private, private+n.FrameSize
	rows, cols := n.rows(), n.cols()
	n.stages = n.stages[:0]
	for i, o := range n.compiled.operands {
		n.stages = append(n.stages, 0)
		if n.isStaged(i) {
			n.stages[i], private = private, private+mem.Align(rows.tile*cols.tile*o.Size)+mem.Line
		}
	}
	return n.fitReductions(private)
}

func (n *nest) rows() *axis { return &n.axes[len(n.axes)-2] }
func (n *nest) cols() *axis { return &n.axes[len(n.axes)-1] }

// wanted returns the stride along a row that the kernel expects of an operand.
func (n *nest) wanted(operand int) int {
	if o := n.compiled.operands[operand]; !o.Uniform {
		return o.Size
	}
	return 0
}

// isStaged reports whether an operand has to be copied to or from a tile.
func (n *nest) isStaged(operand int) bool {
	return n.Operands[operand].Role != schedule.Reduced && n.space.operands[operand].strides[len(n.axes)-1] != n.wanted(operand)
}

// arrange collapses the axes, and puts the two that the kernel runs over last.
func (n *nest) arrange(vector int) {
	if vector < 0 {
		vector = len(n.axes)
		n.insert(vector, axis{extent: 1, reduced: len(n.reductions) > 0})
	}
	n.move(vector, len(n.axes)-1)
	if last := len(n.axes) - 1; n.cols().extent == 1 {
		for i, o := range n.Operands { // any stride is true of one element, so take the handy one
			if o.Role != schedule.Reduced || n.down {
				n.space.operands[i].strides[last] = n.wanted(i)
			}
		}
	}
	n.collapse()

	best := -1
	for a := range len(n.axes) - 1 {
		if (!n.down || n.axes[a].reduced) && (best < 0 || n.rowMerit(a) >= n.rowMerit(best)) {
			best = a
		}
	}
	if best < 0 {
		n.insert(len(n.axes)-1, axis{extent: 1, reduced: n.down})
	} else {
		n.move(best, len(n.axes)-2)
	}
}

// rowMerit says how well an axis serves as the rows: best if a staged operand
// lies along it, and otherwise if it is long enough to fill a tile.
func (n *nest) rowMerit(a int) int {
	if n.crosses(a) {
		return maxTile
	}
	return min(n.axes[a].extent, minStripRows)
}

// crosses reports whether a staged operand has no gaps along an axis.
func (n *nest) crosses(a int) bool {
	for i, o := range n.compiled.operands {
		if n.isStaged(i) && abs(n.space.operands[i].strides[a]) == o.Size {
			return true
		}
	}
	return false
}

// cut chooses the size of the tiles.
func (n *nest) cut() {
	rows, cols := n.rows(), n.cols()
	room := min(maxTile, maxTileCost>>bits.Len(uint(n.cost)))
	for i := range n.Operands {
		if n.isStaged(i) {
			room = min(room, stagedTile)
		}
	}
	width, height := room, room
	switch {
	case n.down:
		width, height = room/min(max(rows.extent, 1), minStripRows), n.Span
	case len(n.reductions) > 0:
		width = min(width, n.Span)
	}
	if n.crosses(len(n.axes) - 2) {
		width = min(width, max(crossedCols, room/max(rows.extent, 1)))
	}
	for a := range n.axes {
		n.axes[a].tile = 1
	}
	cols.tile = max(1, min(cols.extent, width&^(mem.Line-1)))
	rows.tile = max(1, min(rows.extent, height, room/cols.tile))

	n.stacks, n.height = 1, 1
	for i := range n.axes {
		a := &n.axes[i]
		if a.tiles = ceilDiv(a.extent, a.tile); a.reduced {
			n.height *= a.tiles
		} else {
			n.stacks *= a.tiles
		}
	}
}

// tile is a box of the space, and the block of the pipeline that it is in.
type tile struct {
	start      index
	rows, cols int
	outer      []int
}

// locate sets t to the tile at a level of a stack.
func (n *nest) locate(t *tile, stack, level int) {
	for i := len(n.axes) - 1; i >= 0; i-- {
		a, rest := &n.axes[i], &stack
		if a.reduced {
			rest = &level
		}
		t.start[i] = 0
		if *rest != 0 {
			t.start[i], *rest = *rest%a.tiles*a.tile, *rest/a.tiles
		}
	}
	last := len(n.axes) - 1
	t.rows = min(n.rows().tile, n.rows().extent-t.start[last-1])
	t.cols = min(n.cols().tile, n.cols().extent-t.start[last])
}

// block returns an operand's part of a tile.
func (n *nest) block(w *work.Worker, operand int, t *tile) mem.Block {
	p, last := &n.space.operands[operand], len(n.axes)-1
	return mem.Block{Addr: p.at(w, t.start[:last+1], t.outer), RowStride: p.strides[last-1], ColStride: p.strides[last]}
}

// stage returns where an operand's part of a tile is copied to or from.
func (n *nest) stage(w *work.Worker, operand int, t *tile) mem.Block {
	size := n.compiled.operands[operand].Size
	return mem.Block{Addr: w.Private.Add(n.stages[operand]), RowStride: t.cols * size, ColStride: size}
}

// call runs the kernel on a tile. Its reductions go to the partial results at
// into, or straight to their operands if there are none.
func (n *nest) call(w *work.Worker, t *tile, into *mem.Addr) {
	frame := lane.Frame{Addr: w.Private.Add(n.frame)}
	*frame.Header() = lane.Header{Rows: t.rows, Cols: t.cols}
	inner, staged := t.start[:len(n.axes)], false
	for i := range n.space.operands {
		p := &n.space.operands[i]
		arg := lane.Arg{Start: w.At(p.region).Bits() + uintptr(p.distance(inner, t.outer)), RowStride: p.strides[len(inner)-2]}
		if n.stages[i] != 0 {
			stage := n.stage(w, i, t)
			if n.Operands[i].Role == schedule.Read {
				mem.Copy(stage, n.block(w, i, t), t.rows, t.cols, stage.ColStride)
			}
			arg, staged = lane.Arg{Start: stage.Bits(), RowStride: stage.RowStride}, true
		}
		*frame.Arg(i) = arg
	}
	if into != nil {
		for i, r := range n.reductions {
			*frame.Arg(r.operand) = lane.Arg{Start: n.partial(*into, i).Bits(), RowStride: r.t.Size()}
		}
	}
	n.Run(frame)
	for i := 0; staged && i < len(n.stages); i++ {
		if n.stages[i] != 0 && n.Operands[i].Role == schedule.Written {
			stage := n.stage(w, i, t)
			mem.Copy(n.block(w, i, t), stage, t.rows, t.cols, stage.ColStride)
		}
	}
}

// Do runs one task of a loop that is not in a pipeline.
func (n *nest) Do(task int, w *work.Worker) {
	var t tile
	n.run(w, &t, task)
}

// run computes a stack, or one of the chunks that it is cut into.
func (n *nest) run(w *work.Worker, t *tile, task int) {
	if n.direct {
		n.locate(t, task, 0)
		n.call(w, t, nil)
	} else {
		n.reduceChunk(w, t, task)
	}
}
