package randgraph

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// grow adds a value to a pool.
func grow[T, Other dtype.Float](p *pool[T], other *pool[Other]) {
	x := p.pick()
	var y number[T]
	switch kind := p.IntN(24); {
	case kind < 3:
		y = p.unary(x)
	case kind < 9:
		y = p.binary(x, p.partner(x.sized()))
	case kind < 10:
		y = p.contractible(x)
	case kind < 11:
		y = p.mulAdd(x)
	case kind < 13:
		y = p.where(x)
	case kind < 15:
		y = p.reduce(x)
	case kind < 17:
		y = p.centre(x)
	case kind < 21:
		y = p.view(x)
	case kind < 22:
		y = p.matMul(x)
	case kind < 23:
		y = p.index(x)
	default:
		from := other.pick()
		y = number[T]{expr.Cast[T](from.node), naive.Map1(lift1(func(v float64) float64 { return float64(T(v)) }), from.Array), from.lineage}
	}
	p.values = append(p.values, y)
}

// rule is an operation and its definition.
type rule[Op, Definition any] struct {
	op   Op
	want Definition
}

func (p *pool[T]) unary(x number[T]) number[T] {
	type e = expr.Expr[T]
	if p.IntN(12) == 0 {
		f := choose(p.Graph, e.Exp, e.Log, e.Sin, e.Tan, e.Tanh, e.Erfc, e.Asinh, e.Expm1, func(x e) e { return x.PowScalar(3) },
			func(x e) e { return expr.NormalLike(x, 1) })
		return number[T]{f(x.node), x.Array, join(x.lineage, lineage{inexact: true})}
	}
	c := p.element(false)
	via := func(f func(float64) float64) func(cell) cell { return lift1(func(v T) T { return T(f(float64(v))) }) }
	multiply, divide := product[T](), quotient[T]()
	r := choose(p.Graph, []rule[func(e) e, func(cell) cell]{
		{e.Neg, lift1(func(v T) T { return -v })},
		{e.Abs, via(math.Abs)},
		{e.Square, func(v cell) cell { return multiply(v, v) }},
		{func(x e) e { return x.Abs().Sqrt() }, via(func(v float64) float64 { return math.Sqrt(math.Abs(v)) })},
		{e.Recip, lift1(func(v T) T { return 1 / v })},
		{e.Floor, via(math.Floor)},
		{e.Trunc, via(math.Trunc)},
		{e.Relu, lift1(func(v T) T { return max(v, 0) })},
		{func(x e) e { return x.Named("named") }, func(v cell) cell { return v }},
		{func(x e) e { return x.AddScalar(c) }, lift1(func(v T) T { return v + c })},
		{func(x e) e { return x.SubScalar(c) }, lift1(func(v T) T { return v - c })},
		{func(x e) e { return x.MulScalar(c) }, func(v cell) cell { return multiply(v, exactly(c)) }},
		{func(x e) e { return x.DivScalar(c) }, func(v cell) cell { return divide(v, exactly(c)) }},
	}...)
	return number[T]{r.op(x.node), naive.Map1(r.want, x.Array), x.lineage}
}

func (p *pool[T]) binary(x, y number[T]) number[T] {
	type e = expr.Expr[T]
	if p.IntN(2) == 0 {
		x, y = y, x
	}
	r := choose(p.Graph, []rule[func(e, e) e, func(a, b cell) cell]{
		{e.Add, lift2(func(a, b T) T { return a + b })},
		{e.Add, lift2(func(a, b T) T { return a + b })},
		{e.Sub, lift2(func(a, b T) T { return a - b })},
		{e.Mul, product[T]()},
		{e.Div, quotient[T]()},
		{e.Mod, remainder},
		{e.Minimum, lift2(func(a, b T) T { return min(a, b) })},
		{e.Maximum, lift2(func(a, b T) T { return max(a, b) })},
	}...)
	return number[T]{r.op(x.node, y.node), naive.Map2(r.want, x.Array, y.Array), join(x.lineage, y.lineage)}
}

func (p *pool[T]) mulAdd(x number[T]) number[T] {
	y := p.partner(x.sized())
	z := p.partner(x.sized(), y.sized())
	return number[T]{x.node.MulAdd(y.node, z.node), naive.Map3(lift3(naive.FMA[T]), x.Array, y.Array, z.Array), join(x.lineage, y.lineage, z.lineage)}
}

// contractible returns a sum or a difference with a product that nothing else uses, which Relaxed
// makes one operation of.
func (p *pool[T]) contractible(x number[T]) number[T] {
	y := p.partner(x.sized())
	z := p.partner(x.sized(), y.sized())
	a, b := number[T]{x.node.Mul(y.node), naive.Map2(product[T](), x.Array, y.Array), join(x.lineage, y.lineage)}, z
	if p.IntN(2) == 0 {
		a, b = b, a
	}
	if p.IntN(2) == 0 {
		return number[T]{a.node.Add(b.node), naive.Map2(lift2(func(a, b T) T { return a + b }), a.Array, b.Array), join(a.lineage, b.lineage)}
	}
	return number[T]{a.node.Sub(b.node), naive.Map2(lift2(func(a, b T) T { return a - b }), a.Array, b.Array), join(a.lineage, b.lineage)}
}

