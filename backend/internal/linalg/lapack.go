package linalg

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/work"
)

// This file has the routines that are gonum's. They work in float64, allocate, and
// run to their end.

var impl gonum.Implementation

// widened returns a row-major copy of a, or of its lower triangle. Gonum may never
// return from a NaN, so none gets that far.
func widened[T dtype.Float](a matrix[T], lowerOnly bool) ([]float64, error) {
	data := make([]float64, a.rows*a.cols)
	for i := range data {
		row, col := i/a.cols, i%a.cols
		if data[i] = when(col <= row || !lowerOnly, float64(*a.at(row, col))); !isFinite(data[i]) {
			return nil, work.ErrNotFinite
		}
	}
	return data, nil
}

// withWork calls a routine to ask how much room it wants, and again with that.
func withWork(routine func(room []float64, size int) (converged bool)) error {
	wanted := []float64{0}
	routine(wanted, -1)
	if size := max(1, int(wanted[0])); !routine(make([]float64, size), size) {
		return work.ErrNoConvergence
	}
	return nil
}

func rowMajor(data []float64, stride int) func(i, j int) float64 {
	return func(i, j int) float64 { return data[i*stride+j] }
}

func qr[T dtype.Float](a, result matrix[T]) error {
	data, err := widened(a, false)
	if err != nil {
		return err
	}
	m, n, k := a.rows, a.cols, min(a.rows, a.cols)
	tau, out := make([]float64, k), packer[T]{result: result}
	err = withWork(func(room []float64, size int) bool { impl.Dgeqrf(m, n, data, n, tau, room, size); return true })
	r := slices.Clone(data[:k*n])
	err = cmp.Or(err, withWork(func(room []float64, size int) bool { impl.Dorgqr(m, k, k, data, n, tau, room, size); return true }))
	out.put(m, k, rowMajor(data, n))
	out.put(k, n, func(i, j int) float64 { return when(j >= i, r[i*n+j]) })
	return err
}

func svd[T dtype.Float](a, result matrix[T]) error {
	data, err := widened(a, false)
	if err != nil {
		return err
	}
	m, n, k := a.rows, a.cols, min(a.rows, a.cols)
	u, s, vt, out := make([]float64, m*k), make([]float64, k), make([]float64, k*n), packer[T]{result: result}
	err = withWork(func(room []float64, size int) bool {
		return impl.Dgesvd(lapack.SVDStore, lapack.SVDStore, m, n, data, n, s, u, k, vt, n, room, size)
	})
	out.put(m, k, rowMajor(u, k))
	out.put(1, k, rowMajor(s, 0))
	out.put(k, n, rowMajor(vt, n))
	return err
}

func eigh[T dtype.Float](a, result matrix[T]) error {
	data, err := widened(a, true)
	if err != nil {
		return err
	}
	n, values, out := a.rows, make([]float64, a.rows), packer[T]{result: result}
	err = withWork(func(room []float64, size int) bool {
		return impl.Dsyev(lapack.EVCompute, blas.Lower, n, data, n, values, room, size)
	})
	out.put(1, n, rowMajor(values, 0))
	out.put(n, n, rowMajor(data, n))
	return err
}

func eig[T dtype.Float](a, result matrix[T]) error {
	data, err := widened(a, false)
	if err != nil {
		return err
	}
	n, out := a.rows, packer[T]{result: result}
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
		return impl.Dgeev(lapack.LeftEVCompute, lapack.RightEVCompute, n, data, n, re, im, left, n, right, n, room, size) == 0
	})
	if err != nil {
		return err
	}
	out.put(1, n, rowMajor(re, 0))
	out.put(1, n, rowMajor(im, 0))
	for _, vectors := range [][]float64{left, right} {
		// A conjugate pair shares two columns: the real parts, and the first's imaginary ones.
		first := func(i, j int) int { return i*n + j - int(when(im[j] < 0, 1)) }
		out.put(n, n, func(i, j int) float64 { return vectors[first(i, j)] })
		out.put(n, n, func(i, j int) float64 {
			if im[j] == 0 {
				return 0
			}
			return math.Copysign(1, im[j]) * vectors[first(i, j)+1]
		})
	}
	return nil
}
