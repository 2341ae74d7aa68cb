package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// step is the groups that run as one step of the schedule.
type step struct {
	groups []*group
	outer  int // the leading axes that the groups share and do not reduce

	needs  []*step
	depth  int  // above that of every step it needs
	needed bool // by some other step
	wave   int  // from 1, once it is ordered

	lastReader *group // the latest that has listed it among its needs
}

// joinPipelines makes steps of the groups. A loop joins the step that feeds it
// if each of its rows needs only the same row of that step, so that the two can
// take turns over a block of rows while it is in the cache. Element-wise work joins
// a matrix product in the same way.
func joinPipelines(p *planner) {
	writer := perNode[*step](p)
	for _, g := range p.groups {
		var needs []*step
		for _, read := range g.reads {
			if s := writer[p.traits[read.ID].base.ID]; s != nil && s.lastReader != g {
				needs, s.lastReader = append(needs, s), g
			}
		}
		slices.SortStableFunc(needs, func(a, b *step) int { return b.depth - a.depth })

		var home *step
		for _, s := range needs {
			if outer, ok := p.sharedAxes(s, g, writer); ok && !p.noFusion && s.canWaitFor(needs) {
				home, s.outer = s, outer
				break
			}
		}
		if home == nil {
			home = &step{outer: min(len(g.shape), g.axes.First())}
			p.steps = append(p.steps, home)
		}
		home.groups = append(home.groups, g)
		for _, s := range needs {
			if s != home {
				home.needs, s.needed = append(home.needs, s), true
				home.depth = max(home.depth, s.depth+1)
			}
		}
		for _, n := range g.writes {
			writer[n.ID] = home
		}
	}
}

// canWaitFor reports whether s may depend on the others without making a cycle. A step that
// needs s is deeper than s, so it is enough that none of them is as deep.
func (s *step) canWaitFor(others []*step) bool {
	return !s.needed || !slices.ContainsFunc(others, func(o *step) bool { return o != s && o.depth >= s.depth })
}

// sharedAxes reports whether g can join s, and the outer axes they then have.
func (p *planner) sharedAxes(s *step, g *group, writer []*step) (outer int, ok bool) {
	first := s.groups[0]
	if first.isRoutine() || g.isRoutine() || len(s.groups) == tuning.MaxPipelineLoops {
		return 0, len(s.groups) == 1 && p.isEpilogue(first.nodes[0], g)
	}
	outer = min(s.outer, commonPrefix(first.shape, g.shape), g.axes.First())
	for i := 0; i < len(g.reads) && outer > 0; i++ { // a loop may read a thousand scalars, each from another step
		if t := p.traits[g.reads[i].ID]; writer[t.base.ID] == s {
			outer = min(outer, t.kept)
		}
	}
	if len(s.groups) > 1 && outer < s.outer {
		return 0, false // larger blocks could spoil the pipeline that there is
	}
	if first.shape[:outer].LongAxes() != 0 {
		return outer, true
	}
	// With no rows in common, a step still takes the work on its reductions'
	// results, such as the division of a mean. And if it reduces all its axes it
	// is a single row, and takes the other loops along that row.
	results := first.shape.Only(^first.axes).Long()
	finishes := !g.reduces && g.shape.Long().Equal(results)
	sameRow := len(results) == 0 && g.shape.Long().Equal(first.shape.Long()) &&
		(!g.reduces || g.shape.Only(^g.axes).LongAxes() == 0)
	return outer, first.reduces && (finishes || sameRow)
}

// isEpilogue reports whether g is element-wise work on a product that needs, at
// each index, only the product's element at that index.
func (p *planner) isEpilogue(product node, g *group) bool {
	if product.Op != graph.Gemm || product.Shape[len(product.Shape)-1].Is(1) || !g.shape.Long().Equal(product.Shape.Long()) ||
		slices.ContainsFunc(g.nodes, func(n node) bool { return !isElementwise(n) }) {
		return false
	}
	return !slices.ContainsFunc(g.reads, func(read node) bool {
		return p.traits[read.ID].base == product && inOrder(read) != product
	})
}
