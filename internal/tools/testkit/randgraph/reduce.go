package randgraph

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the reductions that are exact in any order, given the right operands.

// reducer reduces a value along some axes, or along all. It returns false if it cannot.
type reducer[T dtype.Float] func(x number[T], axes ...int) (number[T], bool)

// reduction either reduces along random axes, or combines x with its reduction along one, as a
// softmax does.
func (p *pool[T]) reduction(reduce reducer[T]) step[T] {
	return func(x number[T]) number[T] {
		axes := slices.DeleteFunc(p.Perm(len(x.Shape)), func(int) bool { return p.IntN(2) == 0 })
		combine := len(x.Shape) > 0 && p.IntN(2) == 0
		if combine {
			axes = []int{p.oftenLastAxis(x)}
		}
		r, ok := reduce(x, axes...)
		switch {
		case !ok:
			return x
		case !combine:
			return r
		}
		return p.inAnyOrder(choose(p.Graph, p.binaries()...).build, x, r.with(r.node.Unsqueeze(axes[0]), naive.Unsqueeze(r.Array, axes[0])))
	}
}

func (p *pool[T]) oftenLastAxis(x number[T]) int {
	return choose(p.Graph, len(x.Shape)-1, p.IntN(len(x.Shape)))
}

func (p *pool[T]) extremum(op func(expr.Expr[T], ...int) expr.Expr[T], want func([]T) T) reducer[T] {
	return func(x number[T], axes ...int) (number[T], bool) {
		if len(x.Data) == 0 {
			return x, false
		}
		return x.with(op(x.node, axes...), naive.Reduce(liftReduction(want), x.Array, axes...)), true
	}
}

// sumOf describes a reduction that is a sum.
type sumOf struct {
	abs, squares, products bool // what the terms are
	mean, root             bool // it then divides by the count, and takes the square root
}

// maxProducts is how many products of whole operands, or of their differences, float32 adds exactly.
const maxProducts = 1 << 24 / (4 * maxWhole * maxWhole)

// isExactFor reports whether the sum is exact for each line of whole operands along some axes.
func (s sumOf) isExactFor(shape []int, axes ...int) bool {
	count := naive.Size(shape)
	if len(axes) > 0 {
		count = naive.Size(naive.Take(naive.Array[int]{Data: shape, Shape: []int{len(shape)}}, 0, axes).Data)
	}
	return !s.squares && !s.products || count <= maxProducts
}

// degree is the power of the operands' scale that the result has.
func (s sumOf) degree() int {
	if s.products || s.squares && !s.root {
		return 2
	}
	return 1
}

// sumOracle returns the result for a line of whole numbers, had they been scaled by 2^exponent.
func sumOracle[T dtype.Float](s sumOf, exponent int) func([]cell) cell {
	sum, abs, squared := liftReduction(naive.Sum[T]), lift1(math.Abs), lift1(func(v T) T { return v * v })
	return func(line []cell) cell {
		line = slices.Clone(line)
		for i := range line {
			switch {
			case s.abs:
				line[i] = abs(line[i])
			case s.squares:
				line[i] = squared(line[i])
			}
		}
		c := sum(line)
		if s.mean {
			c = quotient[T]()(c, exactly(T(len(line))))
		}
		if s.root {
			c = lift1(func(v T) T { return T(math.Sqrt(float64(v))) })(c)
		}
		return ldexp[T](s.degree() * exponent)(c)
	}
}

// summands makes operands whole, and returns them as the oracle needs them. One time in four the
// engine gets them scaled to an end of the range, where partial sums overflow or squares underflow,
// and only its slow paths give the right result. Scaling by a power of two changes no other bit.
func (p *pool[T]) summands(s sumOf, operands ...number[T]) (_ []number[T], exponent int) {
	if p.IntN(4) > 0 {
		for i, x := range operands {
			operands[i] = whole(x)
		}
		return operands, 0
	}
	size := 1.0
	for i, x := range operands {
		operands[i] = p.known(x)
		size = max(size, largest(operands[i].floats().Data))
	}
	const room = 27 // keeps a mean of the smallest operands normal
	top := maxExponent[T]()
	exponent = top/s.degree() - math.Ilogb(size) - p.IntN(3)
	if p.IntN(4) == 0 {
		exponent = (room - top) / s.degree()
	}
	for i, x := range operands {
		operands[i] = p.maybeInput(scaled(x, exponent))
		operands[i].Array = x.Array
	}
	return operands, exponent
}

