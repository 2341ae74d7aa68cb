package formula

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// This file has the functions that work along axes.

type reducer[T dtype.Float] = func(x expr.Expr[T], axes ...int) expr.Expr[T]

func reductions[T dtype.Float]() map[string]function[T] {
	type e = expr.Expr[T]
	all := map[string]function[T]{
		"var": spread(e.Var, e.SampleVar), "std": spread(e.Std, e.SampleStd),
		"norm": {"x, *, axis=None, keepdims=False", reduction(e.Norm).apply},
		"any":  {reductionSignature, func(b *builder[T], args []value[T]) value[T] { return mask[T](b.some(b.truth(args[0]), args)) }},
		"all": {reductionSignature, func(b *builder[T], args []value[T]) value[T] {
			return mask[T](b.some(b.truth(args[0]).Not(), args).Not())
		}},
		"argmax":  along(func(x e, axis int) value[T] { return index[T](x.ArgMax(axis)) }),
		"argmin":  along(func(x e, axis int) value[T] { return index[T](x.ArgMin(axis)) }),
		"cumsum":  along(func(x e, axis int) value[T] { return array(x.CumSum(axis)) }),
		"softmax": normalizer(e.Softmax, func(shifted, total e) e { return shifted.Exp().Div(total) }),

		"log_softmax": normalizer(e.LogSoftmax, func(shifted, total e) e { return shifted.Sub(total.Log()) }),
	}
	for name, f := range map[string]reducer[T]{
		"sum": e.Sum, "prod": e.Prod, "min": e.Min, "max": e.Max, "mean": e.Mean, "logsumexp": e.LogSumExp,
	} {
		all[name] = reduction(f)
	}
	return all
}

const reductionSignature = "x, axis=None, *, keepdims=False"

func reduction[T dtype.Float](f reducer[T]) function[T] {
	return function[T]{reductionSignature, func(b *builder[T], args []value[T]) value[T] { return array(b.reduce(f, b.floats(args[0]), args)) }}
}

// reduce takes the axes and keepdims from the second and the third argument.
func (b *builder[T]) reduce(f reducer[T], x expr.Expr[T], args []value[T]) expr.Expr[T] {
	axes, rank := b.wholes(args[1]), len(x.Shape())
	y := f(x, axes...)
	if b.number(args[2]) == 0 {
		return y
	}
	for axis := range rank {
		if axes == nil || slices.Contains(axes, axis) || slices.Contains(axes, axis-rank) {
			y = y.Unsqueeze(axis)
		}
	}
	return y
}

func (b *builder[T]) some(m expr.Mask, args []value[T]) expr.Mask {
	return b.truth(array(b.reduce(expr.Expr[T].Sum, b.floats(mask[T](m)), args)))
}

func spread[T dtype.Float](population, sample reducer[T]) function[T] {
	return function[T]{reductionSignature + ", ddof=0", func(b *builder[T], args []value[T]) value[T] {
		ddof := args[3]
		if b.whole(ddof) == 0 {
			return reduction(population).apply(b, args)
		}
		if ddof.number != 1 {
			b.fail(ddof.at, "ddof must be 0 or 1")
		}
		return reduction(sample).apply(b, args)
	}}
}

// along wraps an operation that takes one axis. With axis=None it works on the flattened array.
func along[T dtype.Float](f func(x expr.Expr[T], axis int) value[T]) function[T] {
	return function[T]{"x, axis=None", func(b *builder[T], args []value[T]) value[T] {
		if args[1].kind == noValue {
			return f(flat(b.floats(args[0])), 0)
		}
		return f(b.floats(args[0]), b.whole(args[1]))
	}}
}

// normalizer wraps softmax or log_softmax. Along one axis it calls f. Along several, or all for
// axis=None, it subtracts the maximum, sums the exponentials, and gives both to finish. The
// axis may be left out only for a vector, since a softmax over a whole matrix is seldom meant.
func normalizer[T dtype.Float](f func(x expr.Expr[T], axis int) expr.Expr[T], finish func(shifted, total expr.Expr[T]) expr.Expr[T]) function[T] {
	return function[T]{"x, axis=...", func(b *builder[T], args []value[T]) value[T] {
		x, axis := b.floats(args[0]), args[1]
		switch isAll := axis.kind == noValue || axis.kind == omittedValue; {
		case isAll && len(x.Shape()) == 1:
			return array(f(x, 0))
		case axis.kind == omittedValue:
			b.fail(axis.at, "this needs an axis, unless its argument is a vector; axis=None takes all the elements")
		case !isAll && axis.kind != tupleValue:
			return array(f(x, b.whole(axis)))
		}
		keepingAxes := []value[T]{args[0], axis, truthOf[T](true)}
		shifted := x.Sub(b.reduce(expr.Expr[T].Max, x, keepingAxes))
		return array(finish(shifted, b.reduce(expr.Expr[T].Sum, shifted.Exp(), keepingAxes)))
	}}
}
