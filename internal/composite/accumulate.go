package composite

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
)

// This file defines the reductions that take one pass and then finish each result, as Mean
// does with a division. What the pass accumulates may leave the range of the type although
// the finished result is an ordinary number. So each has a slow path, which accumulates
// scaled terms, and which runs only for the results that were out of range.

// accumulated is the result of the pass. Plain holds it wherever least <= |plain| < Inf,
// and slow holds it elsewhere.
type accumulated struct {
	plain node
	least float64
	slow  Scaled
}

// recipe says how a reduction accumulates and how it finishes.
type recipe struct {
	accumulate func(composite) accumulated
	mean, root bool // it divides by the count, and then takes the square root
}

var recipes = map[graph.Op]recipe{
	graph.Sum:    {accumulate: composite.terms}, // a primitive, which only a stream needs in this form
	graph.Mean:   {accumulate: composite.terms, mean: true},
	graph.SumSq:  {accumulate: composite.squares},
	graph.MeanSq: {accumulate: composite.squares, mean: true},
	graph.Norm:   {accumulate: composite.squares, root: true},
	graph.RMS:    {accumulate: composite.squares, mean: true, root: true},
	graph.Dot:    {accumulate: composite.products},
	graph.Prod:   {accumulate: composite.factorsOfProd},
}

func (c composite) accumulating() node {
	t := recipes[c.n.Op]
	a := t.accumulate(c)
	slow := t.finishScaled(a.slow, c.size(0))
	return each(graph.Rare, a.isOutOfRange(), convert(c.n.Type, slow), t.finish(a.plain, c.size(0)))
}

func (a accumulated) isOutOfRange() node { return graph.IsOutOfRange(a.plain, a.least) }

func (t recipe) finish(x, count node) node {
	if t.mean {
		x = each(graph.Div, x, count)
	}
	if t.root {
		x = each(graph.Sqrt, x)
	}
	return x
}

func (t recipe) finishScaled(s Scaled, count node) node {
	if t.root {
		s.Exponent = times(s.Exponent, 0.5)
	}
	return Scaled{t.finish(s.Value, count), s.Exponent}.Float()
}

// Accumulate returns the sum or the product that a reduction finishes, in float64. The
// exponent of a sum is even.
func Accumulate(n *graph.Node) Scaled {
	a := recipes[n.Op].accumulate(compositeOf(n))
	choose := func(slow, plain node) node {
		return each(graph.Rare, a.isOutOfRange(), wide(slow), wide(plain))
	}
	return Scaled{choose(a.slow.Value, a.plain), choose(a.slow.Exponent, constant(a.plain, 0))}
}

// Finish returns the result of a reduction, given what so many elements accumulate to.
func Finish(op graph.Op, s Scaled, count *graph.Node) *graph.Node {
	return recipes[op].finishScaled(s, count)
}

func (c composite) terms() accumulated {
	plain := c.sum(c.x)
	slow := graph.SlowSumFor(plain, 0, times(c.x, math.Exp2(-graph.SumHeadroom)))
	return accumulated{plain: plain, slow: Scaled{slow, constant(slow, graph.SumHeadroom)}}
}

// squareRange returns the least sum of squares that no underflow can have spoiled, and
// the power of two that brings the terms of any other sum into range, from either side.
func squareRange(t dtype.DType) (least, shift float64) {
	format := elem.Of(t).Compute
	return elem.Pick(format, 0x1p-80, 0x1p-900), elem.Pick(format, 90.0, 600.0)
}

// squares is Blue's algorithm: of one sum scaled up and one scaled down, it takes the one
// that is in range.
func (c composite) squares() accumulated {
	plain := c.sum(each(graph.Square, c.x))
	least, shift := squareRange(c.x.Type)
	shifted := func(by float64) node {
		return graph.SlowSumFor(plain, least, each(graph.Square, times(c.x, math.Exp2(by))))
	}
	isSmall := each(graph.Less, plain, constant(plain, 1))
	return accumulated{plain, least, Scaled{
		each(graph.Where, isSmall, shifted(shift), shifted(-shift)),
		each(graph.Where, isSmall, constant(plain, -2*shift), constant(plain, 2*shift)),
	}}
}

func (c composite) products() accumulated {
	plain := c.sum(each(graph.Mul, c.x, c.y))
	_, shift := squareRange(c.x.Type)
	slow := graph.SlowSumFor(plain, 0, each(graph.Mul, times(c.x, math.Exp2(-shift)), times(c.y, math.Exp2(-shift))))
	// Scaling can turn the partner of an infinity into 0, which would make NaN of it.
	slow = each(graph.Where, each(graph.IsNaN, slow), plain, slow)
	return accumulated{plain: plain, slow: Scaled{slow, constant(slow, 2*shift)}}
}

// factorsOfProd has a slow path that adds the exponents and the logarithms of what is left,
// and counts the signs. A plain product turns 0 as soon as a part of it is subnormal, so its
// result shows any loss of digits.
func (c composite) factorsOfProd() accumulated {
	const fewFactors = 16 // whose logarithms any type adds well, so that short rows keep full vectors
	plain, least, x := c.reduce(graph.PlainProd, c.x), graph.MinNormal(c.x.Type), c.x
	if size := x.Shape.Only(c.n.Axes).Elements(); size.Sym != nil || size.N > fewFactors {
		x = wide(x)
	}
	sum := func(terms node) node { return graph.SlowSumFor(plain, least, terms) }
	parts := ScaledOf(each(graph.Abs, x))
	if x.Type == c.x.Type { // a subnormal takes two steps, unless it has been widened
		parts = parts.Normalised()
	}
	logarithm := sum(each(graph.Log2, parts.Value))
	whole := each(graph.Round, each(graph.Clip, logarithm, constant(logarithm, -0x1p62), constant(logarithm, 0x1p62)))
	halfTurns := sum(each(graph.Sub, constant(x, 0.25), each(graph.CopySign, constant(x, 0.25), x))) // a half for each minus
	sign := each(graph.Sub, constant(halfTurns, 0.25), each(graph.Sub, halfTurns, each(graph.Floor, halfTurns)))
	return accumulated{plain, least, Scaled{
		each(graph.CopySign, each(graph.Exp2, each(graph.Sub, logarithm, whole)), sign),
		each(graph.Add, sum(parts.Exponent), whole),
	}}
}
