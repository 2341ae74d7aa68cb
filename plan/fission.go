package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/tuning"
)

// This file is loop fission: it cuts a group of fused nodes into several loops. There are
// two reasons to. A loop may have too much code or too many arrays. Or a long stretch of low
// register pressure may share a loop with high pressure, which keeps it from being unrolled.
//
// Every value that is live across a cut must be stored, so each cut is where the fewest are.

// splitGroups cuts the groups that are too much for one loop.
func splitGroups(p *planner, groups []*group) (parts []*group) {
	s := splitter{planner: p, slow: findSlowPath(p), lastUse: perNode[int](p), seenIn: perNode[int](p)}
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
	slow    []bool // by ID: only a slow path needs the node
	lastUse []int  // by ID: 1 + the place in the group of the node's last user, or 0 if it has none

	// The nodes seen so far in the current loop are those with seenIn[ID] == loop. So a new
	// loop starts with an empty set, and nothing is cleared.
	seenIn []int
	loop   int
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

// nextCut returns how many of the nodes go into the next loop.
func (s *splitter) nextCut(nodes []node, live []int) int {
	fit := s.longestFit(nodes)
	if cut, ok := s.cutBeforeHighPressure(nodes[:fit], live[:fit]); ok {
		return cut
	}
	if cut, ok := s.cutAfterHighPressure(nodes[:fit], live[:fit]); ok {
		return cut
	}
	if fit == len(nodes) {
		return fit
	}
	return fit/2 + lastMinimum(live[fit/2:fit]) + 1 // in the second half, so that loops stay long
}

// longestFit returns how many of the nodes one loop has room for, which is at least one.
func (s *splitter) longestFit(nodes []node) int {
	s.loop++
	cost, streams := 0, 0
	for i, n := range nodes {
		cost, streams = cost+costOf(n, s.slow), streams+s.newStreams(n)
		if i > 0 && (cost > tuning.MaxLoopCost || streams > tuning.MaxLoopStreams) {
			return i
		}
	}
	return len(nodes)
}

// cutBeforeHighPressure ends the loop before the pressure first gets high, if enough work
// at low pressure comes before that.
func (s *splitter) cutBeforeHighPressure(nodes []node, live []int) (cut int, ok bool) {
	high, cost := slices.IndexFunc(live, isHighPressure), 0
	for i := range high {
		if isLowPressure(live[i]) {
			cost += costOf(nodes[i], s.slow)
		}
	}
	if cost < tuning.MinLowPressureCost {
		return 0, false
	}
	cut = lastMinimum(live[:high]) + 1
	return cut, cut > high/4 // an earlier cut would leave most of that work behind
}

// cutAfterHighPressure ends the loop after the first high pressure that is followed by enough
// work at low pressure.
func (s *splitter) cutAfterHighPressure(nodes []node, live []int) (cut int, ok bool) {
	for high := range live {
		if !isHighPressure(live[high]) {
			continue
		}
		cost := 0
		for i := high + 1; i < len(live) && !isHighPressure(live[i]); i++ {
			if !isLowPressure(live[i]) {
				continue
			}
			if cost >= tuning.MinLowPressureCost {
				return high + firstMinimum(live[high:i]) + 1, true
			}
			cost += costOf(nodes[i], s.slow)
		}
	}
	return 0, false
}

func isHighPressure(live int) bool { return live > tuning.HighPressure }
func isLowPressure(live int) bool  { return live <= tuning.LowPressure }

func firstMinimum(values []int) int { return slices.Index(values, slices.Min(values)) }

func lastMinimum(values []int) (at int) {
	for i, v := range values {
		if v <= values[at] {
			at = i
		}
	}
	return at
}

// newStreams counts the arrays that n adds to the current loop.
func (s *splitter) newStreams(n node) (streams int) {
	if s.slow[n.ID] {
		s.seenIn[n.ID] = s.loop
		return 0
	}
	for _, arg := range n.Args {
		if _, ok := fieldOf(arg); ok {
			arg = arg.Args[0]
		}
		if s.seenIn[arg.ID] != s.loop && s.traits[arg.ID].moves != 0 {
			streams++
		}
		s.seenIn[arg.ID] = s.loop
	}
	if s.seenIn[n.ID] = s.loop; s.lastUse[n.ID] == 0 {
		streams++ // nothing in the loop uses it, so it is for memory
	}
	return streams
}
