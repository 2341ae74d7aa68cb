package formula

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// This file says which functions give a condition for conditions, as NumPy's give bool for bool.
// Package expr has few operations on masks, so these compute on 0 and 1, and only the kind of
// their result changes.

// boolLoop describes what a function does with conditions. NumPy calls that its loop for bool.
type boolLoop struct {
	operands []int // the arguments that must all be conditions, or None
	result   boolResult
}

// boolResult is what a function's numbers are when its operands are 0 or 1.
type boolResult uint8

const (
	zeroOrOne boolResult = iota
	count                // of true terms; a long convolution rounds it a little
	anyNumber            // true unless it is 0
)

var boolLoops = []struct {
	boolLoop
	functions []string
}{
	{boolLoop{[]int{0}, zeroOrOne}, []string{
		"abs", "absolute", "min", "max", "transpose", "reshape", "ravel", "broadcast_to", "flip", "expand_dims", "squeeze",
		"diag", "concatenate", "zeros_like", "ones_like",
	}},
	{boolLoop{[]int{0}, anyNumber}, []string{"full_like"}},
	{boolLoop{[]int{0, 1}, zeroOrOne}, []string{"multiply", "minimum", "maximum", "outer"}},
	{boolLoop{[]int{0, 1}, count}, []string{"add", "matmul", "dot", "vecdot", "convolve", "correlate"}},
	{boolLoop{[]int{0, 1, 2}, zeroOrOne}, []string{"clip"}},
	{boolLoop{[]int{1, 2}, zeroOrOne}, []string{"where"}},
}

// withBoolLoop returns a function that does what f does, but gives a condition for conditions.
func withBoolLoop[T dtype.Float](f function[T], loop boolLoop) function[T] {
	return function[T]{f.signature, func(b *builder[T], args []value[T]) value[T] {
		v := f.apply(b, args)
		if v.kind != arrayValue || slices.ContainsFunc(loop.operands, func(i int) bool { return args[i].kind != noValue && !args[i].isCondition() }) {
			return v
		}
		switch loop.result {
		case count:
			v.node = b.floats(mask[T](b.floats(v).Greater(expr.Const[T](0.5))))
		case anyNumber:
			v.node = b.floats(mask[T](b.truth(v)))
		case zeroOrOne:
		}
		v.kind = conditionValue
		return v
	}}
}
