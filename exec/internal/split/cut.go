package split

import (
	"cmp"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
)

type node = *graph.Node

// cutter rewrites a graph so that it runs on one batch. In the new graph every Any is
// the one size rows, and an input stands for each value that is computed elsewhere.
type cutter struct {
	rows  graph.Size
	facts map[node]fact // by the old node

	// What the new inputs stand for. The one that is in none of these maps is the field first.
	columns    map[node]int // a place in a Batch
	slots      map[node]int // a place in Known, for a fixed input or one of the next three
	aggregates map[node]*aggregate
	counts     map[node]graph.Size // a size that depends on the number of all rows
	hoisted    map[node]node       // costly work that is the same for every batch
	first      node                // the position of the batch's first row

	checks []check // on the number of all rows
}

type check struct {
	graph.Check
	node node
}

// fact is what an old node has become.
type fact struct {
	node   node
	axis   int  // of the rows, or none
	stage  int  // how many passes must be over before it can be computed
	awaits node // the user's operation that the last of those is for
	costly bool // it has no rows, and takes a reduction or a routine
}

const none = -1

func (s *Split) cut(roots []node) error {
	s.cutter = &cutter{
		rows: graph.Size{Sym: &graph.Symbol{}}, facts: map[node]fact{}, first: &graph.Node{Op: graph.Input, Type: dtype.Float64},
		columns: map[node]int{}, slots: map[node]int{}, aggregates: map[node]*aggregate{}, counts: map[node]graph.Size{}, hoisted: map[node]node{},
	}
	return s.translateAll(roots, nil)
}

// translateAll finds the facts of each node of a graph. If the graph is the definition of a
// composite, a refusal names blamed, which is the user's operation. Otherwise blamed is nil.
func (s *Split) translateAll(roots []node, blamed node) (err error) {
	graph.Walk(roots, func(n node) bool { return err != nil || s.facts[n].node != nil }, func(n node) {
		if err == nil {
			s.facts[n], err = s.translate(n, cmp.Or(blamed, n))
		}
	})
	return err
}

func (s *Split) translate(old, blamed node) (f fact, err error) {
	n, ok := s.copyOf(old)
	if f = (fact{node: n, axis: rowAxis(n)}); !ok || old.Op == graph.Input && f.axis > 0 {
		return f, Refuse(blamed, cmp.Or(reasons[old.Op.Kind()], reasons[graph.Routine]))
	}
	for _, c := range old.Checks {
		if c.Relation != graph.Same {
			s.checks = append(s.checks, check{c, blamed})
		} else if !isRows(c.A) || !isRows(c.B) {
			return f, Refuse(blamed, "it needs a fixed number of rows")
		}
	}
	if old.Op.Kind() == graph.Composite && !s.mergesWhole(old) {
		definition := composite.Define(old)
		err := s.translateAll([]node{definition}, blamed)
		return s.facts[definition], err
	}

	touchesRows := f.axis != none || slices.ContainsFunc(old.Args, func(arg node) bool { return s.facts[arg].axis != none })
	for i, arg := range old.Args {
		of := s.facts[arg]
		if touchesRows && of.costly && elem.IsFloat(of.node.Type) {
			of = s.hoist(arg)
		}
		if n.Args[i], f.costly = of.node, f.costly || of.costly; of.stage > f.stage {
			f.stage, f.awaits = of.stage, of.awaits
		}
	}
	f.costly = !touchesRows && (f.costly || n.Op.Kind() == graph.Reduction || n.Op.Kind() == graph.Routine)

	switch {
	case n.Op == graph.Input && touchesRows:
		s.columns[n], s.RowInputs = len(s.RowInputs), append(s.RowInputs, old)
	case n.Op == graph.Input:
		s.slots[n], s.FixedInputs = len(s.slots), append(s.FixedInputs, old)
	case n.Op == graph.Count && n.Size.Sym != nil:
		input := s.newSlot(dtype.Float64, nil)
		s.counts[input], f.node, f.stage, f.awaits = n.Size, convertTo(n.Type, input), 1, blamed
	case n.Op == graph.Iota && touchesRows && n.Axes.Has(f.axis):
		f.node, s.Ordered = graph.Each(graph.Add, n, s.first), blamed
	case !touchesRows:
	case f.axis == none && aggregators[n.Op] != nil:
		if n.Op == graph.ArgMin || n.Op == graph.ArgMax {
			s.Ordered = blamed
		}
		f.node, f.stage, f.awaits = s.aggregate(n, f.stage), f.stage+1, blamed
	case f.axis == none || !keepsRowsApart(n, f.axis):
		return f, Refuse(blamed, cmp.Or(reasons[n.Op.Kind()], reasons[graph.Routine]))
	}
	return f, nil
}

