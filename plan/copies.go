package plan

import "github.com/swell-go/swell/internal/graph"

// insertCopies puts a Copy wherever memory is needed and there is none that will
// do. Afterwards each output is a computed node of its own, whose elements in
// row-major order are the output's.
func insertCopies(p *planner) {
	traits, copies := perNode[traits](p), perNode[node](p)
	p.rewrite(func(n *graph.Node) *graph.Node {
		traits[n.ID] = wholeTraits(n)
		if !isView(n) && n.Op.Kind() != graph.Routine {
			return n
		}
		for i, arg := range n.Args {
			t := traits[arg.ID]
			if arg.Op == graph.Const || arg.Op == graph.Iota || n.Op == graph.Reshape && !t.canReshape(n) {
				if copies[arg.ID] == nil { // just one, or the results of a call would differ in their arguments
					copies[arg.ID] = graph.Each(graph.Copy, arg)
				}
				n.Args[i] = copies[arg.ID]
				t = wholeTraits(n.Args[i])
			}
			if isView(n) {
				traits[n.ID] = t.through(n)
			}
		}
		return n
	})

	claimed := map[*graph.Node]bool{}
	for i, output := range p.outputs {
		n := inOrder(output)
		if kind := n.Op.Kind(); kind == graph.Leaf || kind == graph.View || claimed[n] {
			n = graph.Each(graph.Copy, output)
		}
		claimed[n], p.outputs[i] = true, n
	}
	p.renumber()
}

// inOrder looks through the views that keep the order.
func inOrder(n node) node {
	for isView(n) && keepsOrder(n) {
		n = n.Args[0]
	}
	return n
}

// keepsOrder reports whether a view has all of its argument's elements, once
// each and in the same order.
func keepsOrder(view *graph.Node) bool {
	if view.Op == graph.Reshape {
		return true
	}
	from, to := view.Args[0].Shape, view.Shape.LongAxes()
	for _, a := range from.LongAxes().Ints() {
		if to == 0 || view.Map[a] != graph.Follow(to.First()) || from[a] != view.Shape[to.First()] {
			return false
		}
		to &^= 1 << to.First()
	}
	return to == 0
}
