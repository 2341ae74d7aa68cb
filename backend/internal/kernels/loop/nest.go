package loop

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
)

// nest is a loop nest for the sizes of one Run, cut into tiles. Its last two axes are
// the rows and the columns of the kernel.
type nest struct {
	// The fast path of a small Run reads only these, so they lie together in the cache.
	runWhole func(lane.Frame)
	own      ownFrame
	whole    lane.Header // set if the nest is a single tile with nothing staged
	accesses []access    // by operand
	frame    int         // the offset of the kernel's frame in private memory

	*compiled
	tuning *tuning.Params
	space
	staged bool // some operand is staged
	reach  lane.Reach

	stacks, height int   // how many stacks there are, and how many tiles in each
	outerExtents   index // of the axes of the pipeline, as in placement.outer
	reducer
}

// fit cuts the loop into tiles, once its space is set and the vector axis is
// known. It uses private memory from the given offset, and returns where it ends.
func (n *nest) fit(vector, private int) int {
	n.arrange(vector)
	n.chooseTiles()
	private = n.fitReductions(n.placeOperands(private))
	if n.whole = (lane.Header{}); n.stacks == 1 && n.direct && !n.staged && n.reach != lane.NonTemporal {
		n.runWhole = n.Run
		n.whole = lane.Header{Rows: n.rows().extent, Cols: n.cols().extent, Reach: n.reach}
	}
	return private
}

// placeOperands sets how each operand is accessed. It puts the kernel's frame and the staging
// buffers in private memory, from an offset on, and returns where they end.
func (n *nest) placeOperands(private int) int {
	n.frame, private = private, private+n.frameSize
	for i := range n.Operands {
		if n.isStaged(i) {
			private = n.frame + n.frameSize + lane.MoverFrameSize
		}
	}
	rows, cols := n.rows(), n.cols()
	n.accesses, n.staged = n.accesses[:0], false
	for i, o := range n.compiled.operands {
		p, last := &n.space.operands[i], len(n.axes)-1
		r := access{isIndex: o.Index, region: p.region, offset: p.offset, blockStride: p.outer[0], rowStride: p.strides[last-1], colStride: p.strides[last]}
		if n.isStaged(i) {
			r.stage, private, n.staged = private, private+mem.Align(rows.tile*cols.tile*o.Size*o.Fields)+mem.Line, true
		}
		n.accesses = append(n.accesses, r)
	}
	return private
}

func (n *nest) rows() *axis { return &n.axes[len(n.axes)-2] }
func (n *nest) cols() *axis { return &n.axes[len(n.axes)-1] }

// isStaged reports whether an operand has to be copied to or from a tile.
func (n *nest) isStaged(operand int) bool {
	o, p := n.compiled.operands[operand], &n.space.operands[operand]
	return n.isArray(operand) && n.Operands[operand].Role != schedule.Reduced &&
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
		for i, o := range n.compiled.operands { // a single column has no stride to speak of, so none needs staging
			if o.Index || n.Operands[i].Role != schedule.Reduced || n.down {
				n.space.operands[i].strides[last] = o.Stride()
			}
		}
	}
	n.collapse()

	best := -1
	for a := range len(n.axes) - 1 {
		if (!n.down || n.axes[a].reduced) && (best < 0 || n.rowScore(a) >= n.rowScore(best)) {
			best = a
		}
	}
	if best < 0 {
		n.insert(len(n.axes)-1, axis{extent: 1, reduced: n.down})
	} else {
		n.move(best, len(n.axes)-2)
	}
}

// rowScore ranks an axis as the kernel's rows. Best is one along which a staged operand is
// contiguous, since the copy is then a transpose. Next is one long enough to fill a tile.
func (n *nest) rowScore(a int) int {
	if n.isTransposedAlong(a) {
		return math.MaxInt
	}
	return min(n.axes[a].extent, tuning.MinStripRows)
}

// isTransposedAlong reports whether a staged operand is contiguous along an axis.
func (n *nest) isTransposedAlong(a int) bool {
	for i, o := range n.compiled.operands {
		if n.isStaged(i) && abs(n.space.operands[i].strides[a]) == o.Size {
			return true
		}
	}
	return false
}