// mask returns a comparison of x, perhaps combined with an earlier mask.
func (p *pool[T]) mask(x number[T]) value[expr.Mask] {
	type (
		e    = expr.Expr[T]
		mask = value[expr.Mask]
	)
	y := p.partner(x.sized())
	compare := choose(p.Graph, []rule[func(e, e) expr.Mask, func(a, b cell) cell]{
		{e.Less, liftTest(func(a, b float64) bool { return a < b })},
		{e.GreaterEq, liftTest(func(a, b float64) bool { return a >= b })},
		{e.NotEqual, differs},
	}...)
	m := mask{compare.op(x.node, y.node), naive.Map2(compare.want, x.Array, y.Array), join(x.lineage, y.lineage)}
	p.masks = append(p.masks, m)
	if old := choose(p.Graph, p.masks...); p.fits(m.sized(), old.sized()) {
		logic := choose(p.Graph, []rule[func(a, b expr.Mask) expr.Mask, func(a, b cell) cell]{
			{expr.Mask.And, liftTest(func(a, b float64) bool { return a+b == 2 })},
			{expr.Mask.Or, liftTest(func(a, b float64) bool { return a+b > 0 })},
			{func(a, b expr.Mask) expr.Mask { return a.Xor(b).Not() }, liftTest(func(a, b float64) bool { return a == b })},
		}...)
		m = mask{logic.op(m.node, old.node), naive.Map2(logic.want, m.Array, old.Array), join(m.lineage, old.lineage)}
		p.masks = append(p.masks, m)
	}
	return m
}

func (p *pool[T]) where(x number[T]) number[T] {
	m := p.mask(x)
	a := p.partner(m.sized())
	b := p.partner(m.sized(), a.sized())
	pick := func(m, a, b cell) cell {
		if m.strict == 0 {
			a, b = b, a
		}
		if isLoose(m) {
			a.unbounded = a.unbounded || b.unbounded
			return a.including(b.low, b.high)
		}
		return a
	}
	return number[T]{expr.Where(m.node, a.node, b.node), naive.Map3(pick, m.Array, a.Array, b.Array), join(m.lineage, a.lineage, b.lineage)}
}

// whole returns x, or if need be x made small whole numbers.
func whole[T dtype.Float](x number[T]) number[T] {
	coarse := lift1(func(v float64) float64 { return math.RoundToEven(min(max(v, -16), 16)) })
	if !x.inexact && !slices.ContainsFunc(x.Data, func(v cell) bool { return isLoose(v) || v.strict != coarse(v).strict }) {
		return x
	}
	return number[T]{x.node.Clip(-16, 16).Round(), naive.Map1(coarse, x.Array), x.lineage}
}

func (p *pool[T]) axes(x number[T]) (axes []int) {
	for axis := range x.Shape {
		if p.IntN(2) == 0 {
			axes = append(axes, axis)
		}
	}
	return axes
}

func (p *pool[T]) reduce(x number[T]) number[T] { return p.reduceAlong(x, p.axes(x)...) }

func (p *pool[T]) reduceAlong(x number[T], axes ...int) number[T] {
	type e = expr.Expr[T]
	sum, divide := liftReduction(naive.Sum[T]), quotient[T]()
	rules := []rule[func(e, ...int) e, func([]cell) cell]{
		{e.Sum, sum},
		{e.Mean, func(line []cell) cell { return divide(sum(line), exactly(T(len(line)))) }},
		{e.Min, liftReduction(slices.Min[[]T])},
		{e.Max, liftReduction(slices.Max[[]T])},
	}
	kind := p.IntN(len(rules))
	if len(x.Data) == 0 {
		kind %= 2
	}
	if kind < 2 {
		x = whole(x)
	}
	return number[T]{rules[kind].op(x.node, axes...), naive.Reduce(rules[kind].want, x.Array, axes...), x.lineage}
}

// centre combines x with a reduction along one of its axes, as a softmax does, or
// takes its running sum.
func (p *pool[T]) centre(x number[T]) number[T] {
	if len(x.Shape) == 0 {
		return x
	}
	axis := choose(p.Graph, len(x.Shape)-1, p.IntN(len(x.Shape)))
	if p.IntN(8) == 0 {
		x = whole(x)
		return number[T]{x.node.CumSum(axis), naive.Along(liftLine(naive.CumSum[T]), x.Array, axis), x.lineage}
	}
	r := p.reduceAlong(x, axis)
	return p.binary(x, number[T]{r.node.Unsqueeze(axis), naive.Unsqueeze(r.Array, axis), r.lineage})
}

func (p *pool[T]) index(x number[T]) number[T] {
	if len(x.Shape) == 0 || len(x.Data) == 0 {
		return x
	}
	axis := p.IntN(len(x.Shape))
	i := value[expr.Index]{x.node.ArgMax(axis), naive.Reduce(argMax, x.Array, axis), x.lineage}
	if p.IntN(3) == 0 {
		addOutput(p.Graph, i, outIndex)
	}
	return number[T]{expr.FromIndex[T](i.node), i.Array, x.lineage}
}

func (p *pool[T]) matMul(x number[T]) number[T] {
	if len(x.Shape) == 0 || len(x.Shape) > 3 || len(x.Data) > p.maxElements/8 {
		return x
	}
	inner, cols := x.Shape[len(x.Shape)-1], 1+p.IntN(5)
	if naive.Size(x.Shape[:len(x.Shape)-1])*cols > p.maxElements {
		return x
	}
	y := p.leaf(choose(p.Graph, []int{inner}, []int{inner, cols}, []int{1, inner, cols}))
	x, y = whole(x), whole(y)
	return number[T]{x.node.MatMul(y.node), matMul[T](x.Array, y.Array), join(x.lineage, y.lineage)}
}
