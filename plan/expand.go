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
			c := composite{planner: p, n: n}
			if len(n.Args) > 0 {
				c.x, c.y = n.Args[0], n.Args[len(n.Args)-1]
			}
			return composites[n.Op](c)
		case graph.Elementwise:
			return broadcastArgs(n)
		}
		return n
	})
}

// composite is a node n that is being expanded, with its first and last arguments.
type composite struct {
	*planner
	n, x, y *graph.Node
}

type node = *graph.Node

var composites = [graph.NumOps]func(composite) node{
	graph.Named: func(c composite) node { return c.x },

	graph.Mean:      func(c composite) node { return c.mean(c.x) },
	graph.Var:       func(c composite) node { return c.variance(0) },
	graph.Std:       func(c composite) node { return each(graph.Sqrt, c.variance(0)) },
	graph.SampleVar: func(c composite) node { return c.variance(1) },
	graph.SampleStd: func(c composite) node { return each(graph.Sqrt, c.variance(1)) },
	graph.SumAbs:    func(c composite) node { return c.sum(each(graph.Abs, c.x)) },
	graph.SumSq:     func(c composite) node { return c.sum(each(graph.Square, c.x)) },
	graph.MeanAbs:   func(c composite) node { return c.mean(each(graph.Abs, c.x)) },
	graph.MeanSq:    func(c composite) node { return c.mean(each(graph.Square, c.x)) },
	graph.RMS:       func(c composite) node { return each(graph.Sqrt, c.mean(each(graph.Square, c.x))) },
	graph.Norm:      func(c composite) node { return each(graph.Sqrt, c.sum(each(graph.Square, c.x))) },
	graph.LogSumExp: composite.logSumExp,

	graph.ArgMin:     func(c composite) node { return c.position(graph.Min) },
	graph.ArgMax:     func(c composite) node { return c.position(graph.Max) },
	graph.Softmax:    composite.softmax,
	graph.LogSoftmax: composite.logSoftmax,
	graph.LayerNorm:  composite.layerNorm,

	graph.Dot:       func(c composite) node { return c.sum(each(graph.Mul, c.x, c.y)) },
	graph.DistSq:    composite.distSq,
	graph.Dist:      func(c composite) node { return each(graph.Sqrt, c.distSq()) },
	graph.Slope:     composite.slope,
	graph.Intercept: composite.intercept,
	graph.MatMul:    composite.matMul,

	graph.Uniform:       composite.uniform,
	graph.UniformLike:   composite.uniform,
	graph.Normal:        composite.normal,
	graph.NormalLike:    composite.normal,
	graph.Full:          func(c composite) node { return constant(c.n, c.n.Value) },
	graph.FullLike:      func(c composite) node { return constant(c.n, c.n.Value) },
	graph.Eye:           func(c composite) node { return c.onDiagonal(constant(c.n, 1)) },
	graph.EyeLike:       func(c composite) node { return c.onDiagonal(constant(c.n, 1)) },
	graph.DiagMatrix:    func(c composite) node { return c.onDiagonal(c.x) },
	graph.Arange:        func(c composite) node { return c.arange(c.n.Type) },
	graph.ArangeLike:    func(c composite) node { return c.arange(c.n.Type) },
	graph.BroadcastLike: func(c composite) node { return graph.Broadcast(c.x, c.n.Shape) },
}

// count returns a size as a scalar.
func (p *planner) count(t dtype.DType, size graph.Size) node {
	if size = p.sizes.canonical(size); size.Sym == nil {
		return graph.Literal(t, float64(size.N))
	}
	return &graph.Node{Op: graph.Count, Type: t, Attr: graph.Attr{Size: size}}
}

// positions returns each element's index along an axis of a shape, in type t if
// that holds them all exactly, and otherwise in float64.
func positions(t dtype.DType, shape graph.Shape, axis int) node {
	if size := shape[axis]; size.Sym != nil || size.N > graph.MaxIota32 {
		t = dtype.Float64
	}
	return &graph.Node{Op: graph.Iota, Type: t, Shape: shape, Attr: graph.Attr{Axes: 1 << axis}}
}

