package linalg

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// cholesky computes the upper factor of the transpose, since its inner loops then run along
// rows, and transposes that into the lower factor.
func cholesky[T dtype.Float](w *workspace[T], a, result matrix[T]) error {
	u, isExtreme := w.clone(a.transposed()), false
	for i := range u.rows {
		row := u.row(i)[i:]
		if !allFinite(row) {
			return work.ErrNotFinite
		}
		isExtreme = isExtreme || !isModerate[T](float64(row[0]))
	}
	var halves shifts // which bring the diagonal near 1, applied to both sides
	if isExtreme {
		halves = newVector[int](w, u.rows)
		for i := range halves {
			halves[i] = -exponent(*u.at(i, i)) / 2
		}
		u.scale(scaling{rows: halves, cols: halves})
	}
	if !w.factorUpper(u) {
		return work.ErrNotPositiveDefinite
	}
	for i := range u.rows {
		clear(u.row(i)[:i])
	}
	if isExtreme {
		u.scale(scaling{cols: halves.negate()})
	}
	w.copy(result, u.transposed())
	return nil
}

// factorUpper replaces the upper triangle of a with the u for which uᵀ u = a.
func (w *workspace[T]) factorUpper(a matrix[T]) bool {
	if a.rows > leaf {
		a11, a12, _, a22 := a.quarters(half(a.rows))
		if !w.factorUpper(a11) {
			return false
		}
		w.solveTriangle(plainLower, a11.transposed(), a12)
		w.symmetricUpdate(a22, a12)
		return w.factorUpper(a22)
	}
	for i := range a.rows {
		row := a.row(i)[i:]
		if row[0] <= 0 || !isFinite(float64(row[0])) {
			return false
		}
		root := T(math.Sqrt(float64(row[0])))
		divide(row[1:], root)
		row[0] = root
		for j := 1; j < len(row); j++ {
			subtractMultiple(a.row(i + j)[i+j:], row[j:], row[j])
		}
	}
	return true
}

// symmetricUpdate does c -= aᵀ a on the upper triangle, like SYRK. It overwrites some of the lower.
func (w *workspace[T]) symmetricUpdate(c, a matrix[T]) {
	if c.rows <= tuning.SymmetricLeaf {
		w.subtract(c, a.transposed(), a)
		return
	}
	k := half(c.rows)
	c11, c12, _, c22 := c.quarters(k)
	left, right := a.part(0, 0, a.rows, k), a.part(0, k, a.rows, a.cols-k)
	w.symmetricUpdate(c11, left)
	w.subtract(c12, left.transposed(), right)
	w.symmetricUpdate(c22, right)
}
