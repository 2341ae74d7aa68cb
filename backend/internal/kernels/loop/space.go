package loop

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// index has a number for each axis of a loop. It has room for two more, since a kernel needs
// rows and columns even if the loop has no axes to serve as those.
type index [graph.MaxRank + 2]int

// axis is an axis of a loop in one Run.
type axis struct {
	extent  int
	reduced bool
	tile    int // the extent of a tile
	tiles   int
}

// placement says where the elements of an operand are. It counts in bytes.
type placement struct {
	region      work.Region
	offset      int
	strides     index
	fieldStride int
	outer       index // the strides of the axes that a pipeline runs over, from the last back
}

// space is the axes of a loop and the places of its operands along them.
type space struct {
	axes     []axis
	operands []placement
}

// describe sets the space to that of a loop in a Run.
func (sp *space) describe(s *schedule.Schedule, c *compiled, env *work.Env) {
	sp.axes, sp.operands = sp.axes[:0], slices.Grow(sp.operands[:0], len(c.operands))
	for a, size := range c.Shape {
		sp.axes = append(sp.axes, axis{extent: size.In(env.Sizes), reduced: c.Reduced.Has(a)})
	}
	for i, o := range c.Operands {
		layout, size := &env.Layouts[o.Array], c.operands[i].Size
		p := placement{region: work.Region(s.Arrays[o.Array].Buffer), offset: layout.Offset * size}
		if o.Fields > 0 {
			p.fieldStride = layout.Strides[layout.Rank-1] * size
		}
		next := 0
		for a := range sp.axes {
			if o.Role != schedule.Reduced || !sp.axes[a].reduced {
				p.strides[a] = layout.Strides[next] * size
				next++
			}
		}
		sp.operands = append(sp.operands, p)
	}
	sp.addIndexes(c)
}

func (sp *space) elements() int {
	n := 1
	for _, a := range sp.axes {
		n *= a.extent
	}
	return n
}

// insert adds an axis along which no operand moves.
func (sp *space) insert(at int, a axis) {
	for i := range sp.operands {
		strides := &sp.operands[i].strides
		copy(strides[at+1:], strides[at:])
		strides[at] = 0
	}
	sp.axes = slices.Insert(sp.axes, at, a)
}

func (sp *space) remove(at int) {
	for i := range sp.operands {
		strides := &sp.operands[i].strides
		copy(strides[at:], strides[at+1:])
	}
	sp.axes = slices.Delete(sp.axes, at, at+1)
}

// move carries an axis towards the end, past those in between.
func (sp *space) move(from, to int) {
	for a := from; a < to; a++ {
		sp.axes[a], sp.axes[a+1] = sp.axes[a+1], sp.axes[a]
		for i := range sp.operands {
			strides := &sp.operands[i].strides
			strides[a], strides[a+1] = strides[a+1], strides[a]
		}
	}
}

// canJoin reports whether an axis and the next are one axis to every operand.
func (sp *space) canJoin(a int) bool {
	inner := sp.axes[a+1]
	for i := range sp.operands {
		if strides := &sp.operands[i].strides; strides[a] != strides[a+1]*inner.extent {
			return false
		}
	}
	return sp.axes[a].reduced == inner.reduced
}

// collapse makes as few axes as it can, but keeps the last one last.
func (sp *space) collapse() {
	for a := len(sp.axes) - 2; a >= 0; a-- {
		if sp.axes[a].extent == 1 || sp.canJoin(a) {
			sp.axes[a+1].extent *= sp.axes[a].extent
			sp.remove(a)
		}
	}
}

func abs(a int) int { return max(a, -a) }