var reasons = map[graph.Kind]string{
	graph.Leaf:    "only the first size of an input may be expr.Any",
	graph.View:    "it moves, drops or joins rows",
	graph.Routine: "its result depends on other rows than its own",
}

// copyOf returns a node with the one size for the rows. It fails if that is not enough to
// give its shape.
func (c *cutter) copyOf(old node) (n node, ok bool) {
	n = new(*old)
	n.Args, n.Shape, n.Checks = slices.Clone(old.Args), slices.Clone(old.Shape), nil
	for a, size := range n.Shape {
		if size.Sym == nil {
			continue
		}
		if !isRows(size) || a != rowAxis(old) {
			return n, false
		}
		n.Shape[a] = c.rows
	}
	return n, true
}

func isRows(size graph.Size) bool { return size.Sym != nil && size.Sym.Formula == graph.Free }

func rowAxis(n node) int { return slices.IndexFunc(n.Shape, isRows) }

// keepsRowsApart reports whether each row of a node, along the given axis, follows from the
// same row of its arguments. It goes by what the operation's descriptor says that it couples,
// and so refuses an operation that says nothing.
func keepsRowsApart(n node, axis int) bool {
	if n.Op.Kind() == graph.Reduction { // its rows are still there, so they were not reduced
		return true
	}
	// avoids reports whether the rows keep their place, and lie along no coupled axis of any argument.
	avoids := func(coupled func(arg, rank int) graph.AxisSet) (found bool) {
		for i, arg := range n.Args {
			if from := rowAxis(arg); from != none {
				if found = true; from != axis || coupled(i, len(arg.Shape)).Has(from) {
					return false
				}
			}
		}
		return found
	}
	switch n.Op.Couples() {
	case graph.NoAxes:
		return true
	case graph.GivenAxes:
		return avoids(func(_, _ int) graph.AxisSet { return n.Axes })
	case graph.LastAxis:
		return avoids(func(_, rank int) graph.AxisSet { return 1 << (rank - 1) })
	case graph.LastTwoAxes:
		return avoids(func(_, rank int) graph.AxisSet { return 3 << (rank - 2) })
	case graph.InnerAxes:
		return avoids(func(arg, rank int) graph.AxisSet { return 1 << (rank - 1 - arg) })
	case graph.ByMap:
		from := rowAxis(n.Args[0])
		return from == none || n.Map[from] == graph.Follow(axis)
	case graph.ByInverseMap:
		return n.Map[axis] == graph.Follow(rowAxis(n.Args[0]))
	case graph.ByRowMajorOrder:
		from := rowAxis(n.Args[0])
		return from != none && n.Args[0].Shape[:from].Elements() == n.Shape[:axis].Elements()
	case graph.ByDefinition: // translate expands a composite that has rows
	}
	return false
}

func (c *cutter) newSlot(t dtype.DType, shape graph.Shape) node {
	input := &graph.Node{Op: graph.Input, Type: t, Shape: shape}
	c.slots[input] = len(c.slots)
	return input
}

// hoist is loop-invariant code motion for batches: it has an old node computed once a pass.
func (c *cutter) hoist(old node) fact {
	f := c.facts[old]
	input := c.newSlot(f.node.Type, f.node.Shape)
	c.hoisted[input], f.node, f.costly = f.node, input, false
	return f
}

func convertTo(t dtype.DType, n node) node {
	if n.Type == t {
		return n
	}
	return graph.Convert(t, n)
}
