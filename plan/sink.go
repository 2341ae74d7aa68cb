package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// viewChain is a list of views, each of the one before. All users of a node may see it through one.
type viewChain struct {
	view  graph.Node
	next  *viewChain
	depth int
}

// sinkViews turns a view of element-wise work into the same work on views, when
// nothing else needs it unviewed. Views then sit on memory, where they are only
// strides, and do not cut a loop in two.
func sinkViews(p *planner) {
	chains := findSoleViews(p)
	if !slices.ContainsFunc(p.nodes, func(n node) bool { return isElementwise(n) && chains[n.ID] != nil }) {
		return
	}
	through := func(n *graph.Node, l *viewChain) *graph.Node {
		for ; l != nil; l = l.next {
			view := l.view
			view.Type, view.Args = n.Type, []*graph.Node{n}
			n = foldView(&view)
		}
		return n
	}
	// A node counts as sunk once its replacement has the views of its chain built in.
	args := perNode[[3]int](p)
	for _, n := range p.nodes {
		for i, arg := range n.Args[:min(len(n.Args), 3)] {
			args[n.ID][i] = arg.ID
		}
	}
	sunk := perNode[bool](p)
	p.rewrite(func(n *graph.Node) *graph.Node {
		l := chains[n.ID]
		switch {
		case isView(n) && sunk[args[n.ID][0]]:
			sunk[n.ID] = l != nil
			return n.Args[0]
		case isElementwise(n) && l != nil:
			for i, arg := range n.Args {
				if !sunk[args[n.ID][i]] {
					n.Args[i] = through(arg, l)
				}
			}
			sunk[n.ID], n.Shape = true, n.Args[0].Shape
		}
		return n
	})
}

// findSoleViews finds, by ID, the chain of views through which every user sees a node, or
// nil if two users see it differently.
func findSoleViews(p *planner) []*viewChain {
	// A Reshape is free only on memory that lies in order, so it sinks only into
	// work whose sources all do.
	flat, traits := perNode[bool](p), findTraits(p)
	for _, n := range p.nodes {
		t := traits[n.ID]
		flat[n.ID] = n.Op != graph.Iota && (t.moves == 0 || t.isJoined(n.Shape.LongAxes()))
		if isElementwise(n) {
			flat[n.ID] = !slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return !flat[arg.ID] })
		}
	}

	chains, seen := perNode[*viewChain](p), perNode[bool](p)
	see := func(n *graph.Node, l *viewChain) {
		if seen[n.ID] && chains[n.ID] != l {
			l = nil
		}
		chains[n.ID], seen[n.ID] = l, true
	}
	for _, n := range p.outputs {
		see(n, nil)
	}
	for _, n := range slices.Backward(p.nodes) {
		l := chains[n.ID]
		switch {
		case isElementwise(n):
		case !isView(n), repeats(n), n.Op == graph.Reshape && !flat[n.Args[0].ID], l != nil && l.depth == tuning.MaxSunkViews:
			l = nil
		default:
			l = &viewChain{view: graph.Node{Op: n.Op, Shape: n.Shape, Attr: graph.Attr{Map: n.Map}}, next: l, depth: 1}
			if l.next != nil {
				l.depth += l.next.depth
			}
		}
		for _, arg := range n.Args {
			see(arg, l)
		}
	}
	return chains
}

// repeats reports whether a view shows some element more than once. Sinking it
// would compute that element more than once.
func repeats(view *graph.Node) bool {
	unfed := view.Shape.LongAxes()
	for _, index := range view.Map {
		if index.Step != 0 {
			unfed &^= 1 << index.Axis
		}
	}
	return view.Op != graph.Reshape && unfed != 0
}
