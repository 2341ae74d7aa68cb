package composite

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// This file defines the arrays that follow from their positions.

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
	sum := graph.Literal(dtype.Float64, 0)
	for axis, size := range shape {
		if along := positions(dtype.Float64, shape, axis); axis == 0 {
			sum = along // without the first size, which a stream does not know yet
		} else {
			sum = each(graph.MulAdd, sum, count(dtype.Float64, size), along)
		}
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
	if c.n.Type != u.Type { // cut to the digits of the narrower type, since rounding could give 1
		gap := graph.Epsilon(c.n.Type) / 2 // between the floats just below 1
		u = each(graph.Mul, each(graph.Floor, each(graph.Mul, u, constant(u, 1/gap))), constant(u, gap))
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
