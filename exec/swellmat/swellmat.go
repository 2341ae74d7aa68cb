// Package swellmat connects Swell to gonum.
//
//	x := swellmat.Input("x", m)
//	y, err := swellmat.Eval(x.Softmax(-1), swellmat.In(x, m))
//
// A *mat.Dense is a matrix and a *mat.VecDense a vector. They, their slices and
// their transposes are bound without copying. Any other mat.Matrix can be read, and
// is copied for that when the node or the binding is made.
package swellmat

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/internal/foreign"
	"github.com/swell-go/swell/expr"
)

// Input returns an input that has the shape of m. It does not keep m.
func Input(name string, m mat.Matrix) expr.Expr[float64] { return readable(m).Input(name) }

// Of returns m as a constant. One whose rows lie end to end is not copied, so it
// must not change while the expression or a program made from it is in use.
func Of(m mat.Matrix) expr.Expr[float64] { return readable(m).Constant() }

// In binds an input to m.
func In(x expr.Expr[float64], m mat.Matrix) exec.Binding { return readable(m).In(x) }

// Out binds an output to m, which must have the result's shape.
func Out(y expr.Expr[float64], m mat.Matrix) exec.Binding { return view(m).Out(y) }

// Eval is exec.Eval for a result that is a matrix.
func Eval(y expr.Expr[float64], inputs ...exec.Binding) (*mat.Dense, error) {
	result, err := eval(y, inputs, 2, "matrix")
	if err != nil || len(result.Data) == 0 {
		return &mat.Dense{}, err // gonum's only empty matrix
	}
	return mat.NewDense(result.Shape[0], result.Shape[1], result.Data), nil
}

// EvalVec is exec.Eval for a result that is a vector.
func EvalVec(y expr.Expr[float64], inputs ...exec.Binding) (*mat.VecDense, error) {
	result, err := eval(y, inputs, 1, "vector")
	if err != nil || len(result.Data) == 0 {
		return &mat.VecDense{}, err
	}
	return mat.NewVecDense(len(result.Data), result.Data), nil
}

func eval(y expr.Expr[float64], inputs []exec.Binding, rank int, kind string) (exec.Array[float64], error) {
	if y.Err() == nil && len(y.Shape()) != rank {
		return exec.Array[float64]{}, fmt.Errorf("the result, %v, is not a %s", y, kind)
	}
	return exec.Eval(y, inputs...)
}

var (
	errNil       = errors.New("the matrix is nil")
	errNotDirect = errors.New("only a Dense, a VecDense or the transpose of one can be written")
)

func view(m mat.Matrix) (a foreign.Array[float64]) {
	a.Err = errNil
	switch m := m.(type) {
	case nil:
	case *mat.Dense:
		if m != nil {
			raw := m.RawMatrix()
			return foreign.Array[float64]{Data: raw.Data, Shape: []int{raw.Rows, raw.Cols}, Strides: []int{raw.Stride, 1}}
		}
	case *mat.VecDense:
		if m != nil {
			raw := m.RawVector()
			return foreign.Array[float64]{Data: raw.Data, Shape: []int{raw.N}, Strides: []int{raw.Inc}}
		}
	case mat.Untransposer:
		if a = view(m.Untranspose()); a.Err == nil {
			shape, strides := append(a.Shape, 1), append(a.Strides, 1) //nolint:gocritic // a vector is a column
			a.Shape, a.Strides = []int{shape[1], shape[0]}, []int{strides[1], strides[0]}
		}
	default:
		a.Err = errNotDirect
	}
	return a
}

func readable(m mat.Matrix) foreign.Array[float64] {
	a := view(m)
	if errors.Is(a.Err, errNotDirect) {
		if rows, cols := m.Dims(); rows == 0 || cols == 0 {
			return view(&mat.Dense{})
		}
		return view(mat.DenseCopyOf(m))
	}
	return a
}
