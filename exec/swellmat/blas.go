package swellmat

import (
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec/internal/product"
	"github.com/swell-go/swell/internal/tuning"
)

// BLAS is gonum's BLAS with Swell's Gemm and Gemv. To give all of gonum those:
//
//	blas64.Use(swellmat.BLAS{})
//	blas32.Use(swellmat.BLAS{})
//
// It leaves to gonum the products that are too small, too thin or too sparse for Swell
// to be the faster, and all of them where Swell has only its portable backend.
//
// As the interface demands, it panics on bad arguments, with gonum's messages.
// Unlike gonum's own Gemm, it keeps 0 * NaN at every size.
type BLAS struct{ gonum.Implementation }

var (
	_ blas.Float32 = BLAS{}
	_ blas.Float64 = BLAS{}
)

// Dgemm computes C = alpha A B + beta C, where A and B may be transposed.
func (impl BLAS) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	if isTiny(a, b) || !gemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
		impl.Implementation.Dgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
	}
}

// Sgemm is [BLAS.Dgemm] in float32.
func (impl BLAS) Sgemm(tA, tB blas.Transpose, m, n, k int, alpha float32, a []float32, lda int, b []float32, ldb int, beta float32, c []float32, ldc int) {
	if isTiny(a, b) || !gemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc) {
		impl.Implementation.Sgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
	}
}

// Dgemv computes y = alpha A x + beta y, where A, which is m by n, may be transposed.
func (impl BLAS) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	if min(m, n) < tuning.AdapterMinThinSide || !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
		impl.Implementation.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, trim(tA, n, y, incY), incY)
	}
}

// Sgemv is [BLAS.Dgemv] in float32.
func (impl BLAS) Sgemv(tA blas.Transpose, m, n int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	if min(m, n) < tuning.AdapterMinThinSide || !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
		impl.Implementation.Sgemv(tA, m, n, alpha, a, lda, x, incX, beta, trim(tA, n, y, incY), incY)
	}
}

// describe makes m the matrix that is rows by cols once it is transposed as t says, and
// reports whether the arguments are valid and leave it elements. It fills m in place,
// since copying a Matrix shows in the time of a small product.
func describe[T dtype.Float](m *product.Matrix[T], t blas.Transpose, rows, cols int, data []T, stride int) bool {
	m.Data, m.Shape[0], m.Shape[1] = data, rows, cols
	if t == blas.NoTrans {
		m.Strides[0], m.Strides[1] = stride, 1
	} else {
		m.Strides[0], m.Strides[1], rows, cols = 1, stride, cols, rows
	}
	return (t == blas.NoTrans || t == blas.Trans || t == blas.ConjTrans) &&
		rows > 0 && cols > 0 && stride >= cols && (rows-1)*stride+cols <= len(data)
}

func vector[T dtype.Float](n int, data []T, inc int) product.Matrix[T] {
	if inc == 0 {
		return product.Matrix[T]{}
	}
	return product.Matrix[T]{Data: data, Offset: max(0, (1-n)*inc), Shape: [2]int{n, 1}, Strides: [2]int{inc, 1}}
}

// gemm reports whether it did the work. It also leaves to gonum the calls that have
// nothing to multiply, and those that are mistaken, having written nothing.
func gemm[T dtype.Float](tA, tB blas.Transpose, m, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int) bool {
	var left, right, result product.Matrix[T]
	return alpha != 0 && describe(&left, tA, m, k, a, lda) && describe(&right, tB, k, n, b, ldb) && product.TakesGemm(&left, &right) &&
		describe(&result, blas.NoTrans, m, n, c, ldc) && product.Gemm(alpha, left, right, beta, result) == nil
}

// isTiny is a fast path to gonum, for products on which even choosing would show. With no
// zero in a, gonum skips nothing.
func isTiny[T dtype.Float](a, b []T) bool {
	return len(a) <= 64 && len(b) <= 64 && !slices.Contains(a, 0)
}

// trim cuts y to the n elements of a transposed Gemv's result. For beta = 0, gonum would
// otherwise clear the rest of the slice too.
func trim[T dtype.Float](t blas.Transpose, n int, y []T, incY int) []T {
	if t != blas.NoTrans && incY == 1 && 0 <= n && n < len(y) {
		return y[:n]
	}
	return y
}

// gemv is gemm for a vector.
func gemv[T dtype.Float](t blas.Transpose, m, n int, alpha T, a []T, lda int, x []T, incX int, beta T, y []T, incY int) bool {
	if t != blas.NoTrans {
		m, n = n, m
	}
	var matrix product.Matrix[T]
	return alpha != 0 && product.WinsGemv[T](m, n, t == blas.NoTrans && incX == 1) && describe(&matrix, t, m, n, a, lda) &&
		product.Gemm(alpha, matrix, vector(n, x, incX), beta, vector(m, y, incY)) == nil
}
