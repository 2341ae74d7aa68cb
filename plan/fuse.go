package plan

import (
	"cmp"
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// group is the nodes that one loop computes, or the results of one call of a routine.
type group struct {
	nodes   []*graph.Node // in order
	shape   graph.Shape
	reduces bool
	axes    graph.AxisSet // of its reductions

	stage, serial int // together they order the groups

	reads  []*graph.Node // the arguments that it takes from memory
	writes []*graph.Node // the nodes that it leaves in memory
}

func (g *group) isRoutine() bool { return g.nodes[0].Op.Kind() == graph.Routine }

func compareGroups(a, b *group) int {
	return cmp.Or(cmp.Compare(a.stage, b.stage), cmp.Compare(a.serial, b.serial))
}

// fuse sorts the computed nodes into groups.
//
// Some nodes have to end up in memory: outputs, reductions, stacks, routines, and
// what a view or a routine reads. Each of these roots gets the earliest stage at which
// it can run, and roots of one stage and shape share a loop. All other work goes
// into the loops that use it.
func fuse(p *planner) {
	p.traits, p.calls = findTraits(p), map[string]call{}
	if p.noFusion {
		for _, n := range p.nodes {
			if kind := n.Op.Kind(); kind == graph.Routine {
				g := p.callOf(n, 0)
				g.nodes = append(g.nodes, n)
			} else if kind != graph.Leaf && kind != graph.View {
				g := p.newGroup(n, 0)
				g.nodes = append(g.nodes, n)
			}
		}
	} else {
		roots := findRoots(p)
		homes := groupRoots(p, roots)
		placeWork(p, roots, homes)
		slices.SortFunc(p.groups, compareGroups)
		p.groups = splitGroups(p, p.groups)
	}
	findTraffic(p)
}

// domain returns the shape that the loop of a node runs over.
func domain(n *graph.Node) graph.Shape {
	if n.Op.Kind() == graph.Reduction || n.Op == graph.Stack {
		return n.Args[0].Shape
	}
	return n.Shape
}

func (p *planner) newGroup(n *graph.Node, stage int) *group {
	g := &group{shape: domain(n), stage: stage, serial: len(p.groups)}
	g.accept(n)
	p.groups = append(p.groups, g)
	return g
}

// call is the group of a routine with several results, and the set of those that it has.
type call struct {
	group *group
	parts uint
}

// callOf returns the group of a routine's result, which it shares with the other results of that call.
func (p *planner) callOf(n node, stage int) *group {
	if n.Op.Results() == 1 {
		return p.newGroup(n, stage)
	}
	k := string(key(nil).call(n))
	// Two nodes can be the same result and yet differ, in having its size by different formulas.
	c := p.calls[k]
	if c.group == nil || c.parts>>n.Part&1 != 0 {
		c = call{group: p.newGroup(n, stage)}
	}
	p.calls[k] = call{c.group, c.parts | 1<<n.Part}
	return c.group
}

// accept reports whether the group's loop can compute n. All reductions of a loop are along
// the same axes, so the first one that is accepted fixes those.
func (g *group) accept(n *graph.Node) bool {
	if n.Op.Kind() != graph.Reduction {
		return true
	}
	if !g.reduces {
		g.reduces, g.axes = true, n.Axes
	}
	return g.axes == n.Axes
}

// endsInMemory reports whether a computed node is never a value in a loop.
func endsInMemory(n node) bool {
	kind := n.Op.Kind()
	return kind == graph.Reduction || kind == graph.Routine || kind == graph.Interleave
}

func findRoots(p *planner) []bool {
	roots := perNode[bool](p)
	for _, n := range p.outputs {
		roots[n.ID] = true
	}
	for _, n := range p.nodes {
		kind := n.Op.Kind()
		roots[n.ID] = roots[n.ID] || endsInMemory(n)
		for _, arg := range n.Args {
			if isElementwise(arg) && (kind == graph.View || kind == graph.Routine) {
				roots[arg.ID] = true
			}
		}
	}
	return roots
}

// groupRoots returns, by ID, the group of each root.
func groupRoots(p *planner, roots []bool) [][]*group {
	homes := perNode[[]*group](p)
	ready := perNode[int](p) // the first stage that can use the node
	peers := map[string][]*group{}
	for _, n := range p.nodes {
		kind, stage := n.Op.Kind(), 0
		for _, arg := range n.Args {
			wait := ready[arg.ID]
			if isElementwise(arg) && (kind == graph.View || kind == graph.Routine) {
				wait++ // until its loop has ended
			}
			stage = max(stage, wait)
		}
		ready[n.ID] = stage
		if endsInMemory(n) {
			ready[n.ID]++
		}
		switch {
		case !roots[n.ID]:
		case kind == graph.Routine:
			homes[n.ID] = []*group{p.callOf(n, stage)}
		default:
			k := string(key(nil).int(stage).shape(domain(n)))
			i := slices.IndexFunc(peers[k], func(g *group) bool { return g.accept(n) })
			if i < 0 {
				i, peers[k] = len(peers[k]), append(peers[k], p.newGroup(n, stage))
			}
			homes[n.ID] = peers[k][i : i+1 : i+1]
		}
	}
	return homes
}

// placeWork puts each element-wise node that is not a root into the loops of its
// users: into all of them if it is cheap, and otherwise into the first, which
// stores it for the rest.
func placeWork(p *planner, roots []bool, homes [][]*group) {
	cheap := findCheap(p, roots)
	for _, n := range slices.Backward(p.nodes) {
		for _, arg := range n.Args {
			if !isElementwise(arg) || roots[arg.ID] {
				continue
			}
			all := homes[arg.ID]
			for _, g := range homes[n.ID] {
				if !slices.Contains(all, g) {
					all = append(all, g)
				}
			}
			if cheap[arg.ID] = cheap[arg.ID] && len(all) <= tuning.MaxRecomputes; !cheap[arg.ID] {
				all[0] = slices.MinFunc(all, compareGroups)
				all = all[:1]
			}
			homes[arg.ID] = all
		}
	}
	for _, n := range p.nodes {
		for _, g := range homes[n.ID] {
			g.nodes = append(g.nodes, n)
		}
	}
}

// findTraffic fills in what each group reads and writes. A node that several
// groups compute is written, if at all, by the first.
func findTraffic(p *planner) {
	stored, last := perNode[bool](p), perNode[*group](p)
	for _, n := range p.outputs {
		stored[n.ID] = true
	}
	for _, g := range p.groups {
		for _, n := range g.nodes {
			for _, arg := range n.Args {
				if last[arg.ID] != g && arg.Op != graph.Const {
					g.reads = append(g.reads, arg)
					stored[p.traits[arg.ID].base.ID], last[arg.ID] = true, g
				}
			}
			last[n.ID] = g
		}
	}
	for _, g := range p.groups {
		for _, n := range g.nodes {
			if stored[n.ID] {
				g.writes = append(g.writes, n)
				stored[n.ID] = false
			}
		}
	}
}
