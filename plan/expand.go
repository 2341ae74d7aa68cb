package plan

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// expand defines each composite from primitives, and makes broadcasting
// explicit, so that the arguments of an element-wise node have its shape.
func expand(p *planner) {
	p.rewrite(func(n *graph.Node) *graph.Node {
		switch n.Op.Kind() {
		case graph.Composite:
			return composites[n.Op](p, n.Args[0], n)
		case graph.Elementwise:
			return broadcastArgs(n)
		}
		return n
	})
}

// composites has the definition of each composite n, whose first argument is x.
var composites = [graph.NumOps]func(p *planner, x, n *graph.Node) *graph.Node{
	graph.Named:   func(_ *planner, x, _ *graph.Node) *graph.Node { return x },
	graph.Mean:    (*planner).mean,
	graph.Var:     (*planner).variance,
	graph.Std:     func(p *planner, x, n *graph.Node) *graph.Node { return each(graph.Sqrt, p.variance(x, n)) },
	graph.ArgMax:  (*planner).argMax,
	graph.Softmax: (*planner).softmax,
	graph.MatMul:  (*planner).matMul,
}

// across reduces x along the axes of n, and repeats the result back along them.
func across(op graph.Op, x, n *graph.Node) *graph.Node {
	return graph.Spread(graph.Reduce(op, n.Axes, x), x.Shape, n.Axes)
}

// count returns a size as a scalar.
func (p *planner) count(t dtype.DType, size graph.Size) *graph.Node {
	if size = p.sizes.canonical(size); size.Sym == nil {
		return graph.Literal(t, float64(size.N))
	}
	return &graph.Node{Op: graph.Count, Type: t, Attr: graph.Attr{Size: size}}
}

func (p *planner) mean(x, n *graph.Node) *graph.Node {
	return each(graph.Div, graph.Reduce(graph.Sum, n.Axes, x), p.count(x.Type, x.Shape.Only(n.Axes).Elements()))
}

// variance is the corrected two-pass formula: the mean of the deviations would
// be 0 but for the rounding of the mean, so its square takes that error out.
func (p *planner) variance(x, n *graph.Node) *graph.Node {
	deviation := each(graph.Sub, x, graph.Spread(p.mean(x, n), x.Shape, n.Axes))
	spread := p.mean(each(graph.Square, deviation), n)
	drift := each(graph.Square, p.mean(deviation, n))
	// Where both overflow, the answer is infinity and not their difference.
	drift = each(graph.Where, each(graph.IsInf, spread), constant(drift, 0), drift)
	return each(graph.Relu, each(graph.Sub, spread, drift))
}

func (*planner) softmax(x, n *graph.Node) *graph.Node {
	e := each(graph.Exp, each(graph.Sub, x, across(graph.Max, x, n)))
	return each(graph.Div, e, across(graph.Sum, e, n))
}

// argMax is the least position that holds the maximum. Positions are floats of a
// type that holds them all exactly.
func (*planner) argMax(x, n *graph.Node) *graph.Node {
	position := &graph.Node{Op: graph.Iota, Type: dtype.Float64, Shape: x.Shape, Attr: graph.Attr{Axes: n.Axes}}
	if size := x.Shape[n.Axes.First()]; size.Sym == nil && size.N <= graph.MaxIota32 {
		position.Type = x.Type
	}
	wins := each(graph.Or, each(graph.Equal, x, across(graph.Max, x, n)), each(graph.IsNaN, x))
	candidates := each(graph.Where, wins, position, constant(position, math.Inf(1)))
	return graph.Convert(dtype.Int, graph.Reduce(graph.Min, n.Axes, candidates))
}

// matMul makes vectors matrices and broadcasts the batches, for Gemm.
func (*planner) matMul(a, n *graph.Node) *graph.Node {
	b := n.Args[1]
	one := graph.Shape{graph.Fixed(1)}
	if len(a.Shape) == 1 {
		a = graph.Broadcast(a, slices.Concat(one, a.Shape))
	}
	if len(b.Shape) == 1 {
		b = graph.Spread(b, slices.Concat(b.Shape, one), 1<<1)
	}
	batch := n.Shape[:max(len(a.Shape), len(b.Shape))-2]
	batched := func(m *graph.Node) *graph.Node {
		return graph.Broadcast(m, slices.Concat(batch, m.Shape[len(m.Shape)-2:]))
	}
	product := graph.Apply(graph.Gemm, nil, batched(a), batched(b))
	return &graph.Node{Op: graph.Reshape, Type: n.Type, Shape: n.Shape, Args: []*graph.Node{product}}
}
