package composite

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// This file defines the composites that are made of reductions. Each works along
// the axes of its node.

func (c composite) reduce(op graph.Op, x node) node { return graph.Reduce(op, c.n.Axes, x) }

func (c composite) sum(x node) node { return c.reduce(graph.Sum, x) }

// spread repeats the result of a reduction back along the axes.
func (c composite) spread(x node) node { return graph.Spread(x, c.x.Shape, c.n.Axes) }

// size returns how many elements a reduction takes, less some.
func (c composite) size(less int) node {
	return count(c.x.Type, graph.Excess.Of(c.x.Shape.Only(c.n.Axes).Elements(), graph.Fixed(less)))
}

func (c composite) mean(x node) node { return each(graph.Div, c.sum(x), c.size(0)) }

func (c composite) deviation(x node) node { return each(graph.Sub, x, c.spread(c.mean(x))) }

// variance is the corrected two-pass formula, over n less some. The deviations
// would sum to 0 but for the rounding of the mean, so their sum measures that
// error and takes it out.
func (c composite) variance(less int) node {
	deviation := c.deviation(c.x)
	squares := c.sum(each(graph.Square, deviation))
	drift := each(graph.Mul, c.sum(deviation), c.mean(deviation))
	// Where both overflow, the answer is infinity and not their difference.
	drift = each(graph.Where, each(graph.IsInf, squares), constant(drift, 0), drift)
	return each(graph.Div, each(graph.Relu, each(graph.Sub, squares, drift)), c.size(less))
}

func (c composite) layerNorm() node {
	scale := each(graph.Rsqrt, each(graph.Add, c.variance(0), graph.Literal(c.n.Type, c.n.Value)))
	deviation := c.deviation(c.x)
	return each(graph.Mul, each(graph.Sub, deviation, c.spread(c.mean(deviation))), c.spread(scale))
}

// belowTop subtracts the maximum, so that no exponential overflows.
func (c composite) belowTop() node { return each(graph.Sub, c.x, c.spread(c.reduce(graph.Max, c.x))) }

func (c composite) softmax() node {
	e := each(graph.Exp, c.belowTop())
	return each(graph.Div, e, c.spread(c.sum(e)))
}

func (c composite) logSoftmax() node {
	shifted := c.belowTop()
	return each(graph.Sub, shifted, c.spread(each(graph.Log, c.sum(each(graph.Exp, shifted)))))
}

func (c composite) logSumExp() node {
	top := c.reduce(graph.Max, c.x)
	top = each(graph.Where, each(graph.IsInf, top), constant(top, 0), top) // an infinity less itself is NaN
	return each(graph.Add, top, each(graph.Log, c.sum(each(graph.Exp, each(graph.Sub, c.x, c.spread(top))))))
}

func (c composite) distSq() node { return c.sum(each(graph.Square, each(graph.Sub, c.x, c.y))) }

// along returns the composite that works along the last axis of x alone.
func (c composite) along(x node) composite {
	return composite{&graph.Node{Attr: graph.Attr{Axes: 1 << (len(x.Shape) - 1)}}, x, x}
}

func (c composite) slope() node {
	x, y := c.along(c.x), c.along(c.y)
	dx := x.deviation(c.x)
	return each(graph.Div, c.sum(each(graph.Mul, dx, y.deviation(c.y))), x.sum(each(graph.Square, dx)))
}

func (c composite) intercept() node {
	return each(graph.Sub, c.along(c.y).mean(c.y), each(graph.Mul, each(graph.Slope, c.x, c.y), c.along(c.x).mean(c.x)))
}

// position is the first that holds the minimum or the maximum, or else a NaN.
func (c composite) position(extreme graph.Op) node {
	at := positions(c.x.Type, c.x.Shape, c.n.Axes.First())
	wins := each(graph.Or, each(graph.Equal, c.x, c.spread(c.reduce(extreme, c.x))), each(graph.IsNaN, c.x))
	return graph.Convert(dtype.Int, c.reduce(graph.Min, each(graph.Where, wins, at, constant(at, math.Inf(1)))))
}
