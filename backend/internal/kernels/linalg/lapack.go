package linalg

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// This file has the routines that are gonum's. They work in float64, allocate, and
// run to their end.

var impl gonum.Implementation

// newDense returns a matrix of zeros on the heap, with no gaps between its rows.
func newDense(rows, cols int) matrix[float64] {
	const size = 8
	var arena mem.Arena
	arena.Grow(max(rows*cols, 1) * size)
	return matrix[float64]{mem.Block{Addr: arena.Addr, RowStride: cols * size, ColStride: size}, rows, cols}
}

// elements returns those of a matrix from newDense.
func elements(m matrix[float64]) []float64 { return mem.Slice[float64](m.Addr, m.rows*m.cols) }

func columnLength(m matrix[float64], j int) float64 {
	return blas64.Nrm2(blas64.Vector{N: m.rows, Data: elements(m)[j:], Inc: m.cols})
}

// toFloat64 returns a dense copy of a, or of its lower triangle. Gonum may never
// return from a NaN, so none gets that far.
func toFloat64[T dtype.Float](a matrix[T], lowerOnly bool) (matrix[float64], error) {
	wide := newDense(a.rows, a.cols)
	for i := range a.rows {
		row := wide.row(i)
		if lowerOnly {
			row = row[:i+1]
		}
		from := a.From(i, 0)
		for j := range row {
			row[j] = float64(*mem.At[T](from.Add(j * from.ColStride)))
		}
		if !allFinite(row) {
			return wide, work.ErrNotFinite
		}
	}
	return wide, nil
}

// normalizeColumns scales each column of a widened matrix of T by its normalizer, and returns
// those. It does nothing if the elements are moderate, as float32 ones always are in float64.
func normalizeColumns[T dtype.Float](wide matrix[float64]) shifts {
	if dtype.Of[T]() == dtype.Float32 {
		return nil
	}
	if smallest, largest := wide.extremes(); isModerate[float64](smallest) && isModerate[float64](largest) {
		return nil
	}
	cols := wide.columnNormalizers(nil, make(shifts, wide.cols))
	wide.scale(scaling{cols: cols})
	return cols
}

// withWork calls a LAPACK routine twice: with a workspace query, and then with that workspace.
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

// qr scales each column on its own, which changes only that column of r.
func qr[T dtype.Float](a matrix[T], out factors[T]) error {
	wide, err := toFloat64(a, false)
	if err != nil {
		return err
	}
	m, n, k := a.rows, a.cols, min(a.rows, a.cols)
	cols := normalizeColumns[T](wide)
	data, tau := elements(wide), make([]float64, k)
	err = withWork(func(room []float64, size int) bool { impl.Dgeqrf(m, n, data, n, tau, room, size); return true })
	r := slices.Clone(data[:k*n])
	err = cmp.Or(err, withWork(func(room []float64, size int) bool { impl.Dorgqr(m, k, k, data, n, tau, room, size); return true }))
	out.put(0, rowMajor(data, n))
	out.put(1, func(i, j int) float64 { return when(j >= i, shifted(r[i*n+j], -cols.at(j))) })
	return err
}

// decomposition is a thin SVD.
type decomposition struct {
	u, vt matrix[float64]
	s     []float64
}

// thinSVD overwrites a, which is from newDense.
func thinSVD(a matrix[float64]) (decomposition, error) {
	m, n, k := a.rows, a.cols, min(a.rows, a.cols)
	d := decomposition{u: newDense(m, k), vt: newDense(k, n), s: make([]float64, k)}
	return d, withWork(func(room []float64, size int) bool {
		return k == 0 || impl.Dgesvd(lapack.SVDStore, lapack.SVDStore, m, n, elements(a), n, d.s, elements(d.u), k, elements(d.vt), n, room, size)
	})
}

func svd[T dtype.Float](a matrix[T], out factors[T]) error {
	wide, err := toFloat64(a, false)
	if err != nil {
		return err
	}
	shift := wide.normalize()
	d, err := thinSVD(wide)
	out.put(0, rowMajor(elements(d.u), d.u.cols))
	out.putShifted(1, d.s, -shift)
	out.put(2, rowMajor(elements(d.vt), d.vt.cols))
	return err
}

func eigh[T dtype.Float](a matrix[T], out factors[T]) error {
	wide, err := toFloat64(a, true)
	if err != nil {
		return err
	}
	n, shift, values := a.rows, wide.normalize(), make([]float64, a.rows)
	err = withWork(func(room []float64, size int) bool {
		return impl.Dsyev(lapack.EVCompute, blas.Lower, n, elements(wide), n, values, room, size)
	})
	out.putShifted(0, values, -shift)
	out.put(1, rowMajor(elements(wide), n))
	return err
}
