// Package swelltensor connects Swell to gorgonia.org/tensor.
//
//	x := swelltensor.Input[float32]("x", t)
//	y, err := swelltensor.Eval(x.Softmax(-1), swelltensor.In(x, t))
//
// Tensors are bound without copying, whether they are sliced, transposed or
// column-major. One whose dtype is not T is an error that wraps dtype.ErrUnsupported:
// in the node's Err when it makes a node, and from Run when it makes a binding.
package swelltensor

import (
	"errors"
	"fmt"
	"slices"

	_ "go4.org/unsafe/assume-no-moving-gc" // tensor asks for a version that panics at start under this Go
	"gorgonia.org/tensor"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/internal/foreign"
	"github.com/swell-go/swell/expr"
)

// Input returns an input that has the shape of t. It does not keep t.
func Input[T dtype.Float](name string, t tensor.Tensor) expr.Expr[T] { return view[T](t).Input(name) }

// Of returns t as a constant. A row-major tensor is not copied, so it must not
// change while the expression or a program made from it is in use.
func Of[T dtype.Float](t tensor.Tensor) expr.Expr[T] { return view[T](t).Constant() }

// In binds an input to a tensor.
func In[T dtype.Float](x expr.Expr[T], t tensor.Tensor) exec.Binding { return view[T](t).In(x) }

// Out binds an output to a tensor, which must have the result's shape.
func Out[T dtype.Float](y expr.Expr[T], t tensor.Tensor) exec.Binding { return view[T](t).Out(y) }

// Dense returns a tensor over the elements of a result, without copying them. The
// array's data must fill its shape.
func Dense[T dtype.Float](a exec.Array[T]) (*tensor.Dense, error) {
	switch size := tensor.Shape(a.Shape).TotalSize(); {
	case len(a.Shape) == 0 && len(a.Data) == 1:
		return tensor.New(tensor.FromScalar(a.Data[0])), nil
	case len(a.Data) == 0:
		return nil, fmt.Errorf("a tensor cannot be empty, and the array has shape %v", a.Shape)
	case size != len(a.Data) || slices.ContainsFunc(a.Shape, func(n int) bool { return n < 0 }):
		return nil, fmt.Errorf("%d elements do not fill shape %v", len(a.Data), a.Shape)
	}
	return tensor.New(tensor.WithShape(slices.Clone(a.Shape)...), tensor.WithBacking(a.Data)), nil
}

// Eval is exec.Eval with a tensor for its result.
func Eval[T dtype.Float](y expr.Expr[T], inputs ...exec.Binding) (*tensor.Dense, error) {
	result, err := exec.Eval(y, inputs...)
	if err != nil {
		return nil, err
	}
	return Dense(result)
}

var dtypes = map[dtype.DType]tensor.Dtype{dtype.Float32: tensor.Float32, dtype.Float64: tensor.Float64}

func view[T dtype.Float](t tensor.Tensor) (a foreign.Array[T]) {
	d, isDense := t.(*tensor.Dense)
	switch {
	case t == nil || isDense && (d == nil || d.Dtype().Type == nil):
		a.Err = errors.New("the tensor is nil or zero")
	case !isDense:
		a.Err = fmt.Errorf("a %T is not a dense tensor", t)
	case d.Dtype() != dtypes[dtype.Of[T]()]:
		a.Err = fmt.Errorf("the tensor holds %v, not %v: %w", d.Dtype(), dtype.Of[T](), dtype.ErrUnsupported)
	case d.IsMasked():
		a.Err = errors.New("the tensor has a mask, which would be ignored")
	case !d.IsNativelyAccessible() || d.MemSize() == 0:
		a.Err = errors.New("the tensor has no elements that Go can reach")
	default:
		a.Data, a.Shape, a.Strides = backing[T](d), d.Shape(), strides(d)
	}
	return a
}

// backing returns all of a tensor's memory. Data would not, for a scalar.
func backing[T dtype.Float](d *tensor.Dense) []T {
	if dtype.Of[T]() == dtype.Float32 {
		return any(d.Float32s()).([]T)
	}
	return any(d.Float64s()).([]T)
}

// strides returns one for each axis. A tensor with only one long axis may have fewer.
func strides(d *tensor.Dense) []int {
	given, rank := d.Strides(), len(d.Shape())
	if len(given) == rank {
		return given
	}
	stride := 1
	if len(given) > 0 {
		stride = given[0]
	}
	return slices.Repeat([]int{stride}, rank)
}
