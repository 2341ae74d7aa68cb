package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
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

// orderNodes computes first the argument that needs the most registers, as Sethi
// and Ullman do, which keeps few values live in a loop.
func orderNodes(p *planner) {
	need, original := perNode[int](p), perNode[[]node](p)
	for _, n := range p.nodes {
		need[n.ID] = 1
		if !isElementwise(n) {
			continue
		}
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

// splitGroups cuts the groups that are too much for one loop.
func splitGroups(p *planner, groups []*group) (parts []*group) {
	s := splitter{planner: p, slow: findSlowPath(p), lastUse: perNode[int](p), counted: perNode[int](p)}
	for _, g := range groups {
		for nodes, live := g.nodes, s.liveness(g); len(nodes) > 0; {
			end := s.nextCut(nodes, live)
			part := &group{shape: g.shape, nodes: nodes[:end]}
			for _, n := range part.nodes {
				part.accept(n)
			}
			parts, nodes, live = append(parts, part), nodes[end:], live[end:]
		}
	}
	return parts
}

type splitter struct {
	*planner
	slow    []bool // by ID
	lastUse []int  // by ID: 1 + the place in the group of the node's last user
	counted []int  // by ID: the last attempt at a loop that has the node
	attempt int
}

// liveness returns how many of a group's values are live after each of its nodes.
func (s *splitter) liveness(g *group) []int {
	for i, n := range g.nodes {
		for _, arg := range n.Args {
			s.lastUse[arg.ID] = i + 1
		}
		s.lastUse[n.ID] = 0
	}
	live := make([]int, len(g.nodes))
	for i, n := range g.nodes {
		if last := s.lastUse[n.ID]; last > 0 {
			live[i]++
			live[last-1]--
		}
		if i > 0 {
			live[i] += live[i-1]
		}
	}
	return live
}

// nextCut returns how many of the nodes go into the next loop. It cuts where the
// fewest values are live, since each of those has to be stored.
func (s *splitter) nextCut(nodes []node, live []int) int {
	narrowest := func(from, to int) int {
		for i := from; i < to; i++ {
			if live[i] <= live[from] {
				from = i
			}
		}
		return from + 1
	}
	s.attempt++
	cost, streams, calm, lastCrowded := 0, 0, 0, -1
	for i, n := range nodes {
		cost, streams = cost+costOf(n, s.slow), streams+s.newStreams(n)
		switch {
		case i > 0 && (cost > tuning.MaxLoopCost || streams > tuning.MaxLoopStreams):
			return narrowest(i/2, i)
		case live[i] > tuning.HighPressure && lastCrowded < 0 && calm >= tuning.MinLowPressureCost && narrowest(0, i) > i/4:
			return narrowest(0, i)
		case live[i] > tuning.HighPressure:
			calm, lastCrowded = 0, i
		case live[i] > tuning.LowPressure:
		case lastCrowded >= 0 && calm >= tuning.MinLowPressureCost:
			return lastCrowded + 1 + slices.Index(live[lastCrowded:i], slices.Min(live[lastCrowded:i]))
		default:
			calm += costOf(n, s.slow)
		}
	}
	return len(nodes)
}

// newStreams counts the arrays that n adds to the loop being attempted.
func (s *splitter) newStreams(n node) (streams int) {
	if s.slow[n.ID] {
		s.counted[n.ID] = s.attempt
		return 0
	}
	for _, arg := range n.Args {
		if _, ok := fieldOf(arg); ok {
			arg = arg.Args[0]
		}
		if s.counted[arg.ID] != s.attempt && s.traits[arg.ID].moves != 0 {
			streams++
		}
		s.counted[arg.ID] = s.attempt
	}
	if s.counted[n.ID] = s.attempt; s.lastUse[n.ID] == 0 {
		streams++ // nothing in the loop uses it, so it is for memory
	}
	return streams
}
