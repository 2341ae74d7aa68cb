package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// sizeTable numbers the symbols of a graph, and is a union-find structure over
// the sizes that the graph ties together.
type sizeTable struct {
	schedule *schedule.Schedule
	owned    map[*graph.Symbol]*graph.Symbol // any symbol seen, to the numbered one
	formulas map[graph.Symbol]*graph.Symbol  // so that equal formulas are one symbol
	parent   []graph.Size                    // by ID
}

// tieSizes gathers the conditions on sizes. It fails if two of them can never
// hold together, as when one Any has to be both 3 and 4.
func (p *planner) tieSizes(nodes []*graph.Node) error {
	t := &p.sizes
	*t = sizeTable{schedule: p.Schedule, owned: map[*graph.Symbol]*graph.Symbol{}, formulas: map[graph.Symbol]*graph.Symbol{}}
	seen := map[graph.Check]bool{}
	for _, n := range nodes {
		for _, size := range n.Shape {
			t.own(size) // in order, which keeps own's recursion shallow
		}
		for _, c := range n.Checks {
			c.A, c.B = t.own(c.A), t.own(c.B)
			if seen[c] {
				continue
			}
			seen[c] = true
			check := schedule.Check{Check: c, Node: n}
			if c.Relation == graph.Same {
				if err := t.union(c.A, c.B); err != nil {
					return check.Fail(err)
				}
			}
			p.Checks = append(p.Checks, check)
		}
	}
	return nil
}

// own returns the size in the schedule's numbered symbols.
func (t *sizeTable) own(size graph.Size) graph.Size {
	if size.Sym == nil {
		return size
	}
	if sym, ok := t.owned[size.Sym]; ok {
		return graph.Size{Sym: sym}
	}
	formula := graph.Symbol{Formula: size.Sym.Formula, A: t.own(size.Sym.A), B: t.own(size.Sym.B)}
	sym := t.formulas[formula]
	if sym == nil || formula.Formula == graph.Free {
		sym = new(formula)
		sym.ID = len(t.parent)
		t.parent = append(t.parent, graph.Size{Sym: sym})
		t.schedule.Symbols = append(t.schedule.Symbols, sym)
		t.formulas[formula], t.owned[sym] = sym, sym
	}
	t.owned[size.Sym] = sym
	return graph.Size{Sym: sym}
}

// canonical returns the one size that stands for all that are tied to this one:
// a number if there is one among them.
func (t *sizeTable) canonical(size graph.Size) graph.Size {
	size = t.own(size)
	root := size
	for root.Sym != nil && t.parent[root.Sym.ID] != root {
		root = t.parent[root.Sym.ID]
	}
	for size != root {
		size, t.parent[size.Sym.ID] = t.parent[size.Sym.ID], root
	}
	return root
}

func (t *sizeTable) union(a, b graph.Size) error {
	a, b = t.canonical(a), t.canonical(b)
	switch {
	case b.Sym != nil:
		t.parent[b.Sym.ID] = a
	case a.Sym != nil:
		t.parent[a.Sym.ID] = b
	default:
		return graph.Same.Test(a.N, b.N)
	}
	return nil
}

// adopt gives a node lists of its own, and canonical sizes.
func (t *sizeTable) adopt(n *graph.Node) {
	n.Checks, n.Args, n.Map = nil, slices.Clone(n.Args), slices.Clone(n.Map)
	n.Shape = t.shape(n.Shape, t.canonical)
	for _, size := range n.Sizes() {
		*size = t.canonical(*size)
	}
	for i := range n.Map {
		n.Map[i].Start = t.own(n.Map[i].Start)
	}
	if n.Op == graph.Count && n.Size.Sym == nil {
		*n = *graph.Literal(n.Type, float64(n.Size.N))
	}
}

// shape applies own or canonical to each size.
func (*sizeTable) shape(shape graph.Shape, convert func(graph.Size) graph.Size) graph.Shape {
	if !slices.ContainsFunc(shape, func(size graph.Size) bool { return size.Sym != nil }) {
		return shape
	}
	shape = slices.Clone(shape)
	for a, size := range shape {
		shape[a] = convert(size)
	}
	return shape
}
