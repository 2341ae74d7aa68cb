package randgraph

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// binary combines two values that broadcast.
type binary[T dtype.Float] func(x, y number[T]) number[T]

func (p *pool[T]) mapped(op func(expr.Expr[T]) expr.Expr[T], want func(cell) cell) step[T] {
	return func(x number[T]) number[T] { return x.with(op(x.node), naive.Map1(want, x.Array)) }
}

// unary is for an operation that gives the bits of want, rounded to T.
func (p *pool[T]) unary(op func(expr.Expr[T]) expr.Expr[T], want func(float64) float64) step[T] {
	return p.mapped(op, lift1(func(v T) T { return T(want(float64(v))) }))
}

// scalar is for an operation whose second operand is a Go number.
func (p *pool[T]) scalar(op func(expr.Expr[T], T) expr.Expr[T], want func(a, b cell) cell) step[T] {
	return func(x number[T]) number[T] {
		c := p.element(false)
		return x.with(op(x.node, c), naive.Map1(func(v cell) cell { return want(v, exactly(c)) }, x.Array))
	}
}

func zipped[T dtype.Float](op func(x, y expr.Expr[T]) expr.Expr[T], want func(a, b cell) cell) binary[T] {
	return func(x, y number[T]) number[T] {
		return number[T]{op(x.node, y.node), naive.Map2(want, x.Array, y.Array), join(x.lineage, y.lineage)}
	}
}

func (p *pool[T]) withPartner(f binary[T]) step[T] {
	return func(x number[T]) number[T] { return p.inAnyOrder(f, x, p.partner(x.sized())) }
}

func (p *pool[T]) inAnyOrder(f binary[T], x, y number[T]) number[T] {
	if p.IntN(2) == 0 {
		return f(y, x)
	}
	return f(x, y)
}

func (p *pool[T]) mulAdd(x number[T]) number[T] {
	y := p.partner(x.sized())
	z := p.partner(x.sized(), y.sized())
	return number[T]{x.node.MulAdd(y.node, z.node), naive.Map3(lift3(naive.FMA[T]), x.Array, y.Array, z.Array), join(x.lineage, y.lineage, z.lineage)}
}

// contractible returns a sum or a difference with a product that nothing else uses, which Relaxed
// contracts into an FMA.
func (p *pool[T]) contractible(x number[T]) number[T] {
	type e = expr.Expr[T]
	y := p.partner(x.sized())
	z := p.partner(x.sized(), y.sized())
	return p.inAnyOrder(choose(p.Graph, zipped(e.Add, lift2(add[T])), zipped(e.Sub, lift2(sub[T]))), zipped(e.Mul, product[T]())(x, y), z)
}

// cast converts a value of the other type.
func (p *pool[T]) cast(number[T]) number[T] {
	if dtype.Of[T]() == dtype.Float32 {
		return converted[T](p.wide.pick())
	}
	return converted[T](p.narrow.pick())
}

func converted[To, From dtype.Float](x number[From]) number[To] {
	return number[To]{expr.Cast[To](x.node), naive.Map1(lift1(func(v float64) float64 { return float64(To(v)) }), x.Array), x.lineage}
}

// function is for a math function, whose last bits the oracle does not know. It either takes any
// operand and has an opaque result, or takes quarters from -4 to 4 and is compared with want.
func (p *pool[T]) function(op func(expr.Expr[T]) expr.Expr[T], want func(float64) float64) step[T] {
	return func(x number[T]) number[T] {
		if p.IntN(2) == 0 {
			return opaque(x.with(op(x.node), x.Array))
		}
		x = scaled(p.known(x), -2)
		return p.settle(near(op(x.node), naive.Map1(want, x.floats()), 1, x))
	}
}

// function2 is function for two operands.
func (p *pool[T]) function2(op func(x, y expr.Expr[T]) expr.Expr[T], want func(a, b float64) float64) step[T] {
	return p.withPartner(func(x, y number[T]) number[T] {
		if p.IntN(2) == 0 {
			return opaque(zipped(op, func(a, _ cell) cell { return a })(x, y))
		}
		x, y = scaled(p.known(x), -2), scaled(p.known(y), -2)
		return p.settle(near(op(x.node, y.node), naive.Map2(want, x.floats(), y.floats()), 1, x, y))
	})
}

func add[T dtype.Float](a, b T) T { return a + b }
func sub[T dtype.Float](a, b T) T { return a - b }
func mul[T dtype.Float](a, b T) T { return a * b }

func times[T dtype.Float](factor T) func(cell) cell {
	multiply := product[T]()
	return func(v cell) cell { return multiply(v, exactly(factor)) }
}

func sign(v float64) float64 {
	switch {
	case v == 0:
		return 0
	case math.IsNaN(v):
		return v
	}
	return math.Copysign(1, v)
}

// copySignOfNumber counts a NaN as positive, since the sign of a NaN depends on the CPU.
func copySignOfNumber[T dtype.Float](x, y expr.Expr[T]) expr.Expr[T] {
	return x.CopySign(expr.Where(y.IsNaN(), expr.Const[T](1), y))
}

func copySign(a, b float64) float64 {
	if math.IsNaN(b) {
		b = 1
	}
	return math.Copysign(a, b)
}

func floorMod(a, b float64) float64 {
	r := math.Mod(a, b)
	if r != 0 && r < 0 != (b < 0) {
		r += b
	}
	return math.Copysign(r, b)
}
