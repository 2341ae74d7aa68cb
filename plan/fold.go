package plan

import (
	"math"
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// folds has the operations whose result IEEE 754 fixes, so that the planner gets
// the bits that any backend would. For float32, rounding the float64 result once
// more is still correct, as float64 has more than twice the precision.
var folds = [graph.NumOps]func(a, b float64) float64{
	graph.Add:    func(a, b float64) float64 { return a + b },
	graph.Sub:    func(a, b float64) float64 { return a - b },
	graph.Mul:    func(a, b float64) float64 { return a * b },
	graph.Div:    func(a, b float64) float64 { return a / b },
	graph.Neg:    func(a, _ float64) float64 { return -a },
	graph.Square: func(a, _ float64) float64 { return a * a },
	graph.Recip:  func(a, _ float64) float64 { return 1 / a },
	graph.Sqrt:   func(a, _ float64) float64 { return math.Sqrt(a) },
	graph.Cast:   func(a, _ float64) float64 { return a },
}

// foldConstants computes operations on scalar constants.
func foldConstants(p *planner) {
	p.rewrite(func(n *graph.Node) *graph.Node {
		if folds[n.Op] == nil {
			return foldView(n)
		}
		var values [2]float64
		for i, arg := range n.Args {
			if arg.Op != graph.Const {
				return n
			}
			values[i] = arg.Value
		}
		// The sign of a NaN that an operation makes is the CPU's to choose.
		if v := folds[n.Op](values[0], values[1]); !math.IsNaN(v) {
			return graph.Constant(n, v)
		}
		return n
	})
}

// foldView simplifies a view. One of a constant is a constant, and one of an Iota may be an
// Iota. One that picks a column of a Stack is that column. A chain that composes to the
// identity is its base.
func foldView(n node) node {
	if !isView(n) {
		return n
	}
	x := n.Args[0]
	if x.Op == graph.Const {
		return graph.Constant(n, x.Value)
	}
	if x.Op == graph.Iota && n.Op != graph.Reshape {
		if index := n.Map[x.Axes.First()]; index == graph.Follow(index.Axis) {
			return &graph.Node{Op: graph.Iota, Type: x.Type, Shape: n.Shape, Attr: graph.Attr{Axes: 1 << index.Axis}}
		}
	}
	if field, ok := fieldOf(n); ok && x.Op == graph.Stack && len(n.Shape) < len(x.Shape) {
		return x.Args[field]
	}
	for depth, view := 0, *n; depth < tuning.MaxSunkViews; depth++ {
		x := view.Args[0]
		if view.Shape.Equal(x.Shape) && keptAxes(&view) == len(view.Shape) {
			return x
		}
		if !compose(&view) {
			break
		}
	}
	return n
}

// compose makes a view of a view one view, if neither is a Reshape and the outer
// one starts at 0 along every axis.
func compose(view node) bool {
	inner := view.Args[0]
	if !isView(inner) || view.Op == graph.Reshape || inner.Op == graph.Reshape ||
		slices.ContainsFunc(view.Map, func(index graph.Index) bool { return !index.Start.Is(0) }) {
		return false
	}
	indexes := slices.Clone(inner.Map)
	for a, index := range indexes {
		if index.Step != 0 {
			outer := view.Map[index.Axis]
			indexes[a].Step, indexes[a].Axis = index.Step*outer.Step, outer.Axis
		}
	}
	view.Args, view.Map = inner.Args, indexes
	return true
}
