package plan

import (
	"math"

	"github.com/swell-go/swell/dtype"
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
		if x.Op == graph.Cast && x.Type != dtype.Float32 && x.Args[0].Type == n.Type {
			return x.Args[0] // there and back through a type that lost nothing
		}
	}
	return n
}

// is reports whether n is the constant v, sign and all.
func is(n *graph.Node, v float64) bool {
	return n.Op == graph.Const && math.Float64bits(n.Value) == math.Float64bits(v)
}

// byReciprocal turns a division by a constant into a multiplication, unless the
// reciprocal is not a normal number. That is exact for a power of two.
func byReciprocal(div *graph.Node) *graph.Node {
	x, y := div.Args[0], div.Args[1]
	limit := 0x1p1022
	if div.Type == dtype.Float32 {
		limit = 0x1p126
	}
	if size := math.Abs(y.Value); y.Op != graph.Const || !(size <= limit && size >= 1/limit) {
		return div
	}
	return each(graph.Mul, x, graph.Constant(y, 1/y.Value))
}
