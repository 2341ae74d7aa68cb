package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// copyGraph gives the planner a graph of its own to rewrite, in which sizes
// that are tied together are one and the same.
func (p *planner) copyGraph(roots []*graph.Node) error {
	originals, place := graph.Sorted(roots)
	if err := p.tieSizes(originals); err != nil {
		return err
	}
	copies := make([]graph.Node, len(originals))
	for i, original := range originals {
		n := &copies[i]
		*n = *original
		p.sizes.adopt(n)
		for j, arg := range n.Args {
			n.Args[j] = &copies[place[arg]]
		}
		if n.Op == graph.Input {
			p.inputs = append(p.inputs, n)
			p.Inputs = append(p.Inputs, schedule.Port{Node: original, Shape: p.sizes.shape(original.Shape, p.sizes.own)})
		}
	}
	for _, root := range roots {
		n := &copies[place[root]]
		p.outputs = append(p.outputs, n)
		p.Outputs = append(p.Outputs, schedule.Port{Node: root, Shape: n.Shape})
	}
	p.renumber()
	return nil
}

// rewrite replaces each node with what f returns for it, arguments first. F
// sees the node with its arguments already replaced. It may return the node, an
// earlier result, or new nodes built on those.
func (p *planner) rewrite(f func(*graph.Node) *graph.Node) {
	image, changed := perNode[*graph.Node](p), false
	var args []*graph.Node
	for _, n := range p.nodes {
		for i, arg := range n.Args {
			n.Args[i] = image[arg.ID]
		}
		args = append(args[:0], n.Args...)
		result := f(n)
		changed = changed || result != n || !slices.Equal(args, n.Args)
		if result.Name == "" {
			result.Name = n.Name
		}
		if result.ID <= 0 && result.Origin == nil {
			result.Origin = n.Origin
		}
		image[n.ID] = result
	}
	if !changed {
		return
	}
	for i, n := range p.outputs {
		p.outputs[i] = image[n.ID]
	}
	p.noCommonNodes = false
	p.renumber()
}

// renumber lists the nodes that the outputs need, and drops the rest.
func (p *planner) renumber() {
	for _, n := range p.nodes {
		n.ID = 0
	}
	p.nodes = p.nodes[:0]
	graph.Walk(p.outputs, func(n *graph.Node) bool { return n.ID > 0 }, func(n *graph.Node) {
		p.nodes = append(p.nodes, n)
		n.ID = len(p.nodes)
	})
}

// perNode returns a table with an entry for each ID.
func perNode[E any](p *planner) []E { return make([]E, len(p.nodes)+1) }

// uses counts, by ID, how often each node is an output, or an argument off the slow path.
func (p *planner) uses() []int {
	uses, slow := perNode[int](p), findSlowPath(p)
	for _, n := range p.nodes {
		for _, arg := range n.Args {
			if !slow[n.ID] {
				uses[arg.ID]++
			}
		}
	}
	for _, n := range p.outputs {
		uses[n.ID]++
	}
	return uses
}

// each returns an element-wise node whose arguments are broadcast to one shape.
func each(op graph.Op, args ...*graph.Node) *graph.Node {
	return broadcastArgs(graph.Each(op, args...))
}

func broadcastArgs(n *graph.Node) *graph.Node {
	for i, arg := range n.Args {
		n.Args[i] = foldView(graph.Broadcast(arg, n.Shape))
	}
	return n
}

func isElementwise(n *graph.Node) bool { return n.Op.Kind() == graph.Elementwise }

func isView(n *graph.Node) bool { return n.Op.Kind() == graph.View }
