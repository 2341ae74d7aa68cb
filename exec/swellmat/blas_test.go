package swellmat_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/blas/testblas"
	"gonum.org/v1/gonum/mat"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec/swellmat"
)

func TestGonumsDgemm(t *testing.T) { testblas.TestDgemm(t, swellmat.BLAS{}) }
func TestGonumsDgemv(t *testing.T) { testblas.DgemvTest(t, swellmat.BLAS{}) }

type (
	gemmFunc[T dtype.Float] func(tA, tB blas.Transpose, m, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int)
	gemvFunc[T dtype.Float] func(tA blas.Transpose, m, n int, alpha T, a []T, lda int, x []T, incX int, beta T, y []T, incY int)
)

var transposes = []blas.Transpose{blas.NoTrans, blas.Trans, blas.ConjTrans}

// Gonum's Gemm skips the zeros of A. Here A is the identity, or has one zero.
func TestZeroTimesNaN(t *testing.T) {
	for _, n := range []int{2, 12, 70} {
		identity, dense := make([]float64, n*n), slices.Repeat([]float64{1}, n*n)
		for i := range n {
			identity[i*n+i] = 1
		}
		dense[n-1], dense[n*(n-1)] = 0, 0
		for _, a := range [][]float64{identity, dense} {
			for _, special := range []float64{math.NaN(), math.Inf(-1)} {
				for _, tA := range transposes {
					for _, tB := range transposes {
						b, c := make([]float64, n*n), make([]float64, n*n)
						b[n*n-1] = special
						swellmat.BLAS{}.Dgemm(tA, tB, n, n, n, 1, a, n, b, n, 0, c, n)
						approx.EqualSlice(t, []float64{0, math.NaN()}, c[n-2:n])
					}
				}
			}
		}
	}
}

// The sizes lie on both sides of where Swell takes over. The elements are small whole
// numbers, so every result is exact.
func TestAgreesWithGonum(t *testing.T) {
	ours, theirs := swellmat.BLAS{}, gonum.Implementation{}
	t.Run("float32", func(t *testing.T) { agrees[float32](t, ours.Sgemm, ours.Sgemv, theirs.Sgemm, theirs.Sgemv) })
	t.Run("float64", func(t *testing.T) { agrees[float64](t, ours.Dgemm, ours.Dgemv, theirs.Dgemm, theirs.Dgemv) })
}

func agrees[T dtype.Float](t *testing.T, gemm gemmFunc[T], gemv gemvFunc[T], wantGemm gemmFunc[T], wantGemv gemvFunc[T]) {
	const stride = 601
	random, data := rand.New(rand.NewPCG(1, 2)), make([]T, stride*stride)
	for i := range data {
		data[i] = T(random.IntN(11) - 5)
	}
	for _, factors := range [][2]T{{1, 0}, {2, 0}, {-1, 3}, {0, 2}} {
		alpha, beta := factors[0], factors[1]
		for _, tA := range transposes[:2] {
			for _, size := range [][3]int{{3, 4, 5}, {9, 17, 23}, {29, 37, 33}, {2, 600, 300}} {
				for _, tB := range []blas.Transpose{blas.NoTrans, blas.ConjTrans} {
					m, n, k := size[0], size[1], size[2]
					got, want := slices.Clone(data[:m*stride]), slices.Clone(data[:m*stride])
					gemm(tA, tB, m, n, k, alpha, data, stride, data[1:], stride, beta, got, stride)
					wantGemm(tA, tB, m, n, k, alpha, data, stride, data[1:], stride, beta, want, stride)
					approx.EqualSlice(t, want, got, approx.Abs(0))
				}
			}
			for _, size := range [][2]int{{19, 37}, {500, 600}} {
				for _, inc := range [][2]int{{1, 1}, {-2, 3}} {
					m, n, length := size[0], size[1], size[0]
					if tA != blas.NoTrans {
						length = n
					}
					got, want := slices.Clone(data[:4*stride]), slices.Clone(data[:4*stride]) // what follows y must stay
					gemv(tA, m, n, alpha, data, stride, data, inc[0], beta, got, inc[1])
					wantGemv(tA, m, n, alpha, data, stride, data, inc[0], beta, want[:(length-1)*inc[1]+1], inc[1])
					approx.EqualSlice(t, want, got, approx.Abs(0))
				}
			}
		}
	}
	for want, lengths := range map[string][3]int{"a": {5, 1600, 1600}, "b": {1600, 5, 1600}, "c": {1600, 1600, 5}} {
		assert.PanicsWithValue(t, "blas: insufficient length of "+want, func() {
			gemm(blas.NoTrans, blas.NoTrans, 40, 40, 40, 1, data[:lengths[0]], 40, data[:lengths[1]], 40, 0, make([]T, lengths[2]), 40)
		})
	}
}

// Each case runs on gonum's BLAS and then on Swell's, which should never be the slower.
func BenchmarkBLAS(b *testing.B) {
	defer blas64.Use(blas64.Implementation())
	defer blas32.Use(blas32.Implementation())
	for _, n := range []int{4, 16, 32, 100, 512} {
		random, values, narrow := rand.New(rand.NewPCG(1, 2)), make([]float64, n*n), make([]float32, n*n)
		for i := range values {
			values[i], narrow[i] = random.NormFloat64(), random.Float32()
		}
		a, x, symmetric := mat.NewDense(n, n, values), mat.NewVecDense(n, values[:n]), mat.NewSymDense(n, values)
		diagonal, c, y := mat.DenseCopyOf(mat.NewDiagDense(n, values[:n])), mat.NewDense(n, n, nil), mat.NewVecDense(n, nil)
		a32, c32 := blas32.General{Rows: n, Cols: n, Stride: n, Data: narrow}, blas32.General{Rows: n, Cols: n, Stride: n, Data: make([]float32, n*n)}
		x32, y32 := blas32.Vector{N: n, Inc: 1, Data: narrow[:n]}, blas32.Vector{N: n, Inc: 1, Data: make([]float32, n)}
		for _, work := range []struct {
			name string
			run  func()
		}{
			{"Mul", func() { c.Mul(a, a) }},
			{"MulDiagonal", func() { c.Mul(diagonal, a) }},
			{"MulVec", func() { y.MulVec(a, x) }},
			{"Inverse", func() { require.NoError(b, c.Inverse(a)) }},
			{"QR", func() { new(mat.QR).Factorize(a) }},
			{"EigenSym", func() { new(mat.EigenSym).Factorize(symmetric, true) }},
			{"Sgemm", func() { blas32.Gemm(blas.NoTrans, blas.Trans, 1, a32, a32, 0, c32) }},
			{"Sgemv", func() { blas32.Gemv(blas.Trans, 1, a32, x32, 0, y32) }},
		} {
			for _, impl := range []interface {
				blas.Float32
				blas.Float64
			}{gonum.Implementation{}, swellmat.BLAS{}} {
				b.Run(fmt.Sprintf("%s/%d/%T", work.name, n, impl), func(b *testing.B) {
					blas64.Use(impl)
					blas32.Use(impl)
					work.run() // the first use compiles
					for b.Loop() {
						work.run()
					}
				})
			}
		}
	}
}
