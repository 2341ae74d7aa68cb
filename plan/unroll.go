package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// unrollRows writes the work on short rows out column by column. A reduction along
// the row becomes plain arithmetic on the columns, a broadcast along it becomes
// nothing, and the loop runs across the rows, with full vectors.
func unrollRows(p *planner) {
	if p.noFusion {
		return
	}
	chosen := chooseUnrolled(p)
	p.rewrite(func(n node) node {
		switch x := n.Args; {
		case n.Op == graph.Concat:
			return concatColumns(n)
		case !chosen[n.ID]:
			if n.Op.Kind() == graph.Reduction {
				return unrollMiddle(n)
			}
			return foldView(n)
		case isElementwise(n):
			origin := originOf(n)
			return stack(n, func(j int) node {
				columns := make([]node, len(x))
				for i, arg := range x {
					columns[i] = column(arg, j)
				}
				return graph.New(graph.Node{Op: n.Op, Type: n.Type, Args: columns, Origin: origin})
			})
		}
		return unrollReduction(n)
	})
}

func originOf(n node) *graph.Origin {
	return &graph.Origin{Op: n.Op, Name: n.Name, Axes: n.Axes, Shape: domain(n)}
}

// fields returns the length of the rows of a shape if they are short and many.
func fields(shape graph.Shape) int {
	if len(shape) < 2 {
		return 0
	}
	last := len(shape) - 1
	if size := shape[last].N; size >= 2 && size <= tuning.MaxShortRow && isMany(shape[:last].Elements()) {
		return size
	}
	return 0
}

func isMany(size graph.Size) bool { return size.Sym != nil || size.N >= tuning.MinShortRows }

// chooseUnrolled marks, by ID, the nodes to unroll. It decides for a whole region
// of connected element-wise work at once. Work that only streams through its rows
// is left alone, as it already runs over them as one long row, and so is what can
// be the epilogue of a product.
func chooseUnrolled(p *planner) []bool {
	type region struct {
		parent, cost            int
		wanted, barred          bool
		reduces, followsProduct bool
	}
	regions, traits, slow := perNode[region](p), findTraits(p), findSlowPath(p)
	find := func(id int) int {
		for ; regions[id].parent != 0; id = regions[id].parent {
			if above := regions[regions[id].parent].parent; above != 0 {
				regions[id].parent = above
			}
		}
		return id
	}
	isShort := func(n node) bool {
		return (isElementwise(n) || n.Op.Kind() == graph.Reduction) && fields(domain(n)) > 0
	}
	for _, n := range p.nodes {
		for _, arg := range n.Args {
			if isShort(n) && isElementwise(arg) && find(arg.ID) != find(n.ID) {
				regions[find(n.ID)].parent = find(arg.ID)
			}
		}
	}
	bar := func(n node) { // only floats are interleaved into memory
		regions[find(n.ID)].barred = regions[find(n.ID)].barred || !elem.IsFloat(n.Type)
	}
	for _, n := range p.outputs {
		bar(n)
	}
	for _, n := range p.nodes {
		if !isShort(n) {
			for _, arg := range n.Args {
				bar(arg)
			}
			continue
		}
		r, shape := &regions[find(n.ID)], domain(n)
		last := len(shape) - 1
		before := shape[:last].LongAxes().Last()
		breaksRows := n.Axes.Has(last) != n.Axes.Has(before) || slices.ContainsFunc(n.Args, func(arg node) bool {
			t := traits[arg.ID]
			return !t.joined.Has(before) && (t.moves.Has(before) || t.moves.Has(last))
		})
		r.cost += fields(shape) * costOf(n, slow)
		r.wanted = r.wanted || n.Axes == 1<<last || breaksRows && isMany(shape[before])
		r.reduces = r.reduces || !isElementwise(n)
		r.followsProduct = r.followsProduct || slices.ContainsFunc(n.Args, func(arg node) bool { return arg.Op == graph.Gemm })
	}
	chosen := perNode[bool](p)
	for _, n := range p.nodes {
		r := regions[find(n.ID)]
		chosen[n.ID] = isShort(n) && r.wanted && !r.barred && r.cost <= tuning.MaxUnrolledCost && (r.reduces || !r.followsProduct)
	}
	return chosen
}

// stack returns a node like n that is made of the given columns.
func stack(n node, column func(j int) node) node {
	columns := make([]node, n.Shape[len(n.Shape)-1].N)
	for j := range columns {
		columns[j] = column(j)
	}
	return &graph.Node{Op: graph.Stack, Type: n.Type, Shape: n.Shape, Args: columns}
}

// column returns x at one position along its last axis.
func column(x node, j int) node {
	last := len(x.Shape) - 1
	view := graph.At(x, last, j)
	switch {
	case x.Op == graph.Iota && x.Axes.Has(last):
		return graph.Constant(view, float64(j))
	case isView(x) && x.Op != graph.Reshape &&
		!slices.ContainsFunc(x.Map, func(index graph.Index) bool { return index.Step != 0 && index.Axis == last }):
		view.Args, view.Map = []node{x.Args[0]}, x.Map // every column is the same
	}
	return foldView(view)
}

// fieldOf returns the position that a view takes in each short row of its
// argument, if that is all that it does.
func fieldOf(view node) (field int, ok bool) {
	if !isView(view) || view.Op == graph.Reshape {
		return 0, false
	}
	from := view.Args[0].Shape
	last := len(from) - 1
	if last < 1 || from[last].N < 2 || from[last].N > tuning.MaxShortRow || keptAxes(view) != last || view.Shape[last:].LongAxes() != 0 {
		return 0, false
	}
	return view.Map[last].Start.N, view.Map[last].Start.Sym == nil
}

// concatColumns turns a Concat that makes short rows into a Stack, which fuses.
func concatColumns(n node) node {
	last := len(n.Shape) - 1
	if !n.Axes.Has(last) || fields(n.Shape) == 0 || slices.ContainsFunc(n.Args, func(x node) bool { return x.Shape[last].Sym != nil }) {
		return n
	}
	var columns []node
	for _, arg := range n.Args {
		for j := range arg.Shape[last].N {
			columns = append(columns, column(arg, j))
		}
	}
	if len(columns) != fields(n.Shape) { // the sizes are tied in a way that no Run can meet
		return n
	}
	return stack(n, func(j int) node { return columns[j] })
}
