package loop

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
)

const (
	// A tile has at most maxTile elements, and an estimated time of tileNanos. That
	// keeps a call of generated code, which Go cannot preempt, near 100 µs at worst,
	// and lets threads finish together.
	maxTile   = 1 << 16
	tileNanos = 16_000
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
	// These come first, together, as all that a small Run looks at.
	runWhole func(lane.Frame)
	ready    readyFrame
	whole    lane.Header // set if one plain call does it all
	routes   []route     // by operand
	frame    int         // the offset of the kernel's frame in private memory

	*compiled
	space
	staged bool // some operand is
	reach  lane.Reach

	stacks, height int
	outerExtents   index // of the axes of the pipeline, as in placement.outer
	reducer
}

// fit cuts the loop into tiles, once its space is set and the vector axis is
// known. It uses private memory from the given offset, and returns where it ends.
func (n *nest) fit(vector, private int) int {
	n.arrange(vector)
	n.cut()
	private = n.fitReductions(n.route(private))
	if n.whole = (lane.Header{}); n.stacks == 1 && n.direct && !n.staged && n.reach != lane.NonTemporal {
		n.runWhole = n.Run
		n.whole = lane.Header{Rows: n.rows().extent, Cols: n.cols().extent, Reach: n.reach}
	}
	return private
}

// route finds the frame and the staged operands private memory, from an offset on,
// and returns where it ends.
func (n *nest) route(private int) int {
	n.frame, private = private, private+n.frameSize
	for i := range n.Operands {
		if n.isStaged(i) {
			private = n.frame + n.frameSize + lane.MoverFrameSize
		}
	}
	rows, cols := n.rows(), n.cols()
	n.routes, n.staged = n.routes[:0], false
	for i, o := range n.compiled.operands {
		p, last := &n.space.operands[i], len(n.axes)-1
		r := route{region: p.region, offset: p.offset, blockStride: p.outer[0], rowStride: p.strides[last-1], colStride: p.strides[last]}
		if n.isStaged(i) {
			r.stage, private, n.staged = private, private+mem.Align(rows.tile*cols.tile*o.Size*o.Fields)+mem.Line, true
		}
		n.routes = append(n.routes, r)
	}
	return private
}

func (n *nest) rows() *axis { return &n.axes[len(n.axes)-2] }
func (n *nest) cols() *axis { return &n.axes[len(n.axes)-1] }

// isStaged reports whether an operand has to be copied to or from a tile.
func (n *nest) isStaged(operand int) bool {
	o, p := n.compiled.operands[operand], &n.space.operands[operand]
	return n.Operands[operand].Role != schedule.Reduced &&
		(p.strides[len(n.axes)-1] != o.Stride() || o.Fields > 1 && p.fieldStride != o.Size)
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
				n.space.operands[i].strides[last] = n.compiled.operands[i].Stride()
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

// room returns the most elements that a tile should have.
func (n *nest) room() int {
	room := 1 << (bits.Len(uint(min(maxTile, tileNanos/n.nanos))|mem.Line) - 1)
	for i, o := range n.compiled.operands {
		if n.isStaged(i) {
			room = min(room, stagedTile/o.Fields)
		}
	}
	return room
}

// cut chooses the size of the tiles.
func (n *nest) cut() {
	rows, cols, room := n.rows(), n.cols(), n.room()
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
	cols.tile = max(1, min(cols.extent, max(mem.Line, width&^(mem.Line-1))))
	rows.tile = max(1, min(rows.extent, height, room/cols.tile))

	n.stacks, n.height = 1, 1
	for i := range n.axes {
		a := &n.axes[i]
		if a.tiles = routine.CeilDiv(a.extent, a.tile); a.reduced {
			n.height *= a.tiles
		} else {
			n.stacks *= a.tiles
		}
	}
}
