package linalg

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/lapack"

	"github.com/swell-go/swell/dtype"
)

// balancing is the similarity that makes the rows and columns of a matrix alike in size.
type balancing struct {
	first, last int // of the block that is left once the evident eigenvalues are moved out
	factors     []float64
	shift       int // of the whole matrix
}

// balance balances a in place. Gonum's iteration takes a block of small enough elements
// for zeros, so it then scales up the block that the iteration will work on. That cannot be
// done first, since balancing can shrink it by any amount.
func balance(a matrix[float64]) balancing {
	const highest = 450 // the exponent beyond which gonum would scale the matrix down again
	b := balancing{factors: make([]float64, a.rows), shift: a.normalize()}
	b.first, b.last = impl.Dgebal(lapack.PermuteScale, a.rows, elements(a), a.cols, b.factors)
	order, whole := b.last+1-b.first, a.span()
	block := a.part(b.first, b.first, order, order).span()
	shift := min(max(normalizer[float64](whole), normalizer[float64](block)), highest-whole.high)
	a.scale(scaling{all: shift})
	b.shift += shift
	return b
}

func eig[T dtype.Float](a matrix[T], out factors[T]) error {
	wide, err := toFloat64(a, false)
	if err != nil {
		return err
	}
	n, b := a.rows, balance(wide)
	re, im, left, right := make([]float64, n), make([]float64, n), make([]float64, n*n), make([]float64, n*n)
	err = withWork(func(room []float64, size int) (converged bool) {
		// When its iteration fails on a small matrix, gonum tries another with arguments
		// that it then refuses, by a panic with a string.
		defer func() {
			if r := recover(); r != nil {
				if _, refused := r.(string); !refused {
					panic(r)
				}
			}
		}()
		return impl.Dgeev(lapack.LeftEVCompute, lapack.RightEVCompute, n, elements(wide), n, re, im, left, n, right, n, room, size) == 0
	})
	if err != nil {
		return err
	}
	out.putShifted(0, re, -b.shift)
	out.putShifted(1, im, -b.shift)
	impl.Dgebak(lapack.PermuteScale, lapack.EVLeft, n, b.first, b.last, b.factors, n, left, n)
	impl.Dgebak(lapack.PermuteScale, lapack.EVRight, n, b.first, b.last, b.factors, n, right, n)
	for side, packed := range [][]float64{left, right} {
		vectors := eigenvectors(packed, im)
		out.put(2+2*side, func(i, j int) float64 { return real(vectors[j*n+i]) })
		out.put(3+2*side, func(i, j int) float64 { return when(im[j] != 0, imag(vectors[j*n+i])) })
	}
	return nil
}

// eigenvectors returns LAPACK's packed columns one after another. As there, each has
// length 1, and the largest element of a complex one is real.
func eigenvectors(packed, im []float64) []complex128 {
	n := len(im)
	vectors := make([]complex128, n*n)
	for j := range n {
		// A conjugate pair shares two columns: the real parts, and the first's imaginary ones.
		v, first := vectors[j*n:][:n], j-int(when(im[j] < 0, 1))
		for i := range v {
			if v[i] = complex(packed[i*n+first], 0); im[j] != 0 {
				v[i] += complex(0, math.Copysign(1, im[j])*packed[i*n+first+1])
			}
		}
		cmplxs.ScaleReal(1/cmplxs.Norm(v, 2), v)
		if im[j] != 0 {
			top := cmplxs.MaxAbsIdx(v)
			size := complex(cmplx.Abs(v[top]), 0)
			cmplxs.Scale(cmplx.Conj(v[top])/size, v)
			v[top] = size
		}
	}
	return vectors
}
