package swelltensor_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gorgonia.org/tensor"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/swelltensor"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

func counting(shape ...int) *tensor.Dense {
	return tensor.New(tensor.WithShape(shape...), tensor.WithBacking(tensor.Range(tensor.Float32, 1, 1+naive.Size(shape))))
}

func sliced(t *testing.T, d *tensor.Dense, slices ...tensor.Slice) *tensor.Dense {
	t.Helper()
	view, err := d.Slice(slices...)
	require.NoError(t, err)
	return view.(*tensor.Dense)
}

func transposed(t *testing.T, d *tensor.Dense, axes ...int) *tensor.Dense {
	t.Helper()
	require.NoError(t, d.T(axes...))
	return d
}

// elements reads a tensor through its own At.
func elements(t *testing.T, d *tensor.Dense) naive.Array[float32] {
	t.Helper()
	return naive.Make(d.Shape(), func(index []int) float32 {
		if d.IsScalar() {
			return d.ScalarValue().(float32)
		}
		v, err := d.At(index...)
		require.NoError(t, err)
		return v.(float32)
	})
}

func TestEveryLayout(t *testing.T) {
	for name, d := range map[string]*tensor.Dense{
		"plain":        counting(2, 3, 4),
		"scalar":       tensor.New(tensor.FromScalar(float32(7))),
		"one element":  counting(1, 1),
		"row":          counting(1, 5),
		"column":       counting(5, 1),
		"sliced":       sliced(t, counting(5, 6), tensor.S(1, 4), tensor.S(2, 5)),
		"stepped":      sliced(t, counting(5, 6), nil, tensor.S(0, 6, 2)),
		"one column":   sliced(t, counting(5, 6), nil, tensor.S(2)),
		"transposed":   transposed(t, counting(2, 3, 4), 2, 0, 1),
		"column-major": tensor.New(tensor.WithShape(2, 3), tensor.AsFortran([]float32{1, 2, 3, 4, 5, 6})),
	} {
		t.Run(name, func(t *testing.T) {
			want := naive.Map1(func(v float32) float32 { return 3 * v }, elements(t, d))
			x := swelltensor.Input[float32]("x", d)
			got, err := swelltensor.Eval(x.MulScalar(2).Add(swelltensor.Of[float32](d)), swelltensor.In(x, d))
			require.NoError(t, err)
			approx.EqualArray(t, want, elements(t, got))

			y := x.MulScalar(3)
			prog, err := exec.Compile(y)
			require.NoError(t, err)
			require.NoError(t, prog.Run(t.Context(), swelltensor.In(x, d), swelltensor.Out(y, d)))
			approx.EqualArray(t, want, elements(t, d))
		})
	}
}

func TestOutWritesThroughToTheParent(t *testing.T) {
	parent, y := counting(3, 3), expr.Full[float32](0, 2, 2)
	prog, err := exec.Compile(y)
	require.NoError(t, err)
	require.NoError(t, prog.Run(t.Context(), swelltensor.Out(y, sliced(t, parent, tensor.S(1, 3), tensor.S(0, 2)))))
	approx.EqualSlice(t, []float32{1, 2, 3, 0, 0, 6, 0, 0, 9}, parent.Float32s())
}

func TestOtherDtypes(t *testing.T) {
	x := expr.Vector[float32]("x", 2)
	for _, of := range []tensor.Dtype{tensor.Int, tensor.Uint8, tensor.Bool, tensor.Complex128, tensor.String, tensor.Float64} {
		d := tensor.New(tensor.Of(of), tensor.WithShape(2))
		err := swelltensor.Input[float32]("x", d).Exp().Err()
		require.ErrorIs(t, err, dtype.ErrUnsupported)
		assert.Regexp(t, `swelltensor_test.go:\d+: Input: the tensor holds `+of.String()+`, not float32`, err)
		require.ErrorIs(t, swelltensor.Of[float32](d).Err(), dtype.ErrUnsupported)
		_, err = swelltensor.Eval(x, swelltensor.In(x, d))
		require.ErrorIs(t, err, dtype.ErrUnsupported)
	}
}

func TestOtherMistakes(t *testing.T) {
	masked := tensor.New(tensor.WithShape(2), tensor.WithBacking([]float32{1, 2}, []bool{true, false}))
	sparse := tensor.CSRFromCoord(tensor.Shape{2, 2}, []int{0}, []int{1}, []float32{1})
	for _, bad := range []tensor.Tensor{nil, (*tensor.Dense)(nil), &tensor.Dense{}, masked, sparse} {
		require.Error(t, swelltensor.Of[float32](bad).Err())
	}
	_, err := swelltensor.Eval(expr.Full[float32](1, 0))
	require.ErrorContains(t, err, "cannot be empty")
	_, err = swelltensor.Dense(exec.Array[float64]{Data: []float64{1}, Shape: []int{2}})
	require.ErrorContains(t, err, "do not fill")
}

func TestEngine(t *testing.T) {
	with := func(d *tensor.Dense) *tensor.Dense {
		tensor.WithEngine(swelltensor.Engine{})(d)
		return d
	}
	for _, pair := range [][2]*tensor.Dense{
		{counting(5, 7), counting(7, 3)},
		{transposed(t, counting(7, 5)), transposed(t, counting(3, 7))},
		{sliced(t, counting(6, 9), tensor.S(1, 6), tensor.S(2, 9)), counting(7, 1)},
		{counting(1, 7), counting(7, 4)},
		{transposed(t, counting(7, 5)), sliced(t, counting(7, 4), nil, tensor.S(1, 3))},
		{counting(40, 12), transposed(t, counting(50, 12))}, // large enough for Swell
	} {
		got, err := with(pair[0]).MatMul(pair[1])
		require.NoError(t, err)
		approx.EqualArray(t, naive.MatMul(elements(t, pair[0]), elements(t, pair[1])), elements(t, got))
	}

	got, err := with(counting(2, 3)).MatVecMul(counting(3))
	require.NoError(t, err)
	approx.EqualSlice(t, []float32{14, 32}, got.Float32s())

	column := counting(3)
	require.NoError(t, swelltensor.Engine{}.MatVecMul(transposed(t, counting(3, 3)), column, column))
	approx.EqualSlice(t, []float32{30, 36, 42}, column.Float32s())

	// The standard engine skips zeros, and would lose the NaN.
	matrix := func(values ...float64) *tensor.Dense {
		return with(tensor.New(tensor.WithShape(2, 2), tensor.WithBacking(values)))
	}
	product, err := tensor.MatMul(matrix(0, 1, 0, 1), matrix(math.NaN(), 1, 1, 1))
	require.NoError(t, err)
	approx.EqualSlice(t, []float64{math.NaN(), 1, math.NaN(), 1}, product.Data().([]float64))

	complexes := with(tensor.New(tensor.WithShape(2, 2), tensor.WithBacking([]complex128{1i, 0, 0, 1i})))
	square, err := complexes.MatMul(complexes)
	require.NoError(t, err)
	assert.Equal(t, []complex128{-1, 0, 0, -1}, square.Data())
}

func Example() {
	t := tensor.New(tensor.WithShape(2, 2), tensor.WithBacking([]float32{3, 4, 5, 12}))
	x := swelltensor.Input[float32]("x", t)
	lengths, err := swelltensor.Eval(x.Norm(1), swelltensor.In(x, t))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(lengths.Data())
	// Output: [5 13]
}
