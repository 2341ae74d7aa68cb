package randgraph

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

type mask = value[expr.Mask]

// test makes a mask from a value.
type test[T dtype.Float] func(x number[T]) mask

func (p *pool[T]) compare(op func(x, y expr.Expr[T]) expr.Mask, want func(a, b cell) cell) test[T] {
	return func(x number[T]) mask {
		y := p.partner(x.sized())
		return mask{op(x.node, y.node), naive.Map2(want, x.Array, y.Array), join(x.lineage, y.lineage)}
	}
}

func (p *pool[T]) classify(op func(expr.Expr[T]) expr.Mask, holds func(float64) bool) test[T] {
	want := liftTest(func(a, _ float64) bool { return holds(a) })
	return func(x number[T]) mask {
		return mask{op(x.node), naive.Map1(func(a cell) cell { return want(a, cell{}) }, x.Array), x.lineage}
	}
}

// comparison is a test that is chosen at random.
func (p *pool[T]) comparison(x number[T]) mask { return choose(p.Graph, p.comparisons()...).build(x) }

// logic combines a comparison with an earlier mask, or with itself if the shapes do not fit.
func (p *pool[T]) logic(op func(a, b expr.Mask) expr.Mask, holds func(a, b float64) bool) test[T] {
	return func(x number[T]) mask {
		m := p.comparison(x)
		p.masks = append(p.masks, m)
		old := choose(p.Graph, p.masks...)
		if !p.fits(m.sized(), old.sized()) {
			old = m
		}
		return mask{op(m.node, old.node), naive.Map2(liftTest(holds), m.Array, old.Array), join(m.lineage, old.lineage)}
	}
}

// where lets a mask choose between two values.
func (p *pool[T]) where(condition test[T]) step[T] {
	return func(x number[T]) number[T] {
		m := condition(x)
		p.masks = append(p.masks, m)
		a := p.partner(m.sized())
		b := p.partner(m.sized(), a.sized())
		return number[T]{expr.Where(m.node, a.node, b.node), naive.Map3(selected, m.Array, a.Array, b.Array), join(m.lineage, a.lineage, b.lineage)}
	}
}

// selected covers both branches if Relaxed can change the mask.
func selected(m, a, b cell) cell {
	if m.strict == 0 {
		a, b = b, a
	}
	if isLoose(m) {
		a.unbounded = a.unbounded || b.unbounded
		return a.including(b.low, b.high)
	}
	return a
}
