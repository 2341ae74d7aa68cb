package product

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/gonum"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
)

// routines is the part of gonum's own BLAS that this package calls, in one type.
type routines[T dtype.Float] struct {
	gemm func(tA, tB blas.Transpose, m, n, k int, alpha T, a []T, lda int, b []T, ldb int, beta T, c []T, ldc int)
	gemv func(tA blas.Transpose, m, n int, alpha T, a []T, lda int, x []T, incX int, beta T, y []T, incY int)
	asum func(n int, x []T, incX int) T
}

var (
	plainGonum  gonum.Implementation
	narrowGonum = routines[float32]{plainGonum.Sgemm, plainGonum.Sgemv, plainGonum.Sasum}
	wideGonum   = routines[float64]{plainGonum.Dgemm, plainGonum.Dgemv, plainGonum.Dasum}
)

func gonumOf[T dtype.Float]() *routines[T] {
	if r, ok := any(&narrowGonum).(*routines[T]); ok {
		return r
	}
	return any(&wideGonum).(*routines[T])
}

func (m *Matrix[T]) isTransposed() bool { return m.Strides[1] != 1 }

func (m *Matrix[T]) transpose() blas.Transpose {
	if m.isTransposed() {
		return blas.Trans
	}
	return blas.NoTrans
}

// stored returns the sizes and the row stride of the row-major matrix that m is, or is the transpose of.
func (m *Matrix[T]) stored() (rows, cols, stride int) {
	rows, cols, stride = m.Shape[0], m.Shape[1], m.Strides[0]
	if m.isTransposed() {
		rows, cols, stride = cols, rows, m.Strides[1]
	}
	if rows == 1 {
		stride = cols
	}
	return rows, cols, stride
}

// suitsBLAS reports whether the matrix has elements, lies within its slice, and is
// row-major or column-major, perhaps with gaps.
func (m *Matrix[T]) suitsBLAS() bool {
	rows, cols, stride := m.stored()
	return (m.Strides[0] == 1 || m.Strides[1] == 1) && rows > 0 && cols > 0 && stride >= cols && m.Offset+(rows-1)*stride+cols <= len(m.Data)
}

// Multiply sets c to a b, on Swell or on gonum, whichever is the faster.
func Multiply[T dtype.Float](a, b, c *Matrix[T]) error {
	m, n, k := a.Shape[0], b.Shape[1], a.Shape[1]
	if b.Shape[0] != k || c.Shape != [2]int{m, n} || !a.suitsBLAS() || !b.suitsBLAS() || !c.suitsBLAS() ||
		c.isTransposed() || c.overlaps(a) || c.overlaps(b) {
		return Gemm(1, *a, *b, 0, *c) // which takes any layout, and reports mistakes
	}
	rows, cols, lda := a.stored()
	_, _, ldb := b.stored()
	_, _, ldc := c.stored()
	switch byVector := n == 1 && !b.isTransposed(); {
	case byVector && !WinsGemv[T](m, k, !a.isTransposed() && ldb == 1):
		y := c.Data[c.Offset:][:(m-1)*ldc+1] // gonum's Gemv may clear all that it is given
		gonumOf[T]().gemv(a.transpose(), rows, cols, 1, a.Data[a.Offset:], lda, b.Data[b.Offset:], ldb, 0, y, ldc)
	case !byVector && !TakesGemm(a, b):
		gonumOf[T]().gemm(a.transpose(), b.transpose(), m, n, k, 1, a.Data[a.Offset:], lda, b.Data[b.Offset:], ldb, 0, c.Data[c.Offset:], ldc)
	default:
		return Gemm(1, *a, *b, 0, *c)
	}
	return nil
}

// overlaps reports whether the slices of two matrices share memory.
func (m *Matrix[T]) overlaps(other *Matrix[T]) bool {
	last := func(x *Matrix[T]) uintptr { return mem.Of(x.Data[len(x.Data)-1:]).Bits() }
	return mem.Of(m.Data).Bits() <= last(other) && mem.Of(other.Data).Bits() <= last(m)
}
