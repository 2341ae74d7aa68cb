package linalg

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/work"
)

func solve[T dtype.Float](w *workspace[T], a, b, result matrix[T]) error {
	var f factored[T]
	if err := w.factor(&f, a, rowsAndColumns); err != nil {
		return err
	}
	if w.isSingular(&f) {
		return work.ErrSingular
	}
	x := w.newMatrix(b.rows, b.cols)
	for i, from := range f.order {
		w.copy(x.part(i, 0, 1, b.cols), b.part(from, 0, 1, b.cols))
	}
	smallest, largest := x.extremes()
	if !isFinite(largest) {
		return work.ErrNotFinite
	}

	if f.scaling.rows == nil && (largest == 0 || isModerateProduct[T](smallest) && isModerateProduct[T](largest)) {
		w.solveFactored(&f, x)
	} else {
		w.solveScaled(&f, x)
	}
	w.copy(result, x)
	return nil
}

// solveFactored replaces b, whose rows are in the order of the factors, with the solution.
func (w *workspace[T]) solveFactored(f *factored[T], b matrix[T]) {
	w.solveTriangle(unitLower, f.matrix, b)
	w.solveTriangle(upper, f.matrix, b)
}

// solveScaled is the slow path of solveFactored. It scales the rows of b as those of the
// matrix were, and each column by a shift of its own.
func (w *workspace[T]) solveScaled(f *factored[T], b matrix[T]) {
	rows := newVector[int](w, b.rows)
	for i, from := range f.order {
		rows[i] = f.scaling.rows.at(from)
	}
	cols := b.columnNormalizers(rows, newVector[int](w, b.cols))
	b.scale(scaling{rows: rows, cols: cols})
	w.solveFactored(f, b)
	b.scale(scaling{rows: f.scaling.cols, cols: cols.negate()})
}
