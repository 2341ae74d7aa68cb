package grad

import (
	"math"

	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/graph"
)

// This file has the gradients of the operations that work along axes.

func (v values) reduce(op graph.Op, x node) node { return graph.Reduce(op, v.n.Axes, x) }

// spread repeats the result of a reduction back along the node's axes.
func (v values) spread(x node) node { return graph.Spread(x, v.x.Shape, v.n.Axes) }

// total and mean reduce along the node's axes, and spread the result back. The mean of equal
// elements divides exactly under Relaxed too, which over does and Div does not.
func (v values) total(x node) node { return v.spread(v.reduce(graph.Sum, x)) }
func (v values) mean(x node) node  { return v.spread(over(v.reduce(graph.Sum, x), v.count(0))) }

func (v values) count(less int) node {
	return graph.CountOf(v.n.Type, graph.Excess.Of(v.x.Shape.Only(v.n.Axes).Elements(), graph.Fixed(less)))
}

func (v values) sum() node { return v.spread(v.g) }

// extreme shares the gradient among the elements that tie.
func (v values) extreme() node {
	wins := v.is(graph.Equal, v.x, v.spread(v.n))
	return chain(v.spread(v.g), div(wins, v.total(wins)))
}

// prod takes the product of the others without dividing by a zero. Where just one of
// the others is a zero it multiplies by that, so that the next derivative is right too.
func (v values) prod() node {
	isZero := v.is(graph.Equal, v.x, v.c(0))
	zeros, rest := chain(v.x, isZero), f(graph.Where, f(graph.Equal, v.x, v.c(0)), v.c(1), v.x)
	otherZeros := sub(v.total(isZero), isZero)
	factor := add(v.is(graph.Equal, otherZeros, v.c(0)), chain(v.is(graph.Equal, otherZeros, v.c(1)), sub(v.total(zeros), zeros)))
	product, g := v.reduce(graph.Prod, rest), chain(v.spread(v.g), factor)
	others := div(v.spread(product), rest)
	fast := chain(g, others)

	whole := composite.Accumulate(product).Normalised().Map(func(x node) node { return v.spread(graph.Convert(v.n.Type, x)) })
	slow := whole.Over(composite.ScaledOf(rest)).Times(composite.ScaledOf(g))
	return f(graph.Rare, f(graph.Or, isOutOfRange(v.spread(product)), isOutOfRange(others)), unlessSpecial(slow, fast), fast)
}

// root is for the square root of the sum of squares over a divisor. Its slow path takes
// the length from the RMS, which cannot overflow.
func (v values) root(divisor node) node {
	scale, rms := v.spread(over(div(v.g, divisor), v.n)), v.spread(v.reduce(graph.RMS, v.x))
	return scaledBy(v.x, scale, []node{v.spread(v.g)}, []node{rms, f(graph.Sqrt, mul(v.count(0), divisor))})
}

// logSumExp divides by the total, which is 1 but for the rounding of a large result.
func (v values) logSumExp() node {
	shares := f(graph.Exp, sub(v.x, v.spread(v.n)))
	return chain(v.spread(v.g), div(shares, v.total(shares)))
}

// halfDeviations returns half of x less its mean, which cannot overflow. It corrects for the
// rounding of the mean, as Var itself does.
func (v values) halfDeviations() node {
	halves := f(graph.Contracted, v.x, v.c(0.5), v.spread(mul(v.reduce(graph.Mean, v.x), v.c(-0.5))))
	return sub(halves, v.mean(halves))
}

// scores returns the z-scores of x, which no scale affects.
func (v values) scores() node {
	return graph.New(graph.Node{Op: graph.LayerNorm, Args: []node{v.x}, Attr: graph.Attr{Ints: v.n.Axes.Ints()}})
}

func (v values) variance(less int) node {
	return chain(v.spread(div(v.g, mul(v.count(less), v.c(0.25)))), v.halfDeviations())
}

// standardDeviation is 0 on a constant line.
func (v values) standardDeviation(less int) node {
	scale := chain(div(v.g, f(graph.Sqrt, mul(v.count(0), v.count(less)))), v.is(graph.NotEqual, v.n, v.c(0)))
	return chain(v.spread(scale), v.scores())
}

// regression is for a slope b and an intercept a. With n points, the z-scores z of x, its
// deviation s, its mean t·s, and w = y - mean(y) - 2·b·s·z:
//
//	∂b/∂x = w/(n·s²)            ∂b/∂y = z/(n·s)
//	∂a/∂x = -(b·s + t·w)/(n·s)  ∂a/∂y = (1 - t·z)/n
//
// It works with eighths of y, so that w cannot overflow.
func (v values) regression() []node {
	along := func(x node) values { return values{n: graph.Reduce(graph.Sum, 1<<(len(x.Shape)-1), x), x: x} }
	perLine := func(x node) node { return graph.Apply(graph.Unsqueeze, []int{-1}, x) }
	x, eight := along(v.x), v.c(8)
	z, s, g := x.scores(), perLine(x.reduce(graph.Std, v.x)), perLine(div(v.g, x.count(0)))
	dy := mul(along(v.y).halfDeviations(), v.c(0.25))
	bs := perLine(v.reduce(graph.Mean, mul(z, dy)))
	w := sub(dy, mul(add(bs, bs), z))
	if v.n.Op == graph.Slope {
		return []node{scaledBy(g, mul(over(over(w, s), s), eight), []node{w, eight}, []node{s, s}), chain(over(g, s), z)}
	}
	t := div(perLine(x.reduce(graph.Mean, v.x)), s)
	top := add(bs, mul(t, w))
	return []node{neg(scaledBy(g, mul(over(top, s), eight), []node{top, eight}, []node{s})), chain(g, sub(v.c(1), mul(t, z)))}
}

func (v values) layerNorm() node {
	variance := add(v.reduce(graph.Var, v.x), v.c(v.n.Value))
	slow := f(graph.Recip, f(graph.Hypot, v.reduce(graph.Std, v.x), v.c(math.Sqrt(max(v.n.Value, 0)))))
	scale := f(graph.Rare, isOutOfRange(variance), slow, f(graph.Rsqrt, variance))
	return chain(v.spread(scale), sub(sub(v.g, v.mean(v.g)), chain(v.n, v.mean(chain(v.g, v.n)))))
}