func maxExponent[T dtype.Float]() int {
	if dtype.Of[T]() == dtype.Float32 {
		return math.Ilogb(math.MaxFloat32)
	}
	return math.Ilogb(math.MaxFloat64)
}

func (p *pool[T]) summed(op func(expr.Expr[T], ...int) expr.Expr[T], s sumOf) reducer[T] {
	return func(x number[T], axes ...int) (number[T], bool) {
		if !s.isExactFor(x.Shape, axes...) {
			return x, false
		}
		operands, exponent := p.summands(s, x)
		x = operands[0]
		return x.with(op(x.node, axes...), naive.Reduce(sumOracle[T](s, exponent), x.Array, axes...)), true
	}
}

// pair is for a sum along the last axis of what combine makes of two operands.
func (p *pool[T]) pair(op func(x, y expr.Expr[T]) expr.Expr[T], combine func(a, b T) T, s sumOf) step[T] {
	return func(x number[T]) number[T] {
		last := len(x.Shape) - 1
		if last < 0 || !s.isExactFor(x.Shape, last) {
			return x
		}
		y := p.partner(x.sized())
		if len(y.Shape) == 0 || y.Shape[len(y.Shape)-1] != x.Shape[last] {
			y = p.leaf(x.Shape[p.IntN(last+1):])
		}
		operands, exponent := p.summands(s, x, y)
		terms := zipped(op, lift2(combine))(operands[0], operands[1])
		return terms.with(terms.node, naive.Reduce(sumOracle[T](s, exponent), terms.Array, -1))
	}
}

// prod multiplies powers of two that have the signs of x. Some are so far from 1 that partial products
// leave the range.
func (p *pool[T]) prod(x number[T], axes ...int) (number[T], bool) {
	x = p.known(x)
	far := choose(p.Graph, 1, 2, maxExponent[T]()*2/3)
	powers := p.input(p.laidOut(naive.Make(x.Shape, func([]int) T { return T(math.Ldexp(1, choose(p.Graph, 0, 1, -1, far, -far))) })))
	x = p.maybeInput(zipped(expr.Expr[T].CopySign, lift2(math.Copysign))(powers, x))
	return x.with(x.node.Prod(axes...), naive.Reduce(func(line []cell) cell {
		sign, exponent := 1.0, 0
		for _, c := range line {
			sign, exponent = sign*math.Copysign(1, c.strict), exponent+math.Ilogb(c.strict)
		}
		return exactly(T(math.Ldexp(sign, exponent)))
	}, x.Array, axes...)), true
}

func (p *pool[T]) trace(x number[T]) number[T] {
	if len(x.Shape) < 2 {
		return x
	}
	x = whole(x)
	return x.with(x.node.Trace(), naive.Reduce(liftReduction(naive.Sum[T]), naive.Diag(x.Array), -1))
}

func (p *pool[T]) cumSum(x number[T]) number[T] {
	if len(x.Shape) == 0 {
		return x
	}
	x, axis := whole(x), p.oftenLastAxis(x)
	return x.with(x.node.CumSum(axis), naive.Along(liftLine(naive.CumSum[T]), x.Array, axis))
}

// index is for the position of the greatest element of x times a sign.
func (p *pool[T]) index(op func(expr.Expr[T], int) expr.Index, sign T) step[T] {
	signed := lift1(func(v T) T { return sign * v })
	return func(x number[T]) number[T] {
		if len(x.Shape) == 0 || len(x.Data) == 0 {
			return x
		}
		axis := p.IntN(len(x.Shape))
		i := value[expr.Index]{op(x.node, axis), naive.Reduce(argMax, naive.Map1(signed, x.Array), axis), x.lineage}
		if p.IntN(3) == 0 {
			addOutput(p.Graph, i, tolerance{}, outIndex)
		}
		return x.with(expr.FromIndex[T](i.node), i.Array)
	}
}
