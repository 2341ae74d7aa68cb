package formula

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

// This file lists the functions that, as in NumPy, return bool when their operands are bool. A
// bool value is called a condition here. Package expr has few operations on masks, so these
// functions compute on 0 and 1, and their result is then marked as a condition.

// boolLoop describes what a function does with conditions. The name is NumPy's: a ufunc has
// one loop for each type.
type boolLoop struct {
	operands []int // the arguments that must all be conditions, or None
	result   boolResult
}

// boolResult says what numbers a function gives for operands of 0 and 1, and so how to turn
// them back into a condition.
type boolResult uint8

const (
	zeroOrOne boolResult = iota
	count                // of true terms; compared with 0.5, since an FFT convolution is not exact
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
