package lane_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// Every stride that has a mover, and those on either side, at sizes around the
// vectors', with nothing readable next to the first or the last element.
func TestStridedOperands(t *testing.T) {
	t.Run("float32", testStrided[float32])
	t.Run("float64", testStrided[float64])
}

func testStrided[T dtype.Float](t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	x := expr.Matrix[T]("x", expr.Any, expr.Any)
	straight, crossed := x.Neg(), x.Neg().Add(x.Abs().MulScalar(0)).T()
	for _, b := range backend.Available() {
		prog, err := exec.Config{Backend: b}.Compile(straight, crossed)
		require.NoError(t, err)
		for trial := range 400 {
			rows, cols, step := 1+random.IntN(70), 1+random.IntN(70), trial%13-2
			strides := []int{cols*max(step, -step) + 1, step}
			if trial%4 == 0 {
				strides = []int{1, rows + trial%3}
			}
			offset := -min(0, strides[1]*(cols-1))
			length := offset + 1 + strides[0]*(rows-1) + max(0, strides[1]*(cols-1))
			data := guard.Copy(t, trial%3 == 0, naive.Make([]int{length}, func(i []int) T { return T(i[0] + 1) }).Data)
			want := naive.Make([]int{rows, cols}, func(i []int) T { return -data[offset+i[0]*strides[0]+i[1]*strides[1]] })

			got := [][]T{guard.Copy(t, guard.After, make([]T, rows*cols)), guard.Copy(t, guard.After, make([]T, rows*cols))}
			in := exec.InStrided(x, data, offset, []int{rows, cols}, strides)
			require.NoError(t, prog.Run(t.Context(), in, exec.Out(straight, got[0]), exec.Out(crossed, got[1])))
			approx.EqualArray(t, want, naive.Array[T]{Data: got[0], Shape: want.Shape})
			approx.EqualArray(t, naive.Transpose(want), naive.Array[T]{Data: got[1], Shape: []int{cols, rows}})
			require.False(t, t.Failed(), "on %s with strides %v", b.Name(), strides)
		}
	}
}
