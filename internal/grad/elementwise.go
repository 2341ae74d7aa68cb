package grad

import (
	"math"

	"github.com/swell-go/swell/internal/graph"
)

func one(d func(v values) node) func(values) []node {
	return func(v values) []node { return []node{d(v)} }
}

func flat(values) []node { return nil }

// derivatives has the derivative of each element-wise operation in each argument.
// Where there is a kink it is the mean of the two sides, unless a comment says otherwise.
var derivatives = [graph.NumOps]func(values) []node{
	graph.Add:      func(v values) []node { return []node{v.c(1), v.c(1)} },
	graph.Sub:      func(v values) []node { return []node{v.c(1), v.c(-1)} },
	graph.Mul:      func(v values) []node { return []node{v.y, v.x} },
	graph.Chain:    func(v values) []node { return []node{v.y, v.x} },
	graph.MulAdd:   func(v values) []node { return []node{v.n.Args[1], v.x, v.c(1)} },
	graph.Div:      func(v values) []node { return []node{f(graph.Recip, v.y), neg(v.over(v.n, v.y))} },
	graph.Minimum:  func(v values) []node { return []node{v.share(v.x, v.y), v.share(v.y, v.x)} },
	graph.Maximum:  func(v values) []node { return []node{v.share(v.y, v.x), v.share(v.x, v.y)} },
	graph.CopySign: one(func(v values) node { return mul(f(graph.Sign, v.x), f(graph.CopySign, v.c(1), v.y)) }),
	graph.Hypot:    func(v values) []node { return []node{v.over(v.x, v.n), v.over(v.y, v.n)} },
	graph.Atan2: func(v values) []node {
		length := f(graph.Hypot, v.x, v.y)
		return []node{v.over(v.over(v.y, length), length), neg(v.over(v.over(v.x, length), length))}
	},
	graph.Pow: func(v values) []node {
		return []node{chain(v.y, f(graph.Pow, v.x, sub(v.y, v.c(1)))), chain(v.n, f(graph.Log, v.x))}
	},
	graph.Mod: remainder, graph.FloorMod: remainder, graph.Remainder: remainder,

	graph.Sign: flat, graph.Floor: flat, graph.Ceil: flat, graph.Trunc: flat, graph.Round: flat, graph.Logb: flat,

	graph.Neg:     one(func(v values) node { return v.c(-1) }),
	graph.Abs:     one(func(v values) node { return f(graph.Sign, v.x) }),
	graph.Square:  one(func(v values) node { return add(v.x, v.x) }),
	graph.Sqrt:    one(func(v values) node { return div(v.c(0.5), v.n) }),
	graph.Rsqrt:   one(func(v values) node { return div(mul(v.n, v.c(-0.5)), v.x) }),
	graph.Recip:   one(func(v values) node { return neg(f(graph.Square, v.n)) }),
	graph.Degrees: one(func(v values) node { return v.c(180 / math.Pi) }),
	graph.Radians: one(func(v values) node { return v.c(math.Pi / 180) }),
	graph.Relu:    one(func(v values) node { return v.is(graph.Greater, v.x, v.c(0)) }), // 0 at 0, as is the custom
	graph.Clip:    one(func(v values) node { return v.is(graph.Equal, v.x, v.n) }),      // 1 at the bounds

	graph.Exp:   one(func(v values) node { return v.n }),
	graph.Exp2:  one(func(v values) node { return mul(v.n, v.c(math.Ln2)) }),
	graph.Expm1: one(func(v values) node { return f(graph.Exp, v.x) }),
	graph.Log:   one(func(v values) node { return f(graph.Recip, v.x) }),
	graph.Log2:  one(func(v values) node { return div(v.c(math.Log2E), v.x) }),
	graph.Log10: one(func(v values) node { return div(v.c(math.Log10E), v.x) }),
	graph.Log1p: one(func(v values) node { return f(graph.Recip, add(v.x, v.c(1))) }),
	graph.Sin:   one(func(v values) node { return f(graph.Cos, v.x) }),
	graph.Cos:   one(func(v values) node { return neg(f(graph.Sin, v.x)) }),
	graph.Tan:   one(func(v values) node { return f(graph.MulAdd, v.n, v.n, v.c(1)) }),
	graph.Asin:  one(func(v values) node { return f(graph.Rsqrt, v.oneLessSquare()) }),
	graph.Acos:  one(func(v values) node { return neg(f(graph.Rsqrt, v.oneLessSquare())) }),
	graph.Atan:  one(func(v values) node { return f(graph.Recip, f(graph.MulAdd, v.x, v.x, v.c(1))) }),
	graph.Sinh:  one(func(v values) node { return f(graph.Cosh, v.x) }),
	graph.Cosh:  one(func(v values) node { return f(graph.Sinh, v.x) }),
	graph.Tanh:  one(func(v values) node { return f(graph.Square, f(graph.Recip, f(graph.Cosh, v.x))) }), // 1 - n² would cancel
	graph.Asinh: one(func(v values) node { return f(graph.Recip, f(graph.Hypot, v.x, v.c(1))) }),
	graph.Acosh: one(func(v values) node { return mul(f(graph.Rsqrt, sub(v.x, v.c(1))), f(graph.Rsqrt, add(v.x, v.c(1)))) }),
	graph.Atanh: one(func(v values) node { return f(graph.Recip, v.oneLessSquare()) }),
	graph.Erf:   one(func(v values) node { return v.bell(1, 2/math.SqrtPi) }),
	graph.Erfc:  one(func(v values) node { return v.bell(1, -2/math.SqrtPi) }),

	graph.Sigmoid:  one(func(v values) node { return mul(v.n, f(graph.Sigmoid, neg(v.x))) }),
	graph.Softplus: one(func(v values) node { return f(graph.Sigmoid, v.x) }),
	graph.Gelu: one(func(v values) node {
		below := mul(f(graph.Erfc, mul(v.x, v.c(-math.Sqrt2/2))), v.c(0.5))
		return add(below, chain(v.x, v.bell(0.5, 1/math.Sqrt2/math.SqrtPi)))
	}),
}

func remainder(v values) []node { return []node{v.c(1), f(graph.Round, div(sub(v.n, v.x), v.y))} }

// over is x / y, but 0 where both are.
func (v values) over(x, y node) node {
	return div(x, f(graph.Where, f(graph.And, f(graph.Equal, x, v.c(0)), f(graph.Equal, y, v.c(0))), v.c(1), y))
}

// share is 1 where x < y, and a half where they are equal.
func (v values) share(x, y node) node {
	return mul(add(v.is(graph.Less, x, y), v.is(graph.LessEq, x, y)), v.c(0.5))
}

func (v values) oneLessSquare() node { return mul(sub(v.c(1), v.x), add(v.c(1), v.x)) }

// bell is height times e to the power -narrowness x².
func (v values) bell(narrowness, height float64) node {
	return mul(f(graph.Exp, mul(f(graph.Square, v.x), v.c(-narrowness))), v.c(height))
}
