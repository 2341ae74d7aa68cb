package swelltensor

import (
	"gorgonia.org/tensor"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec/internal/product"
)

// Engine is tensor's standard engine with Swell's matrix products. Existing code
// gets them with one option:
//
//	t := tensor.New(tensor.WithShape(m, k), tensor.WithBacking(data), tensor.WithEngine(swelltensor.Engine{}))
//
// Products too small or too sparse for Swell to be the faster run on gonum's BLAS, as in
// the standard engine. Products of other dtypes are left to that engine.
type Engine struct{ tensor.StdEng }

var (
	_ tensor.MatMuler    = Engine{}
	_ tensor.MatVecMuler = Engine{}
)

// MatMul sets result to the product of the matrices a and b.
func (e Engine) MatMul(a, b, result tensor.Tensor) error {
	return multiply(a, b, result, false, e.StdEng.MatMul)
}

// MatVecMul sets result to the product of the matrix a and the vector b.
func (e Engine) MatVecMul(a, b, result tensor.Tensor) error {
	return multiply(a, b, result, true, e.StdEng.MatVecMul)
}

func multiply(a, b, c tensor.Tensor, byVector bool, standard func(a, b, c tensor.Tensor) error) error {
	if done, err := multiplyIn[float32](a, b, c, byVector); done {
		return err
	}
	if done, err := multiplyIn[float64](a, b, c, byVector); done {
		return err
	}
	return standard(a, b, c)
}

// multiplyIn does the product if all three are tensors of T that Swell can take.
func multiplyIn[T dtype.Float](a, b, c tensor.Tensor, byVector bool) (done bool, err error) {
	var matrices [3]product.Matrix[T]
	for i, t := range []tensor.Tensor{a, b, c} {
		v := view[T](t)
		switch m := &matrices[i]; {
		case v.Err != nil:
			return false, nil //nolint:nilerr // the standard engine takes it, or says why not
		case byVector && i > 0 && len(v.Shape) > 0 && t.Shape().IsVectorLike():
			long := len(v.Shape) - 1
			for long > 0 && v.Shape[long] == 1 {
				long--
			}
			*m = product.Matrix[T]{Data: v.Data, Shape: [2]int{v.Shape[long], 1}, Strides: [2]int{v.Strides[long], 1}}
		case len(v.Shape) == 2:
			*m = product.Matrix[T]{Data: v.Data, Shape: [2]int(v.Shape), Strides: [2]int(v.Strides)}
		default:
			return false, nil
		}
	}
	return true, product.Multiply(&matrices[0], &matrices[1], &matrices[2])
}
