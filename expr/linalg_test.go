package expr_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

func TestBadMatrices(t *testing.T) {
	t.Run("float32", badMatrices[float32])
	t.Run("float64", badMatrices[float64])
}

func badMatrices[T dtype.Float](t *testing.T) {
	x, b := expr.Input[T]("x", 3, 2, 2), expr.Of([]T{1, 2}, 2)
	lu, _, _ := x.LU()
	qr, _ := x.QR()
	_, svd, _ := x.SVD()
	eigh, _ := x.Eigh()
	eig, _, _, _, _, _ := x.Eig()
	good, singular := []T{2, 1, 1, 2}, []T{1, 2, 2, 4}
	for name, c := range map[string]struct {
		y        expr.Expr[T]
		singular error
	}{
		"Solve": {x.Solve(b), exec.ErrSingular}, "Inv": {x.Inv(), exec.ErrSingular}, "Cholesky": {x.Cholesky(), exec.ErrNotPositiveDefinite},
		"Det": {y: x.Det()}, "LU": {y: lu}, "QR": {y: qr}, "SVD": {y: svd}, "LstSq": {y: x.LstSq(b)}, "Eigh": {y: eigh}, "Eig": {y: eig},
	} {
		for _, engine := range backend.Available() {
			prog, err := exec.Config{Backend: engine}.Compile(c.y)
			require.NoError(t, err)
			check := func(matrix []T, want error) {
				err := prog.Run(t.Context(), exec.In(x, slices.Concat(good, matrix, matrix)), exec.Out(c.y, make([]T, naive.Size(c.y.Shape()))))
				require.ErrorIs(t, err, want, "%s of %v", name, matrix)
				if want != nil {
					var failure *exec.MatrixError
					require.ErrorAs(t, err, &failure)
					assert.Equal(t, 1, failure.Index)
					assert.Regexp(t, `linalg_test.go:\d+: `+name, failure.Node)
				}
			}
			check(singular, c.singular)
			check([]T{2, 1, T(math.NaN()), 2}, exec.ErrNotFinite)
			check([]T{2, 1, 1, T(math.Inf(1))}, exec.ErrNotFinite)
			check(good, nil)
		}
	}
}

// Elements of wildly different sizes sometimes defeat an iteration.
func TestNoConvergence(t *testing.T) {
	x := expr.Matrix[float64]("x", 5, 5)
	re, _, _, _, _, _ := x.Eig()
	prog, err := exec.Compile(re)
	require.NoError(t, err)
	extremes := []float64{0, 0, 1, -1, math.MaxFloat64, -math.MaxFloat64, 1e300, 1e-300, 5e-324, 1e160, -1e-160}
	random := rand.New(rand.NewPCG(1, 2))
	for tries := 0; err == nil && tries < 100_000; tries++ {
		a := naive.Make([]int{25}, func([]int) float64 { return extremes[random.IntN(len(extremes))] })
		err = prog.Run(t.Context(), exec.In(x, a.Data), exec.Out(re, make([]float64, 5)))
	}
	assert.ErrorIs(t, err, exec.ErrNoConvergence)
}

func TestBadRightSides(t *testing.T) {
	x, b := expr.Of([]float64{2, 1, 1, 2}, 2, 2), expr.Of([]float64{1, 2, 3, math.NaN()}, 2, 2, 1)
	for name, z := range map[string]expr.Expr[float64]{"Solve": x.Solve(b), "LstSq": x.LstSq(b)} {
		_, err := exec.Eval(z)
		assert.ErrorIs(t, err, exec.ErrNotFinite)
		assert.Regexp(t, name+".*matrix 1", err)
	}
}

// Whole numbers make them singular exactly, though their pivots are rounded. That
// rounding can only be estimated, so a rare one passes for ill-conditioned.
func TestDependentRowsAreSingular(t *testing.T) {
	t.Run("float32", dependentRowsAreSingular[float32])
	t.Run("float64", dependentRowsAreSingular[float64])
}

func dependentRowsAreSingular[T dtype.Float](t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	x := expr.Matrix[T]("x", expr.Any, expr.Any)
	det := x.Det()
	prog, err := exec.Compile(det)
	require.NoError(t, err)
	orders := []int{3, 4, 6, 10, 20, 50, 300}
	if testing.Short() {
		orders = orders[:2]
	}
	for _, n := range orders {
		missed, tries := 0, min(2000, 1_000_000/(n*n))
		for range tries {
			a, rows := naive.Make([]int{n, n}, func([]int) T { return T(random.IntN(19) - 9) }), random.Perm(n)
			for j := range n {
				a.Data[rows[0]*n+j] = a.At(rows[1], j) + a.At(rows[2], j)
			}
			got := []T{1}
			require.NoError(t, prog.Run(t.Context(), exec.In(x, a.Data, n, n), exec.Out(det, got)))
			if got[0] != 0 {
				missed++
			}
		}
		assert.LessOrEqual(t, missed, tries/1000, "of order %d", n)
	}
}

func TestScaleIsNotSingularity(t *testing.T) {
	tr, small := given[float32](t, []float64{1e-20, 0, 0, 1e-20}, 2, 2)
	expect(tr, small.Inv(), arrayOf([]float32{1e20, 0, 0, 1e20}, 2, 2), approx.ULP(1), approx.ULP(1))

	tr, uneven := given[float64](t, []float64{1e-30, 2e-30, 3, 4}, 2, 2)
	expect(tr, uneven.Inv(), arrayOf([]float64{-2e30, 1, 1.5e30, -0.5}, 2, 2), approx.ULP(16), approx.ULP(16))
}

func TestDetOfASingularMatrixIsZero(t *testing.T) {
	tr, x := given[float64](t, []float64{1, 2, 3, 4, 5, 6, 7, 8, 9}, 3, 3)
	expect(tr, x.Det(), naive.Scalar(0.0))
}

func TestDetDoesNotOverflowOnTheWay(t *testing.T) {
	tr, x := given[float64](t, []float64{0x1p800, 0x1p800, 0x1p-800, 0x1p-799})
	expect(tr, x.Diag().Det(), naive.Scalar(2.0))
}

func TestShapeMistakes(t *testing.T) {
	wide, square, vector := expr.Matrix[float32]("w", 2, 3), expr.Matrix[float32]("s", 2, 2), expr.Vector[float32]("v", 3)
	empty := expr.Vector[float32]("e", 0)
	eigh, _ := wide.Eigh()
	qr, _ := vector.QR()
	fft, _ := expr.FFT(vector, square)
	for name, y := range map[string]expr.Expr[float32]{
		"Solve": square.Solve(vector), "Inv": wide.Inv(), "Det": vector.Det(), "Cholesky": wide.Cholesky(), "Eigh": eigh, "QR": qr,
		"LstSq": wide.LstSq(vector), "Trace": vector.Trace(), "FFT": fft, "IRFFT": expr.IRFFT(vector, vector, 0), "Spectrum": empty.Spectrum(),
		"Convolve": vector.Convolve(empty, expr.ModeFull), "Correlate": vector.Correlate(vector, 7),
	} {
		assert.Regexp(t, `linalg_test.go:\d+: `+name, y.Err())
	}
}
