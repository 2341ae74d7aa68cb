package formula

import (
	"fmt"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// This file has the functions that make arrays or rearrange them.

func flat[T dtype.Float](x expr.Expr[T]) expr.Expr[T] {
	if len(x.Shape()) == 1 {
		return x
	}
	return x.Reshape(-1)
}

func layouts[T dtype.Float]() map[string]function[T] {
	type e = expr.Expr[T]
	ofSize := func(f func(n int) e) function[T] {
		return function[T]{"n", func(b *builder[T], args []value[T]) value[T] { return array(f(b.whole(args[0]))) }}
	}
	return map[string]function[T]{
		"transpose": {"x, axes=None", func(b *builder[T], args []value[T]) value[T] {
			return array(b.floats(args[0]).Transpose(b.wholes(args[1])...))
		}},
		"flip": {"x, axis=None", (*builder[T]).flip}, "diag": ofOne(e.Diag), "ravel": ofOne(flat[T]),
		"reshape": {"x, shape", (*builder[T]).reshape}, "broadcast_to": {"x, shape", (*builder[T]).broadcastTo},
		"expand_dims": {"x, axis", (*builder[T]).expandDims}, "squeeze": {"x, axis=None", (*builder[T]).squeeze},
		"eye": ofSize(expr.Eye[T]), "arange": ofSize(expr.Arange[T]),
		"zeros_like":  ofOne(func(x e) e { return expr.FullLike(x, 0) }),
		"ones_like":   ofOne(func(x e) e { return expr.FullLike(x, 1) }),
		"full_like":   ofTwo(func(x, y e) e { return y.BroadcastLike(x) }),
		"concatenate": {"arrays, axis=0", (*builder[T]).concatenate},
	}
}

// reshape returns its operand unchanged if the shape is None.
func (b *builder[T]) reshape(args []value[T]) value[T] {
	if args[1].kind == noValue {
		return array(b.floats(args[0]))
	}
	return array(b.floats(args[0]).Reshape(b.wholes(args[1])...))
}

func (b *builder[T]) broadcastTo(args []value[T]) value[T] {
	if args[1].kind == noValue {
		b.mismatch(args[1], "a shape")
	}
	return array(b.floats(args[0]).BroadcastTo(b.wholes(args[1])...))
}

// flip reverses the given axes, or all of them for axis=None.
func (b *builder[T]) flip(args []value[T]) value[T] {
	x := b.floats(args[0])
	if args[1].kind == noValue {
		for axis := range x.Shape() {
			x = x.Flip(axis)
		}
	}
	for _, axis := range b.wholes(args[1]) {
		x = x.Flip(axis)
	}
	return array(x)
}

// axes returns the given axes of an array in rising order, each counted from the start.
func (b *builder[T]) axes(v value[T], rank int) []int {
	axes := b.wholes(v)
	for i, axis := range axes {
		if axis < -rank || axis >= rank {
			b.fail(v.at, fmt.Sprintf("axis %d is out of range for rank %d", axis, rank))
			return nil
		}
		axes[i] = (axis + rank) % rank
	}
	slices.Sort(axes)
	if len(slices.Compact(slices.Clone(axes))) < len(axes) {
		b.fail(v.at, "an axis is repeated")
	}
	return axes
}

// expandDims inserts axes of size 1. The given axes are positions in the result.
func (b *builder[T]) expandDims(args []value[T]) value[T] {
	x := b.floats(args[0])
	if args[1].kind != tupleValue {
		return array(x.Unsqueeze(b.whole(args[1])))
	}
	for _, axis := range b.axes(args[1], len(x.Shape())+len(args[1].items)) {
		x = x.Unsqueeze(axis)
	}
	return array(x)
}

// squeeze drops the given axes, or for axis=None each whose size is a fixed 1.
func (b *builder[T]) squeeze(args []value[T]) value[T] {
	x := b.floats(args[0])
	shape := x.Shape()
	axes := b.axes(args[1], len(shape))
	for axis, size := range slices.Backward(shape) {
		if slices.Contains(axes, axis) || args[1].kind == noValue && size == 1 {
			x = x.Squeeze(axis)
		}
	}
	return array(x)
}

// concatenate joins arrays along an axis. For axis=None it flattens them first.
func (b *builder[T]) concatenate(args []value[T]) value[T] {
	if args[0].kind != tupleValue {
		b.mismatch(args[0], "a tuple of arrays")
	}
	axis, flattens := 0, args[1].kind == noValue
	if !flattens {
		axis = b.whole(args[1])
	}
	xs := make([]expr.Expr[T], len(args[0].items))
	for i, item := range args[0].items {
		if xs[i] = b.floats(item); flattens {
			xs[i] = flat(xs[i])
		}
	}
	return array(expr.Concat(axis, xs...))
}
