package swellmat_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/swellmat"
	"github.com/swell-go/swell/expr"
)

func counting(rows, cols int) *mat.Dense {
	m := mat.NewDense(rows, cols, nil)
	m.Apply(func(i, j int, _ float64) float64 { return float64(i*cols + j) }, m)
	return m
}

func TestEveryKindOfMatrix(t *testing.T) {
	big := counting(6, 7)
	for name, m := range map[string]mat.Matrix{
		"dense": big, "sliced": big.Slice(1, 4, 2, 6), "transposed": big.Slice(1, 4, 2, 6).T(),
		"a row vector": big.ColView(2).T(), "symmetric": mat.NewSymDense(2, []float64{1, 2, 2, 3}),
	} {
		var want mat.Dense
		want.Scale(3, m)
		x := swellmat.Input("x", m)
		got, err := swellmat.Eval(x.MulScalar(2).Add(swellmat.Of(m)), swellmat.In(x, m))
		require.NoError(t, err, name)
		assert.True(t, mat.Equal(&want, got), name)
	}
}

func TestWritingInPlace(t *testing.T) {
	m := counting(3, 3)
	x, v := expr.Matrix[float64]("x", 2, 2), expr.Vector[float64]("v", 3)
	y, w := x.Neg(), v.AddScalar(100)
	prog, err := exec.Compile(y, w)
	require.NoError(t, err)
	corner := m.Slice(0, 2, 0, 2)
	require.NoError(t, prog.Run(t.Context(), swellmat.In(x, corner), swellmat.Out(y, corner.T()), swellmat.In(v, m.RowView(2)), swellmat.Out(w, m.ColView(2))))
	approx.EqualSlice(t, []float64{0, -3, 106, -1, -4, 107, 6, 7, 108}, m.RawMatrix().Data, approx.Abs(0))
}

func TestMistakes(t *testing.T) {
	assert.Regexp(t, `swellmat_test.go:\d+: Input: the matrix is nil`, swellmat.Input("x", (*mat.Dense)(nil)).Err())
	assert.Regexp(t, `swellmat_test.go:\d+: Of: the matrix is nil`, swellmat.Of(nil).Err())

	x := swellmat.Of(counting(2, 2))
	_, err := swellmat.EvalVec(x)
	require.ErrorContains(t, err, "is not a vector")
	prog, err := exec.Compile(x)
	require.NoError(t, err)
	require.ErrorContains(t, prog.Run(t.Context(), swellmat.Out(x, mat.NewSymDense(2, nil))), "can be written")
	require.ErrorContains(t, prog.Run(t.Context(), swellmat.Out(x, counting(1, 4))), "it is bound with shape [1, 4]")
}

func Example() {
	m := mat.NewDense(2, 2, []float64{3, 4, 5, 12})
	x := swellmat.Input("x", m)
	lengths, err := swellmat.EvalVec(x.Norm(1), swellmat.In(x, m))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(mat.Formatted(lengths.T()))
	// Output: [ 5  13]
}
