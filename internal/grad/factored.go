package grad

import (
	"math"
	"slices"

	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/graph"
)

// factored has the gradients of the element-wise operations whose derivative can overflow or
// underflow although its product with the incoming gradient is an ordinary number. So the
// derivative is never formed alone. If its factors all pull the same way, the gradient takes
// them one at a time. Otherwise the product has a slow path.
var factored = [graph.NumOps]func(values) []node{
	graph.Square: one(func(v values) node { return mul(chain(v.g, v.x), v.c(2)) }),
	graph.Recip:  one(func(v values) node { return neg(twice(v.g, v.n)) }),
	graph.Rsqrt:  one(func(v values) node { return over(chain(v.g, mul(v.n, v.c(-0.5))), v.x) }),
	graph.Log:    one(func(v values) node { return over(v.g, v.x) }),
	graph.Log2:   one(func(v values) node { return mul(over(v.g, v.x), v.c(math.Log2E)) }),
	graph.Log10:  one(func(v values) node { return over(mul(v.g, v.c(math.Log10E)), v.x) }),
	graph.Expm1:  one(func(v values) node { return twice(v.g, f(graph.Exp, v.half(v.x))) }),
	graph.Erf:    one(func(v values) node { return mul(twice(v.g, v.bell(0.5)), v.c(2/math.SqrtPi)) }),
	graph.Erfc:   one(func(v values) node { return mul(twice(v.g, v.bell(0.5)), v.c(-2/math.SqrtPi)) }),

	// The usual 1 - n² and n(1 - n) would cancel.
	graph.Tanh:    one(func(v values) node { return twice(v.g, v.sech(1, 1)) }),
	graph.Sigmoid: one(func(v values) node { return twice(v.g, v.sech(0.5, 0.5)) }),

	graph.Atan: one(func(v values) node {
		return scaledBy(v.g, f(graph.Recip, f(graph.MulAdd, v.x, v.x, v.c(1))), nil, []node{v.x, v.x})
	}),
	graph.Div: values.quotient, graph.ChainDiv: values.quotient,
	graph.Mod: values.remainder, graph.FloorMod: values.remainder, graph.Remainder: values.remainder,
	graph.Pow: func(v values) []node {
		logarithm := f(graph.Log, v.x)
		return []node{
			scaledBy(v.g, chain(v.y, f(graph.Pow, v.x, sub(v.y, v.c(1)))), []node{v.y, v.n}, []node{v.x}),
			scaledBy(v.g, chain(v.n, logarithm), []node{v.n, logarithm}, nil),
		}
	},
	graph.Hypot: func(v values) []node {
		part := func(x node) node { return scaledBy(v.g, over(x, v.n), []node{x}, v.length()) }
		return []node{part(v.x), part(v.y)}
	},
	graph.Atan2: func(v values) []node {
		length := f(graph.Hypot, v.x, v.y)
		part := func(x node) node {
			return scaledBy(v.g, over(over(x, length), length), []node{x}, slices.Repeat(v.length(), 2))
		}
		return []node{part(v.y), neg(part(v.x))}
	},
}

func twice(g, factor node) node { return chain(chain(g, factor), factor) }

func (v values) half(x node) node { return mul(x, v.c(0.5)) }

// sech is height over the cosh of rate times x. It takes -|x| by a Where, since the
// derivatives of Abs would be wrong at 0, where this is smooth.
func (v values) sech(rate, height float64) node {
	e := f(graph.Exp, mul(v.x, f(graph.Where, f(graph.Less, v.x, v.c(0)), v.c(rate), v.c(-rate))))
	return div(mul(e, v.c(2*height)), add(f(graph.Square, e), v.c(1)))
}

// length returns two factors of the Hypot of the arguments, of which neither overflows.
func (v values) length() []node { return []node{f(graph.Hypot, v.half(v.x), v.half(v.y)), v.c(2)} }

func (v values) quotient() []node {
	inX := over(v.g, v.y)
	if len(v.y.Shape.Long()) < len(v.n.Shape.Long()) {
		inX = chain(v.g, f(graph.Recip, v.y)) // one division for many elements
	}
	return []node{inX, neg(scaledBy(v.n, inX, []node{v.g}, []node{v.y}))}
}

func (v values) remainder() []node {
	removed := sub(v.n, v.x)
	return []node{v.g, scaledBy(v.g, f(graph.Round, div(removed, v.y)), []node{removed}, []node{v.y})}
}

// scaledBy returns x times a ratio, which is the product of some factors over some divisors.
// Where the ratio alone is out of range, a slow path multiplies them all with their exponents apart.
func scaledBy(x, ratio node, factors, divisors []node) node {
	fast, isRare, slow := chain(x, ratio), isOutOfRange(ratio), composite.ScaledOf(x)
	for _, factor := range factors {
		if slow = slow.Times(composite.ScaledOf(factor)); factor.Op != graph.Const {
			isRare = f(graph.And, isRare, f(graph.NotEqual, factor, graph.Constant(factor, 0))) // a zero is common, and no underflow
		}
	}
	for _, divisor := range divisors {
		slow = slow.Over(composite.ScaledOf(divisor))
	}
	return f(graph.Rare, isRare, unlessSpecial(slow, fast), fast)
}

// unlessSpecial returns slow, or fast if a zero, an infinity or a NaN went into that.
func unlessSpecial(slow composite.Scaled, fast node) node {
	return f(graph.Where, isOutOfRange(slow.Value), fast, slow.Float())
}

func isOutOfRange(x node) node { return graph.IsOutOfRange(x, graph.MinNormal(x.Type)) }
