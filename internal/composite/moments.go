package composite

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// This file defines the statistics of deviations from the mean, by the corrected two-pass
// algorithm. The first pass also finds the scale of each line, and the second works in units
// of that power of two. So nothing overflows or underflows, and no bit changes. A slow path
// would not do here: it would take every constant line for an underflow, and those are common.

// centred is an array less its mean, along the axes of a composite.
type centred struct {
	mean, unit node // for each line
	deviation  node // in that unit
	// The deviations would sum to 0 but for the rounding of the mean. Their sum
	// measures that error, and drift is their mean.
	sum, drift node
}

// centre chooses no unit below the given one.
func (c composite) centre(leastUnit float64) centred {
	size := c.sum(each(graph.Abs, c.x))
	if leastUnit > 0 {
		size = each(graph.Maximum, size, constant(size, leastUnit))
	}
	z := centred{mean: c.reduce(graph.Mean, c.x), unit: each(graph.Binade, size)}
	// The products are exact, so it does not matter how often this rounds.
	z.deviation = each(graph.Contracted, c.x, c.spread(z.perUnit()), c.spread(each(graph.Neg, z.inUnits(z.mean))))
	z.sum = c.sum(z.deviation)
	z.drift = each(graph.ChainDiv, z.sum, c.size(0)) // unlike Div, it is exact under Relaxed too
	return z
}

func (z centred) perUnit() node        { return each(graph.Recip, z.unit) }
func (z centred) inUnits(x node) node  { return each(graph.Mul, x, z.perUnit()) }
func (z centred) unscaled(x node) node { return each(graph.Mul, x, z.unit) }
func (z centred) exponent() node       { return each(graph.Logb, z.unit) }

// comoment returns the sum of the products of two arrays' deviations, in their units. It is
// exactly 0 if y is constant. The composite is the one that centred y.
func (c composite) comoment(x, y centred) node {
	terms := each(graph.Mul, x.deviation, y.deviation)
	axes := c.n.Axes << (len(terms.Shape) - len(c.x.Shape)) // x may have more axes in front
	products := each(graph.Sub, graph.Reduce(graph.PlainSum, axes, terms), each(graph.Mul, x.sum, y.drift))
	squares := c.moment(y)
	return each(graph.Where, each(graph.Equal, squares, constant(squares, 0)), constant(squares, 0), products)
}

// moment is the comoment of an array with itself. If the correction leaves no more than the
// rounding errors of the two sums, the line is constant and the result is 0.
func (c composite) moment(z centred) node {
	const noise = 16 // in epsilons
	squares := c.sum(each(graph.Square, z.deviation))
	corrected := each(graph.Sub, squares, each(graph.Mul, z.sum, z.drift))
	isNoise := each(graph.LessEq, corrected, times(squares, noise*graph.Epsilon(squares.Type)))
	return each(graph.Where, isNoise, constant(squares, 0), corrected)
}

// meanSquare returns the variance in units, over the count less some.
func (c composite) meanSquare(z centred, less int) node {
	return each(graph.Div, c.moment(z), c.size(less))
}

func (c composite) variance(less int) node {
	z := c.centre(0)
	return z.unscaled(z.unscaled(c.meanSquare(z, less)))
}

func (c composite) standardDeviation(less int) node {
	z := c.centre(0)
	return z.unscaled(each(graph.Sqrt, c.meanSquare(z, less)))
}

func (c composite) layerNorm() node {
	z := c.centre(math.Sqrt(math.Abs(c.n.Value))) // so that epsilon does not overflow in those units
	variance := c.meanSquare(z, 0)
	epsilon := z.inUnits(z.inUnits(constant(variance, c.n.Value)))
	if c.n.Value > 0 { // it must not underflow either, or a constant line would give 0/0
		epsilon = each(graph.Maximum, epsilon, constant(epsilon, graph.MinNormal(epsilon.Type)))
	}
	scale := each(graph.Rsqrt, each(graph.Add, variance, epsilon))
	return each(graph.Mul, each(graph.Sub, z.deviation, c.spread(z.drift)), c.spread(scale))
}

// along returns the composite that works along the last axis of x alone.
func along(x node) composite { return compositeOf(graph.Reduce(graph.Sum, 1<<(len(x.Shape)-1), x)) }

// fit returns the two arrays of a regression, and its slope in their units.
func (c composite) fit() (x, y centred, slope node) {
	x, y = along(c.x).centre(0), along(c.y).centre(0)
	return x, y, each(graph.Div, along(c.y).comoment(x, y), along(c.x).moment(x))
}

func (c composite) slope() node {
	x, y, slope := c.fit()
	ratio, slow := x.inUnits(y.unit), Scaled{slope, each(graph.Sub, y.exponent(), x.exponent())}
	return each(graph.Rare, graph.IsOutOfRange(ratio, graph.MinNormal(ratio.Type)), slow.Float(), each(graph.Mul, slope, ratio))
}

func (c composite) intercept() node {
	x, y, slope := c.fit()
	return y.unscaled(each(graph.Sub, y.inUnits(y.mean), each(graph.Mul, slope, x.inUnits(x.mean))))
}

// Moments is what one batch of a stream knows of two arrays, in float64.
type Moments struct {
	Products Scaled // the sum of the products of their deviations
	// The mean of each is Centre + Rest, which keeps the digits of the difference
	// between two means however far from 0 they lie.
	Centre, Rest [2]*graph.Node
}

// MomentsOf returns the moments along some axes of two arrays of one shape, which may be the same.
func MomentsOf(x, y *graph.Node, axes graph.AxisSet) (m Moments) {
	var lines [2]centred
	c := compositeOf(graph.Reduce(graph.Sum, axes, x))
	for i, v := range [...]node{x, y} {
		if lines[i] = lines[0]; i == 0 || y != x {
			lines[i] = compositeOf(graph.Reduce(graph.Sum, axes, v)).centre(0)
		}
		m.Centre[i], m.Rest[i] = wide(lines[i].mean), each(graph.Mul, wide(lines[i].drift), wide(lines[i].unit))
	}
	products := c.comoment(lines[0], lines[1])
	if x == y {
		products = c.moment(lines[0])
	}
	m.Products = Scaled{products, each(graph.Add, lines[0].exponent(), lines[1].exponent())}.Map(wide)
	return m
}

func wide(x node) node { return convert(dtype.Float64, x) }
