package split

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// This file says what a batch contributes to each kind of total.

// total is a reduction over the rows.
type total struct {
	op         graph.Op // a key of merges
	parts      []node   // of float64 and of one shape; the first, once merged, is the result
	pass, slot int
}

// mergesWhole reports whether a composite is a total that takes one pass, where its
// definition would take two.
func (c *cutter) mergesWhole(old node) bool {
	switch old.Op {
	case graph.Var, graph.Std, graph.SampleVar, graph.SampleStd, graph.LogSumExp, graph.ArgMin, graph.ArgMax, graph.Slope:
		return rowAxis(old) == none && c.facts[old.Args[0]].axis != none
	default:
		return false
	}
}

// isTotal reports whether a node without rows merges from batches of its arguments' rows.
func isTotal(n node) bool {
	return n.Op.Kind() == graph.Reduction || n.Op.Kind() == graph.Composite || n.Op == graph.Gemm
}

// total returns what stands for a node that isTotal, after the given pass.
func (c *cutter) total(n node, pass int) node {
	merged := func(op graph.Op, parts ...node) node {
		input := c.newSlot(dtype.Float64, n.Shape)
		for i, part := range parts {
			parts[i] = graph.Broadcast(wide(part), n.Shape)
		}
		c.totals[input] = total{op, parts, pass, c.slots[input]}
		return input
	}
	var result node
	x := n.Args[0]
	switch n.Op {
	case graph.Gemm:
		result = merged(graph.Sum, n)
	case graph.ArgMin:
		result = merged(n.Op, graph.Each(graph.Add, wide(n), c.first), graph.Reduce(graph.Min, n.Axes, x))
	case graph.ArgMax:
		result = merged(n.Op, graph.Each(graph.Add, wide(n), c.first), graph.Reduce(graph.Max, n.Axes, x))
	case graph.Slope:
		shape := graph.Each(graph.Add, n.Args...).Shape
		x, y := graph.Broadcast(x, shape), graph.Broadcast(n.Args[1], shape)
		result = graph.Each(graph.Div, merged(graph.Var, comoment(x, y, n.Axes)...), merged(graph.Var, comoment(x, x, n.Axes)...))
	case graph.Var, graph.Std, graph.SampleVar, graph.SampleStd:
		size, count := x.Shape.Only(n.Axes).Elements(), c.newSlot(dtype.Float64, nil)
		if n.Op == graph.SampleVar || n.Op == graph.SampleStd {
			size = graph.Excess.Of(size, graph.Fixed(1))
		}
		c.counts[count] = size
		result = graph.Each(graph.Div, graph.Each(graph.Relu, merged(graph.Var, comoment(x, x, n.Axes)...)), count)
		if n.Op == graph.Std || n.Op == graph.SampleStd {
			result = graph.Each(graph.Sqrt, result)
		}
	default:
		result = merged(n.Op, n)
	}
	return convertTo(n.Type, result)
}

func wide(n node) node { return convertTo(dtype.Float64, n) }

// The parts of a comoment. A mean is the sum of two numbers, so that the difference of
// two means keeps its digits however far from 0 they lie.
const (
	products = iota // the sum of the products of the deviations
	weight          // how many those are
	xCentre
	xRest
	yCentre
	yRest
)

// comoment returns the parts of the covariance of two arrays of one shape.
func comoment(x, y node, axes graph.AxisSet) []node {
	size := x.Shape.Only(axes).Elements()
	count := graph.CountOf(dtype.Float64, size)
	sum := func(v node) node { return graph.Reduce(graph.Sum, axes, v) }
	centred := func(v node) (centre, rest, deviation node) {
		centre = graph.Each(graph.Div, sum(v), graph.CountOf(v.Type, size))
		deviation = graph.Each(graph.Sub, v, graph.Spread(centre, v.Shape, axes))
		return centre, graph.Each(graph.Div, wide(sum(deviation)), count), deviation
	}
	cx, rx, dx := centred(x)
	cy, ry, dy := centred(y)
	raw := wide(sum(graph.Each(graph.Mul, dx, dy)))
	corrected := graph.Each(graph.Sub, raw, graph.Each(graph.Mul, graph.Each(graph.Mul, rx, ry), count))
	return []node{
		products: graph.Each(graph.Where, graph.Each(graph.IsInf, raw), raw, corrected),
		weight:   count, xCentre: cx, xRest: rx, yCentre: cy, yRest: ry,
	}
}
