package plan

import (
	"math"

	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
)

// simplify makes the rewrites that give the same bits for every input. Neither
// x*0 nor x+0 is among them: think of NaN and of -0.
func simplify(p *planner) { p.rewrite(simplified) }

func simplified(n node) node {
	if n.Op == graph.Sum && needsNoGuard(n.Args[0]) {
		return graph.Reduce(graph.PlainSum, n.Axes, n.Args[0])
	}
	if !isElementwise(n) {
		return foldView(n)
	}
	x, y := n.Args[0], n.Args[len(n.Args)-1]
	switch n.Op {
	case graph.Mul:
		if is(x, 1) {
			return y
		}
		if is(y, 1) {
			return x
		}
	case graph.Chain:
		if x.Op == graph.Const {
			x, y = y, x
		}
		if y.Op == graph.Const && y.Value != 0 && math.Abs(y.Value) < math.Inf(1) {
			return simplified(each(graph.Mul, x, y)) // a gradient has no use for the sign of a zero
		}
	case graph.Div:
		if is(y, 1) {
			return x
		}
		if fraction, _ := math.Frexp(y.Value); math.Abs(fraction) == 0.5 {
			return byReciprocal(n)
		}
	case graph.Sub:
		if is(y, 0) {
			return x
		}
	case graph.Pow:
		if is(y, 2) { // it defines this power, in every plan alike
			return each(graph.Square, x)
		}
	case graph.Neg:
		if x.Op == graph.Neg {
			return x.Args[0]
		}
	case graph.Cast:
		if x.Type == n.Type {
			return x
		}
		if x.Op == graph.Cast && x.Args[0].Type == n.Type && isExact(x) {
			return x.Args[0] // there and back
		}
	}
	return n
}

// isExact reports whether a Cast keeps every value of its argument.
func isExact(cast *graph.Node) bool {
	from, to := elem.Of(cast.Args[0].Type), elem.Of(cast.Type)
	switch to.Class {
	case elem.Float:
		return from.Class == elem.Float && to.Storage.Fraction() >= from.Storage.Fraction()
	case elem.Integer:
		return true // only ArgMin and ArgMax cast to an integer, and their positions are whole
	case elem.Mask:
	}
	return false
}

// is reports whether n is the constant v, sign and all.
func is(n *graph.Node, v float64) bool {
	return n.Op == graph.Const && math.Float64bits(n.Value) == math.Float64bits(v)
}

// byReciprocal turns a division by a constant into a multiplication, unless the
// reciprocal is not a normal number. That is exact for a power of two.
func byReciprocal(div *graph.Node) *graph.Node {
	x, y := div.Args[0], div.Args[1]
	limit := 1 / graph.MinNormal(div.Type)
	if size := math.Abs(y.Value); y.Op != graph.Const || !(size <= limit && size >= 1/limit) {
		return div
	}
	return each(graph.Mul, x, graph.Constant(y, 1/y.Value))
}
