package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/swell-go/swell/dtype"
)

// This file solves least squares by the SVD, in float64 whatever the type.

// pseudoInverse is the SVD of a scaled matrix, with 0 for each singular value that is noise.
type pseudoInverse struct {
	decomposition
	scaling scaling
}

// newPseudoInverse decides the rank as NumPy does: a singular value is noise if it is no
// more than the largest times the longer side times the epsilon of float64.
//
// Columns in very different units, such as timestamps beside ones, fail that test though
// they are independent. So they first get a trial with equal lengths, which stands if it
// shows full rank by a wide margin. It cannot stand otherwise, since scaling the columns
// changes which solution is the shortest.
func newPseudoInverse[T dtype.Float](a matrix[T]) (p pseudoInverse, err error) {
	wide, err := toFloat64(a, false)
	if err != nil {
		return p, err
	}
	cutoff, all := float64(max(a.rows, a.cols))*epsilon[float64](), wide.normalize()
	if cols := equalizers(wide, cutoff); cols != nil {
		wide.scale(scaling{cols: cols})
		p, err = truncatedSVD(a, wide, scaling{all: all, cols: cols}, badSpread*cutoff)
		if err != nil || !slices.Contains(p.s, 0) {
			return p, err
		}
		wide, _ = toFloat64(a, false) // which succeeded before
		wide.scale(scaling{all: all})
	}
	return truncatedSVD(a, wide, scaling{all: all}, cutoff)
}

// equalizers returns the shifts that give the columns of a about equal lengths. It returns
// nil if they have those already, are too many to be independent, or if one is shorter than
// the cutoff times the longest, and may be a rounded zero.
func equalizers(a matrix[float64], cutoff float64) shifts {
	if a.rows < a.cols {
		return nil
	}
	lengths, cols := make([]float64, a.cols), make(shifts, a.cols)
	for j := range lengths {
		lengths[j] = columnLength(a, j)
		cols[j] = -exponent(lengths[j])
	}
	if shortest, longest := slices.Min(lengths), slices.Max(lengths); shortest*badSpread >= longest || shortest <= cutoff*longest {
		return nil
	}
	return cols
}

// truncatedSVD factors scaled, which is a with a scaling applied, and overwrites it.
func truncatedSVD[T dtype.Float](a matrix[T], scaled matrix[float64], s scaling, cutoff float64) (p pseudoInverse, err error) {
	p.scaling = s
	if p.decomposition, err = thinSVD(scaled); err != nil || len(p.s) == 0 {
		return p, err
	}
	// Rounding errors come as a cluster of singular values. Once one is found, its larger
	// neighbours are allowed the error of elements that were rounded many times.
	const manyRoundings = 16
	largest, norm, rounding := p.s[0], floats.Norm(p.s, 2), epsilon[T]()
	for k, value := range slices.Backward(p.s) {
		switch {
		case value <= cutoff*largest:
			p.s[k] = 0
		case dtype.Of[T]() == dtype.Float64 || value > rounding*norm: // the norm bounds the sensitivity
			return p, nil
		case value <= rounding*sensitivityOf(&p, k, a):
			p.s[k], rounding = 0, manyRoundings*epsilon[T]()
		}
	}
	return p, nil
}

// sensitivityOf estimates how far singular value k moves if each element of a is off by a
// random part of itself. This tells a dependence that was rounded to float32 from small but
// real data, whatever the number of rows and the scale of each.
//
// To first order the value moves by uᵀ E v for an error E. The errors add up at random along
// one of the two vectors, but the other can have lined up with them.
func sensitivityOf[T dtype.Float](p *pseudoInverse, k int, a matrix[T]) float64 {
	var byRows, byCols float64
	v, colSquares := p.vt.row(k), make([]float64, a.cols)
	for i := range a.rows {
		u, rowSquares := *p.u.at(i, k), 0.0
		for j := range v {
			term := u * shifted(float64(*a.at(i, j)), p.scaling.at(i, j)) * v[j]
			rowSquares, colSquares[j] = rowSquares+term*term, colSquares[j]+term*term
		}
		byRows += math.Sqrt(rowSquares)
	}
	for _, squares := range colSquares {
		byCols += math.Sqrt(squares)
	}
	return max(byRows, byCols)
}

// applyPseudoInverse leaves the least-squares solution for the right sides b.
func applyPseudoInverse[T dtype.Float](w *workspace[float64], p *pseudoInverse, b, result matrix[T]) error {
	sides, err := toFloat64(b, false)
	if err != nil {
		return err
	}
	cols := normalizeColumns[T](sides)

	// Each product is subtracted from zeros, and the two signs cancel.
	projected, x := newDense(len(p.s), b.cols), newDense(result.rows, b.cols)
	w.subtract(projected, p.u.transposed(), sides)
	for k, value := range p.s {
		if value == 0 {
			clear(projected.row(k))
		} else {
			divide(projected.row(k), value)
		}
	}
	w.subtract(x, p.vt.transposed(), projected)
	for i := range x.rows {
		for j, v := range x.row(i) {
			*result.at(i, j) = T(shifted(v, p.scaling.at(0, i)-cols.at(j)))
		}
	}
	return nil
}
