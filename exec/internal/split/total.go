package split

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/graph"
)

// This file says what a batch contributes to each kind of total.

// total is a reduction over the rows.
type total struct {
	op    graph.Op // a key of merges
	parts []node   // of float64 and of one shape
	pass  int
	slots []int // of the first parts, which once merged are the result
}

// mergesWhole reports whether a composite is a total in its own right. Its definition would
// take two passes, or would compute its slow path for every batch.
func (c *cutter) mergesWhole(old node) bool {
	onePass := []graph.Op{
		graph.Var, graph.Std, graph.SampleVar, graph.SampleStd, graph.LogSumExp, graph.ArgMin, graph.ArgMax, graph.Slope, graph.Intercept,
	}
	return (composite.IsTotal(old.Op) || slices.Contains(onePass, old.Op)) && rowAxis(old) == none && c.facts[old.Args[0]].axis != none
}

// isTotal reports whether a node without rows merges from batches of its arguments' rows.
func isTotal(n node) bool {
	return n.Op.Kind() == graph.Reduction || n.Op.Kind() == graph.Composite || n.Op == graph.Gemm
}

// total returns what stands for a node that isTotal, after the given pass.
func (c *cutter) total(n node, pass int) node { return convertTo(n.Type, merger{c, n, pass}.result()) }

// merger makes the totals of one node.
type merger struct {
	*cutter
	n    node
	pass int
}

// result returns the node's value in float64.
func (m merger) result() node {
	n, x := m.n, m.n.Args[0]
	switch n.Op {
	case graph.Gemm:
		return m.plain(graph.PlainSum, n)
	case graph.SlowSum: // a batch cannot tell whether the whole will need it
		return m.plain(graph.PlainSum, graph.Reduce(graph.PlainSum, n.Axes, x))
	case graph.ArgMin:
		return m.plain(n.Op, graph.Each(graph.Add, wide(n), m.first), graph.Reduce(graph.Min, n.Axes, x))
	case graph.ArgMax:
		return m.plain(n.Op, graph.Each(graph.Add, wide(n), m.first), graph.Reduce(graph.Max, n.Axes, x))
	case graph.Var:
		return composite.Finish(graph.MeanSq, m.comoment(x, x), m.count(x, 0))
	case graph.SampleVar:
		return composite.Finish(graph.MeanSq, m.comoment(x, x), m.count(x, 1))
	case graph.Std:
		return composite.Finish(graph.RMS, m.comoment(x, x), m.count(x, 0))
	case graph.SampleStd:
		return composite.Finish(graph.RMS, m.comoment(x, x), m.count(x, 1))
	case graph.Slope, graph.Intercept:
		return m.regression()
	case graph.Prod:
		return m.scaled(graph.Prod, composite.Accumulate(n)).Float()
	}
	if composite.IsTotal(n.Op) {
		return m.finished(n)
	}
	return m.plain(n.Op, n)
}

// merged adds a total, and returns the inputs that stand for so many of its parts.
func (m merger) merged(op graph.Op, results int, parts ...node) (inputs []node) {
	t := &total{op: op, pass: m.pass}
	for _, part := range parts {
		t.parts = append(t.parts, graph.Broadcast(wide(part), m.n.Shape))
	}
	for range results {
		input := m.newSlot(dtype.Float64, m.n.Shape)
		inputs, t.slots, m.totals[input] = append(inputs, input), append(t.slots, m.slots[input]), t
	}
	return inputs
}

func (m merger) plain(op graph.Op, parts ...node) node { return m.merged(op, 1, parts...)[0] }

// scaled is for a total that may leave the range of its type, in a batch or in the whole.
func (m merger) scaled(op graph.Op, s composite.Scaled, more ...node) composite.Scaled {
	inputs := m.merged(op, 2, append([]node{s.Value, s.Exponent}, more...)...)
	return composite.Scaled{Value: inputs[0], Exponent: inputs[1]}
}

// finished returns a reduction that is a sum and a way to finish it.
func (m merger) finished(n node) node {
	return composite.Finish(n.Op, m.scaled(graph.Sum, composite.Accumulate(n)), m.count(n.Args[0], 0))
}

// count returns how many elements of x go into each result over all batches, less some.
func (m merger) count(x node, less int) node {
	input := m.newSlot(dtype.Float64, nil)
	m.counts[input] = graph.Excess.Of(x.Shape.Only(m.n.Axes).Elements(), graph.Fixed(less))
	return input
}

func (m merger) regression() node {
	shape := graph.Each(graph.Add, m.n.Args...).Shape
	x, y := graph.Broadcast(m.n.Args[0], shape), graph.Broadcast(m.n.Args[1], shape)
	slope := m.comoment(x, y).Normalised().Over(m.comoment(x, x).Normalised())
	if m.n.Op == graph.Slope {
		return slope.Float()
	}
	mean := func(v node) node { return m.finished(graph.Reduce(graph.Mean, m.n.Axes, v)) }
	return graph.Each(graph.Sub, mean(y), slope.Times(composite.ScaledOf(mean(x))).Float())
}

func wide(n node) node { return convertTo(dtype.Float64, n) }

// The parts of a comoment that follow its value and its exponent. See composite.Moments.
const (
	weight = 2 + iota // how many elements it is of
	xCentre
	xRest
	yCentre
	yRest
)

// comoment returns the sum of the products of the deviations of two arrays of one shape.
func (m merger) comoment(x, y node) composite.Scaled {
	batch := composite.MomentsOf(x, y, m.n.Axes)
	count := graph.CountOf(dtype.Float64, x.Shape.Only(m.n.Axes).Elements())
	return m.scaled(graph.Var, batch.Products, count, batch.Centre[0], batch.Rest[0], batch.Centre[1], batch.Rest[1])
}
