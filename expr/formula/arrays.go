package formula

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// This file has the functions that work along axes, or rearrange them.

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
		"argmax":  along(true, func(x e, axis int) value[T] { return index[T](x.ArgMax(axis)) }),
		"argmin":  along(true, func(x e, axis int) value[T] { return index[T](x.ArgMin(axis)) }),
		"cumsum":  along(true, func(x e, axis int) value[T] { return array(x.CumSum(axis)) }),
		"softmax": along(false, func(x e, axis int) value[T] { return array(x.Softmax(axis)) }),

		"log_softmax": along(false, func(x e, axis int) value[T] { return array(x.LogSoftmax(axis)) }),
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
	if args[2].kind == noValue || b.number(args[2]) == 0 {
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
		if ddof.kind == noValue || b.whole(ddof) == 0 {
			return reduction(population).apply(b, args)
		}
		if ddof.number != 1 {
			b.fail(ddof.at, "ddof must be 0 or 1")
		}
		return reduction(sample).apply(b, args)
	}}
}

// along is a function of one axis. Without one it takes a vector, or flattens if it may.
func along[T dtype.Float](flattens bool, f func(x expr.Expr[T], axis int) value[T]) function[T] {
	return function[T]{"x, axis=None", func(b *builder[T], args []value[T]) value[T] {
		x := b.floats(args[0])
		if args[1].kind != noValue {
			return f(x, b.whole(args[1]))
		}
		if !flattens && len(x.Shape()) != 1 {
			b.fail(args[1].at, "this needs an axis, unless its argument is a vector")
		}
		return f(flat(x), 0)
	}}
}

func flat[T dtype.Float](x expr.Expr[T]) expr.Expr[T] {
	if len(x.Shape()) == 1 {
		return x
	}
	return x.Reshape(-1)
}

func layouts[T dtype.Float]() map[string]function[T] {
	type e = expr.Expr[T]
	withList := func(signature string, f func(x e, list ...int) e) function[T] {
		return function[T]{signature, func(b *builder[T], args []value[T]) value[T] {
			return array(f(b.floats(args[0]), b.wholes(args[1])...))
		}}
	}
	withAxis := func(f func(x e, axis int) e) function[T] {
		return function[T]{"x, axis", func(b *builder[T], args []value[T]) value[T] { return array(f(b.floats(args[0]), b.whole(args[1]))) }}
	}
	ofSize := func(f func(n int) e) function[T] {
		return function[T]{"n", func(b *builder[T], args []value[T]) value[T] { return array(f(b.whole(args[0]))) }}
	}
	return map[string]function[T]{
		"transpose": withList("x, axes=None", e.Transpose), "reshape": withList("x, shape", e.Reshape),
		"broadcast_to": withList("x, shape", e.BroadcastTo), "flip": withList("x, axis=None", flip[T]),
		"expand_dims": withAxis(e.Unsqueeze), "squeeze": withAxis(e.Squeeze), "diag": ofOne(e.Diag), "ravel": ofOne(flat[T]),
		"eye": ofSize(expr.Eye[T]), "arange": ofSize(expr.Arange[T]),
		"zeros_like":  ofOne(func(x e) e { return expr.FullLike(x, 0) }),
		"ones_like":   ofOne(func(x e) e { return expr.FullLike(x, 1) }),
		"full_like":   ofTwo(func(x, y e) e { return y.BroadcastLike(x) }),
		"concatenate": {"arrays, axis=0", (*builder[T]).concatenate},
	}
}

func flip[T dtype.Float](x expr.Expr[T], axes ...int) expr.Expr[T] {
	if axes == nil {
		for axis := range x.Shape() {
			x = x.Flip(axis)
		}
	}
	for _, axis := range axes {
		x = x.Flip(axis)
	}
	return x
}

func (b *builder[T]) concatenate(args []value[T]) value[T] {
	if args[0].kind != tupleValue {
		b.mismatch(args[0], "a tuple of arrays")
	}
	var xs []expr.Expr[T]
	for _, item := range args[0].items {
		xs = append(xs, b.floats(item))
	}
	if args[1].kind == noValue {
		return array(expr.Concat(0, xs...))
	}
	return array(expr.Concat(b.whole(args[1]), xs...))
}