// arange returns the row-major position of each element.
func (c composite) arange(t dtype.DType) node {
	shape := c.n.Shape
	if len(shape) == 1 {
		return graph.Convert(t, positions(t, shape, 0))
	}
	sum := graph.Broadcast(graph.Literal(dtype.Float64, 0), shape)
	for axis, size := range shape {
		sum = each(graph.MulAdd, sum, c.count(dtype.Float64, size), positions(dtype.Float64, shape, axis))
	}
	return graph.Convert(t, sum)
}

// draw returns one of the float64 numbers from [0, 1) that the seed gives each element.
func (c composite) draw(number uint64) node {
	half := func(bits uint64) node { return graph.Literal(dtype.Float64, float64(bits)) }
	return each(graph.Random, c.arange(dtype.Float64), half(c.n.Seed&math.MaxUint32), half(c.n.Seed>>32|number<<32))
}

func (c composite) uniform() node {
	u := c.draw(0)
	if c.n.Type == dtype.Float32 { // cut to 24 bits, since rounding could give 1
		u = each(graph.Mul, each(graph.Floor, each(graph.Mul, u, constant(u, 0x1p24))), constant(u, 0x1p-24))
	}
	return graph.Convert(c.n.Type, u)
}

// normal is the method of Box and Muller.
func (c composite) normal() node {
	u, v := c.draw(2), c.draw(3)
	radius := each(graph.Sqrt, each(graph.Mul, each(graph.Log, each(graph.Sub, constant(u, 1), u)), constant(u, -2)))
	return graph.Convert(c.n.Type, each(graph.Mul, radius, each(graph.Cos, each(graph.Mul, v, constant(v, 2*math.Pi)))))
}

// onDiagonal returns x on the diagonal of the last two axes, and 0 elsewhere.
func (c composite) onDiagonal(x node) node {
	along := func(axis int) node { return positions(dtype.Float64, c.n.Shape, len(c.n.Shape)+axis) }
	return each(graph.Where, each(graph.Equal, along(-2), along(-1)), x, constant(c.n, 0))
}

// position is the first that holds the minimum or the maximum, or else a NaN.
func (c composite) position(extreme graph.Op) node {
	at := positions(c.x.Type, c.x.Shape, c.n.Axes.First())
	wins := each(graph.Or, each(graph.Equal, c.x, c.spread(c.reduce(extreme, c.x))), each(graph.IsNaN, c.x))
	return graph.Convert(dtype.Int, c.reduce(graph.Min, each(graph.Where, wins, at, constant(at, math.Inf(1)))))
}

// matMul makes vectors matrices and broadcasts the batches, for Gemm.
func (c composite) matMul() node {
	a, b, one := c.x, c.y, graph.Shape{graph.Fixed(1)}
	if len(a.Shape) == 1 {
		a = graph.Broadcast(a, slices.Concat(one, a.Shape))
	}
	if len(b.Shape) == 1 {
		b = graph.Spread(b, slices.Concat(b.Shape, one), 1<<1)
	}
	if last := len(b.Shape) - 1; b.Shape[last].Is(1) {
		// A product with one column is bound by memory, and a fused loop streams best.
		column := graph.At(b, last, 0)
		terms := each(graph.Mul, a, graph.Spread(column, slices.Insert(slices.Clone(column.Shape), last-1, one...), 1<<(last-1)))
		return reshaped(graph.Reduce(graph.Sum, 1<<(len(terms.Shape)-1), terms), c.n.Shape)
	}
	batch := c.n.Shape[:max(len(a.Shape), len(b.Shape))-2]
	batched := func(m node) node { return graph.Broadcast(m, slices.Concat(batch, m.Shape[len(m.Shape)-2:])) }
	return reshaped(graph.Each(graph.Gemm, batched(a), batched(b)), c.n.Shape)
}

func reshaped(x node, shape graph.Shape) node {
	return &graph.Node{Op: graph.Reshape, Type: x.Type, Shape: shape, Args: []node{x}}
}
