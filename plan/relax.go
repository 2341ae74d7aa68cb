package plan

import (
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// relax makes the rewrites that Options.Relaxed allows: it divides by a constant
// or a broadcast through its reciprocal, and contracts a product and the sum that is
// its only user into an FMA. A product with other users is left alone, since they would
// see it rounded while the sum did not.
func relax(p *planner) {
	if !p.Relaxed {
		return
	}
	p.rewrite(func(n *graph.Node) *graph.Node {
		if n.Op != graph.Div {
			return n
		}
		if recip := reciprocalOfRepeated(n.Args[1]); recip != nil {
			return each(graph.Mul, n.Args[0], recip)
		}
		return byReciprocal(n)
	})
	cse(p)
	uses := p.uses()
	fusable := func(n *graph.Node) bool { return (n.Op == graph.Mul || n.Op == graph.Square) && uses[n.ID] == 1 }
	p.rewrite(func(n *graph.Node) *graph.Node {
		if n.Op != graph.Add && n.Op != graph.Sub {
			return n
		}
		signed := func(x *graph.Node) *graph.Node {
			if n.Op == graph.Sub {
				return each(graph.Neg, x)
			}
			return x
		}
		switch x, y := n.Args[0], n.Args[1]; {
		case fusable(x):
			return each(graph.Contracted, x.Args[0], x.Args[len(x.Args)-1], signed(y))
		case fusable(y):
			return each(graph.Contracted, signed(y.Args[0]), y.Args[len(y.Args)-1], x)
		}
		return n
	})
}

// reciprocalOfRepeated returns 1/y, computed before y is broadcast, or nil if y is
// not the broadcast of a whole array.
func reciprocalOfRepeated(y node) node {
	if !isView(y) || !repeats(y) {
		return nil
	}
	view := *y
	for depth := 0; depth < tuning.MaxSunkViews && isView(view.Args[0]) && keepsOrder(view.Args[0]) && compose(&view); {
		depth++
	}
	for a, index := range view.Map {
		if size := view.Args[0].Shape[a]; !size.Is(1) && (index != graph.Follow(index.Axis) || view.Shape[index.Axis] != size) {
			return nil
		}
	}
	if view.Args[0].Op == graph.Count {
		return nil // a mean stays exact where it can be
	}
	return graph.NewView(graph.Each(graph.Recip, view.Args[0]), view.Shape, view.Map)
}
