package composite

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// This file defines the composites that are made of reductions. Each works along
// the axes of its node.

func (c composite) reduce(op graph.Op, x node) node { return graph.Reduce(op, c.n.Axes, x) }

// sum is for terms whose partial sums cannot overflow, or whose caller has a slow path.
func (c composite) sum(x node) node { return c.reduce(graph.PlainSum, x) }

// spread repeats the result of a reduction back along the axes.
func (c composite) spread(x node) node { return graph.Spread(x, c.x.Shape, c.n.Axes) }

// size returns how many elements a reduction takes, less some.
func (c composite) size(less int) node {
	return count(c.x.Type, graph.Excess.Of(c.x.Shape.Only(c.n.Axes).Elements(), graph.Fixed(less)))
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

// position is the first that holds the minimum or the maximum, or else a NaN.
func (c composite) position(extreme graph.Op) node {
	at := positions(c.x.Type, c.x.Shape, c.n.Axes.First())
	wins := each(graph.Or, each(graph.Equal, c.x, c.spread(c.reduce(extreme, c.x))), each(graph.IsNaN, c.x))
	return graph.Convert(dtype.Int, c.reduce(graph.Min, each(graph.Where, wins, at, constant(at, math.Inf(1)))))
}
