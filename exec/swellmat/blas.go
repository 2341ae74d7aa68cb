package swellmat

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec/internal/product"
)

// BLAS is gonum's BLAS with Swell's Gemm and Gemv. To give all of gonum those:
//
//	blas64.Use(swellmat.BLAS{})
//	blas32.Use(swellmat.BLAS{})
//
// As the interface demands, it panics on bad arguments, with gonum's messages.
// Unlike gonum's own, it multiplies by zeros, and so keeps 0 * NaN.
type BLAS struct{ gonum.Implementation }

var (
	_ blas.Float32 = BLAS{}
	_ blas.Float64 = BLAS{}
)

// Dgemm computes C = alpha A B + beta C, where A and B may be transposed.
func (impl BLAS) Dgemm(tA, tB blas.Transpose, m, n, k int, alpha float64, a []float64, lda int, b []float64, ldb int, beta float64, c []float64, ldc int) {
	if !gemm(alpha, general(tA, m, k, a, lda), general(tB, k, n, b, ldb), beta, general(blas.NoTrans, m, n, c, ldc)) {
		impl.Implementation.Dgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
	}
}

// Sgemm is [BLAS.Dgemm] in float32.
func (impl BLAS) Sgemm(tA, tB blas.Transpose, m, n, k int, alpha float32, a []float32, lda int, b []float32, ldb int, beta float32, c []float32, ldc int) {
	if !gemm(alpha, general(tA, m, k, a, lda), general(tB, k, n, b, ldb), beta, general(blas.NoTrans, m, n, c, ldc)) {
		impl.Implementation.Sgemm(tA, tB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc)
	}
}

// Dgemv computes y = alpha A x + beta y, where A, which is m by n, may be transposed.
func (impl BLAS) Dgemv(tA blas.Transpose, m, n int, alpha float64, a []float64, lda int, x []float64, incX int, beta float64, y []float64, incY int) {
	if !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
		impl.Implementation.Dgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
	}
}

// Sgemv is [BLAS.Dgemv] in float32.
func (impl BLAS) Sgemv(tA blas.Transpose, m, n int, alpha float32, a []float32, lda int, x []float32, incX int, beta float32, y []float32, incY int) {
	if !gemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY) {
		impl.Implementation.Sgemv(tA, m, n, alpha, a, lda, x, incX, beta, y, incY)
	}
}

// general returns the matrix that is rows by cols once it is transposed as t says.
// If the arguments are bad, it is empty.
func general[T dtype.Float](t blas.Transpose, rows, cols int, data []T, stride int) product.Matrix[T] {
	switch {
	case t == blas.Trans || t == blas.ConjTrans:
		return general(blas.NoTrans, cols, rows, data, stride).T()
	case t != blas.NoTrans || stride < cols:
		return product.Matrix[T]{}
	}
	return product.Matrix[T]{Data: data, Shape: [2]int{rows, cols}, Strides: [2]int{stride, 1}}
}

func vector[T dtype.Float](n int, data []T, inc int) product.Matrix[T] {
	if inc == 0 {
		return product.Matrix[T]{}
	}
	return product.Matrix[T]{Data: data, Offset: max(0, (1-n)*inc), Shape: [2]int{n, 1}, Strides: [2]int{inc, 1}}
}

// gemm reports whether it did the work. It leaves to gonum the calls that have
// nothing to multiply, and those that are mistaken, having written nothing.
func gemm[T dtype.Float](alpha T, a, b product.Matrix[T], beta T, c product.Matrix[T]) bool {
	return alpha != 0 && min(a.Shape[0], a.Shape[1], b.Shape[1], c.Shape[0]) > 0 && product.Gemm(alpha, a, b, beta, c) == nil
}

func gemv[T dtype.Float](t blas.Transpose, m, n int, alpha T, a []T, lda int, x []T, incX int, beta T, y []T, incY int) bool {
	if t != blas.NoTrans {
		m, n = n, m
	}
	return gemm(alpha, general(t, m, n, a, lda), vector(n, x, incX), beta, vector(m, y, incY))
}
