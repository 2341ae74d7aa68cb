package split

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/graph"
)

// This file says what a batch contributes to each kind of aggregate.

// aggregate is a reduction over the rows.
type aggregate struct {
	op    graph.Op // a key of merges
	parts []node   // of float64 and of one shape
	pass  int
	slots []int // of the first parts, which once merged are the result
}

// aggregators has the operations that can reduce the rows batch by batch, each with a function
// that returns its value in float64. A composite is here if its definition would take two
// passes, or would compute its slow path for every batch. Any other goes by its definition.
var aggregators = [graph.NumOps]func(merger) node{
	graph.PlainSum: merger.itself, graph.PlainProd: merger.itself, graph.Min: merger.itself, graph.Max: merger.itself,
	graph.LogSumExp: merger.itself,

	graph.Gemm: func(m merger) node { return m.plain(graph.PlainSum, m.n) },
	graph.SlowSum: func(m merger) node { // a batch cannot tell whether the whole will need it
		return m.plain(graph.PlainSum, graph.Reduce(graph.PlainSum, m.n.Axes, m.n.Args[0]))
	},
	graph.ArgMin: func(m merger) node { return m.position(graph.Min) },
	graph.ArgMax: func(m merger) node { return m.position(graph.Max) },

	graph.Sum: merger.sum, graph.Mean: merger.sum, graph.Dot: merger.sum,
	graph.SumSq: merger.sum, graph.MeanSq: merger.sum, graph.Norm: merger.sum, graph.RMS: merger.sum,
	graph.Prod: func(m merger) node { return m.scaled(graph.Prod, composite.Accumulate(m.n)).Float() },

	graph.Var:       func(m merger) node { return m.spread(graph.MeanSq, 0) },
	graph.SampleVar: func(m merger) node { return m.spread(graph.MeanSq, 1) },
	graph.Std:       func(m merger) node { return m.spread(graph.RMS, 0) },
	graph.SampleStd: func(m merger) node { return m.spread(graph.RMS, 1) },
	graph.Slope:     merger.regression, graph.Intercept: merger.regression,
}

// mergesWhole reports whether a composite is an aggregate in its own right.
func (c *cutter) mergesWhole(old node) bool {
	return aggregators[old.Op] != nil && rowAxis(old) == none && c.facts[old.Args[0]].axis != none
}

// aggregate returns what stands for a node that reduces the rows, after the given pass.
func (c *cutter) aggregate(n node, pass int) node {
	return convertTo(n.Type, aggregators[n.Op](merger{c, n, pass}))
}

// merger makes the aggregates of one node.
type merger struct {
	*cutter
	n    node
	pass int
}

// itself is for a reduction whose results for two batches merge into that for both.
func (m merger) itself() node { return m.plain(m.n.Op, m.n) }

// position is for ArgMin and ArgMax, which merge by the value at the position.
func (m merger) position(extreme graph.Op) node {
	return m.plain(m.n.Op, graph.Each(graph.Add, wide(m.n), m.first), graph.Reduce(extreme, m.n.Axes, m.n.Args[0]))
}

// spread is for a variance or a standard deviation: the MeanSq or the RMS of the deviations.
func (m merger) spread(finish graph.Op, less int) node {
	x := m.n.Args[0]
	return composite.Finish(finish, m.comoment(x, x), m.count(x, less))
}

// merged adds an aggregate, and returns the inputs that stand for so many of its parts.
func (m merger) merged(op graph.Op, results int, parts ...node) (inputs []node) {
	t := &aggregate{op: op, pass: m.pass}
	for _, part := range parts {
		t.parts = append(t.parts, graph.Broadcast(wide(part), m.n.Shape))
	}
	for range results {
		input := m.newSlot(dtype.Float64, m.n.Shape)
		inputs, t.slots, m.aggregates[input] = append(inputs, input), append(t.slots, m.slots[input]), t
	}
	return inputs
}

func (m merger) plain(op graph.Op, parts ...node) node { return m.merged(op, 1, parts...)[0] }

// scaled is for an aggregate that may leave the range of its type, in a batch or in the whole.
func (m merger) scaled(op graph.Op, s composite.Scaled, more ...node) composite.Scaled {
	inputs := m.merged(op, 2, append([]node{s.Value, s.Exponent}, more...)...)
	return composite.Scaled{Value: inputs[0], Exponent: inputs[1]}
}

// sum is for a reduction that is a sum and a way to finish it.
func (m merger) sum() node {
	return composite.Finish(m.n.Op, m.scaled(graph.Sum, composite.Accumulate(m.n)), m.count(m.n.Args[0], 0))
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
	mean := func(v node) node { return merger{m.cutter, graph.Reduce(graph.Mean, m.n.Axes, v), m.pass}.sum() }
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
