package plan

import (
	"cmp"

	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/graph"
)

type node = *graph.Node

// expanded is the ID of a new node that expand is done with.
const expanded = -1

// expand replaces each composite with its definition, and makes broadcasting
// explicit, so that the arguments of an element-wise node have its shape.
func expand(p *planner) { p.rewrite(p.expandNode) }

func (p *planner) expandNode(n node) node {
	if isElementwise(n) {
		n = broadcastArgs(n)
	}
	if n.Op.Kind() != graph.Composite {
		return n
	}
	definition := composite.Define(n)
	image := map[node]node{}
	of := func(n node) node { return cmp.Or(image[n], n) }
	graph.Walk([]node{definition}, func(n node) bool { return n.ID != 0 || image[n] != nil }, func(fresh node) {
		p.sizes.adopt(fresh)
		for i, arg := range fresh.Args {
			fresh.Args[i] = of(arg)
		}
		if image[fresh] = p.expandNode(fresh); image[fresh].ID == 0 {
			image[fresh].ID = expanded
		}
	})
	// The definition may have come to the same sizes by other formulas.
	return foldView(graph.Reshaped(of(definition), n.Shape))
}
