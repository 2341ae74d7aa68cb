package loop

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
)

// This file chooses the size of a nest's tiles.
//
// Where a reduced axis is cut decides the order of a sum, so that follows only from the
// shape, the layouts, the kernel and fixed constants. The tuning and its time estimates
// can cut only the axes along which results are independent.

// chooseTiles sets the tile size of each axis, and counts the tiles.
func (n *nest) chooseTiles() {
	for a := range n.axes {
		n.axes[a].tile = 1
	}
	rows, cols, budget := n.rows(), n.cols(), n.budget()
	if len(n.reductions) == 0 {
		rows.tile, cols.tile = n.shapeTile(budget, budget, budget)
	} else {
		rows.tile, cols.tile = n.reductionTile()
	}
	switch {
	case rows.tile*cols.tile <= budget:
	case !rows.reduced:
		rows.tile = max(1, budget/cols.tile)
	case n.down:
		cols.tile = min(cols.tile, max(n.Round, wholeVectors(budget/rows.tile)))
	}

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

// reductionTile returns the tile of a reducing loop, before any tuning. The kernel sums at most
// Span elements into each of its results, which keeps them accurate. It also keeps a call short
// once the tuning has shrunk the tile to one row or one strip: Span is a fixed number of rounds,
// and a round has a bounded length. Rows that are reduced too need a bound of their own.
func (n *nest) reductionTile() (rows, cols int) {
	room := n.withStaging(tuning.ReductionTile, tuning.StagedReductionTile)
	if n.down {
		return n.shapeTile(room, n.Span, room/min(max(n.rows().extent, 1), tuning.MinStripRows))
	}
	rows, cols = n.shapeTile(room, room, min(room, n.Span))
	if n.rows().reduced {
		perRow := routine.CeilDiv(cols, n.Lanes) * n.codeLength
		rows = min(rows, max(1, tuning.MaxReductionCall/perRow))
	}
	return rows, cols
}

// shapeTile returns a tile of about room elements at most, within a height and a width. It
// is as wide as it may be, unless a transposed operand needs it tall.
func (n *nest) shapeTile(room, height, width int) (rows, cols int) {
	if n.isTransposedAlong(len(n.axes) - 2) {
		width = min(width, max(tuning.TransposedCols, room/max(n.rows().extent, 1)))
	}
	cols = max(1, min(n.cols().extent, max(mem.Line, wholeVectors(width))))
	return max(1, min(n.rows().extent, height, room/cols)), cols
}

// budget returns the most elements that the tuning wants in a tile.
func (n *nest) budget() int {
	limits := &n.tuning.Loop
	elements := int(min(float64(limits.MaxTile), limits.TileNanos/n.elementNanos()))
	return n.withStaging(floorPowerOfTwo(max(elements, mem.Line)), limits.StagedTile)
}

// withStaging lowers the room in a tile until no staged operand has more than so many elements in it.
func (n *nest) withStaging(room, staged int) int {
	for i, o := range n.compiled.operands {
		if n.isStaged(i) {
			room = min(room, staged/o.Fields)
		}
	}
	return room
}

// elementNanos estimates the time that the kernel takes for one element.
func (n *nest) elementNanos() float64 {
	return n.instructions*n.tuning.Nanos.Instruction + n.bytes*n.tuning.Nanos.Byte
}

// wholeVectors rounds a number of elements down to a multiple of any kernel's Round.
func wholeVectors(elements int) int { return elements &^ (mem.Line - 1) }

func floorPowerOfTwo(n int) int { return 1 << (bits.Len(uint(n)) - 1) }
func ceilPowerOfTwo(n int) int  { return 1 << bits.Len(uint(n-1)) }
