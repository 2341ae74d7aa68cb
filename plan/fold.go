package plan

import (
	"math"

	"github.com/swell-go/swell/internal/graph"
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
			return constant(n, v)
		}
		return n
	})
}

// foldView removes a view that shows nothing new: one of a constant, or one that
// changes nothing.
func foldView(n *graph.Node) *graph.Node {
	if !isView(n) {
		return n
	}
	switch x := n.Args[0]; {
	case x.Op == graph.Const:
		return constant(n, x.Value)
	case keptAxes(n) == len(n.Shape) && n.Shape.Equal(x.Shape):
		return x
	}
	return n
}
