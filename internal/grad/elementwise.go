package grad

import (
	"math"

	"github.com/swell-go/swell/internal/graph"
)

func one(d func(v values) node) func(values) []node {
	return func(v values) []node { return []node{d(v)} }
}

func flat(values) []node { return nil }

// derivatives has the derivative of each element-wise operation in each argument, for those
// whose derivative is in range wherever their value is. Where there is a kink it is the mean
// of the two sides, unless a comment says otherwise.
var derivatives = [graph.NumOps]func(values) []node{
	graph.Add:        func(v values) []node { return []node{v.c(1), v.c(1)} },
	graph.Sub:        func(v values) []node { return []node{v.c(1), v.c(-1)} },
	graph.Mul:        func(v values) []node { return []node{v.y, v.x} },
	graph.Chain:      func(v values) []node { return []node{v.y, v.x} },
	graph.MulAdd:     mulAdd,
	graph.Contracted: mulAdd,
	graph.Minimum:    func(v values) []node { return []node{v.share(v.x, v.y), v.share(v.y, v.x)} },
	graph.Maximum:    func(v values) []node { return []node{v.share(v.y, v.x), v.share(v.x, v.y)} },
	graph.CopySign:   one(func(v values) node { return mul(f(graph.Sign, v.x), f(graph.CopySign, v.c(1), v.y)) }),

	graph.Sign: flat, graph.Floor: flat, graph.Ceil: flat, graph.Trunc: flat, graph.Round: flat, graph.Logb: flat, graph.Binade: flat,

	graph.Neg:     one(func(v values) node { return v.c(-1) }),
	graph.Abs:     one(func(v values) node { return f(graph.Sign, v.x) }),
	graph.Sqrt:    one(func(v values) node { return div(v.c(0.5), v.n) }),
	graph.Degrees: one(func(v values) node { return v.c(180 / math.Pi) }),
	graph.Radians: one(func(v values) node { return v.c(math.Pi / 180) }),
	graph.Relu:    one(func(v values) node { return v.is(graph.Greater, v.x, v.c(0)) }), // 0 at 0, as is the custom
	graph.Clip:    one(func(v values) node { return v.is(graph.Equal, v.x, v.n) }),      // 1 at the bounds

	graph.Exp:   one(func(v values) node { return v.n }),
	graph.Exp2:  one(func(v values) node { return mul(v.n, v.c(math.Ln2)) }),
	graph.Log1p: one(func(v values) node { return f(graph.Recip, add(v.x, v.c(1))) }),
	graph.Sin:   one(func(v values) node { return f(graph.Cos, v.x) }),
	graph.Cos:   one(func(v values) node { return neg(f(graph.Sin, v.x)) }),
	graph.Tan:   one(func(v values) node { return f(graph.MulAdd, v.n, v.n, v.c(1)) }),
	graph.Asin:  one(func(v values) node { return f(graph.Rsqrt, v.oneLessSquare()) }),
	graph.Acos:  one(func(v values) node { return neg(f(graph.Rsqrt, v.oneLessSquare())) }),
	graph.Sinh:  one(func(v values) node { return f(graph.Cosh, v.x) }),
	graph.Cosh:  one(func(v values) node { return f(graph.Sinh, v.x) }),
	graph.Asinh: one(func(v values) node { return f(graph.Recip, f(graph.Hypot, v.x, v.c(1))) }),
	graph.Acosh: one(func(v values) node { return mul(f(graph.Rsqrt, sub(v.x, v.c(1))), f(graph.Rsqrt, add(v.x, v.c(1)))) }),
	graph.Atanh: one(func(v values) node { return f(graph.Recip, v.oneLessSquare()) }),

	graph.Softplus: one(func(v values) node { return f(graph.Sigmoid, v.x) }),
	graph.Gelu: one(func(v values) node {
		below := mul(f(graph.Erfc, mul(v.x, v.c(-math.Sqrt2/2))), v.c(0.5))
		return add(below, chain(v.x, mul(v.bell(0.5), v.c(1/math.Sqrt2/math.SqrtPi))))
	}),
}

func mulAdd(v values) []node { return []node{v.n.Args[1], v.x, v.c(1)} }

// share is 1 where x < y, and a half where they are equal.
func (v values) share(x, y node) node {
	return mul(add(v.is(graph.Less, x, y), v.is(graph.LessEq, x, y)), v.c(0.5))
}

func (v values) oneLessSquare() node { return mul(sub(v.c(1), v.x), add(v.c(1), v.x)) }

// bell is e to the power -narrowness x².
func (v values) bell(narrowness float64) node {
	return f(graph.Exp, mul(f(graph.Square, v.x), v.c(-narrowness)))
}
