package plan

import "github.com/swell-go/swell/internal/graph"

// The planner's cost model. Costs count simple vector instructions, as in the
// table of operations.
const (
	// storeCost is the price of writing a value to memory and reading it back.
	// Work that costs no more is done again in each loop that needs it.
	storeCost     = 4
	maxRecomputes = 4

	// A loop is cut where it would pass either of these. Beyond them its code
	// leaves the instruction cache, or its streams swamp the prefetcher.
	maxLoopCost  = 512
	maxLoopReads = 24

	maxPipelineLoops = 16
)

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
			cost[n.ID] = min(cost[n.ID]+cost[arg.ID], storeCost+1)
			if source[n.ID] == nil {
				source[n.ID] = source[arg.ID]
			}
			ok = ok && cheap[arg.ID] && (source[arg.ID] == nil || source[arg.ID] == source[n.ID])
		}
		cheap[n.ID] = ok && cost[n.ID] <= storeCost
	}
	return cheap
}

// splitGroups cuts the groups that are too large for one loop.
func splitGroups(p *planner, groups []*group) (parts []*group) {
	present := perNode[*group](p)
	for _, g := range groups {
		var part *group
		var cost, reads int
		for _, n := range g.nodes {
			if part == nil || cost+n.Op.Cost() > maxLoopCost || reads >= maxLoopReads {
				part, cost, reads = &group{shape: g.shape}, 0, 0
				parts = append(parts, part)
			}
			for _, arg := range n.Args {
				if present[arg.ID] != part && arg.Op != graph.Const {
					present[arg.ID] = part
					reads++
				}
			}
			part.accept(n)
			part.nodes = append(part.nodes, n)
			present[n.ID], cost = part, cost+n.Op.Cost()
		}
	}
	return parts
}
