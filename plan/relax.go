package plan

import "github.com/swell-go/swell/internal/graph"

// relax makes the rewrites that Options.Relaxed allows: it divides by a constant
// through its reciprocal, and fuses a product into the sum that is its only user.
// A product with other users is left alone, or they would see two roundings of
// one value.
func relax(p *planner) {
	if !p.Relaxed {
		return
	}
	p.rewrite(func(n *graph.Node) *graph.Node {
		if n.Op == graph.Div {
			return byReciprocal(n)
		}
		return n
	})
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
			return each(graph.MulAdd, x.Args[0], x.Args[len(x.Args)-1], signed(y))
		case fusable(y):
			return each(graph.MulAdd, signed(y.Args[0]), y.Args[len(y.Args)-1], x)
		}
		return n
	})
}
