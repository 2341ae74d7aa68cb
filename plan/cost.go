package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// This file is the cost model for recomputing a value, and for the order of a loop's work. Costs count
// simple vector instructions, as in the table of operations. Package tuning has the limits.

// findCheap marks, by ID, the element-wise nodes that are better computed again
// than stored: those that take little work and read at most one whole array,
// which is what reading the stored value would take too.
func findCheap(p *planner, roots []bool) []bool {
	cheap := perNode[bool](p)
	cost, source := perNode[int](p), perNode[*graph.Node](p)
	for _, n := range p.nodes {
		if !isElementwise(n) || roots[n.ID] {
			cheap[n.ID] = true // to its users it is only a load
			if p.traits[n.ID].moves == n.Shape.LongAxes() {
				source[n.ID] = n
			}
			continue
		}
		ok := true
		cost[n.ID] = n.Op.Cost()
		for _, arg := range n.Args {
			cost[n.ID] = min(cost[n.ID]+cost[arg.ID], tuning.StoreCost+1)
			if source[n.ID] == nil {
				source[n.ID] = source[arg.ID]
			}
			ok = ok && cheap[arg.ID] && (source[arg.ID] == nil || source[arg.ID] == source[n.ID])
		}
		cheap[n.ID] = ok && cost[n.ID] <= tuning.StoreCost
	}
	return cheap
}

// orderNodes puts the nodes in Sethi-Ullman order: of a node's arguments, the one that
// needs the most registers is computed first. That keeps register pressure low.
func orderNodes(p *planner) {
	need, original := perNode[int](p), perNode[[]node](p)
	for _, n := range p.nodes {
		need[n.ID] = 1
		if !isElementwise(n) {
			continue
		}
		// The numbering follows the order of the arguments, so they are sorted for it and then restored.
		byNeed := func(a, b node) int { return need[b.ID] - need[a.ID] }
		if !slices.IsSortedFunc(n.Args, byNeed) {
			original[n.ID], n.Args = n.Args, slices.SortedStableFunc(slices.Values(n.Args), byNeed)
		}
		for i, arg := range n.Args {
			need[n.ID] = max(need[n.ID], need[arg.ID]+i)
		}
	}
	before := slices.Clone(p.nodes)
	p.renumber()
	for i, n := range before {
		if args := original[i+1]; args != nil {
			n.Args = args
		}
	}
}
