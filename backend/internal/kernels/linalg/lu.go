package linalg

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// factored is an LU factorization in place: P S(A) = L U, where S scales and P reorders the rows.
// The matrix holds U, and below the diagonal L, whose own diagonal of ones is not stored.
type factored[T dtype.Float] struct {
	matrix[T]
	scaling scaling // by the rows' places before they were reordered
	order   []int   // row i was row order[i]
	matched []int   // if the rows were scaled, the row that suits each column as its pivot, or none
	spare   []T     // room for a row
	sign    float64
	largest float64 // after it was scaled, and before it was factored
}

// scalable says what a factorization may scale.
type scalable uint8

const (
	onlyColumns    scalable = iota // which leaves the choice of pivots and the lower factor as they are
	rowsAndColumns                 // of a square matrix
)

// factor sets f to the LU of a, with partial pivoting. The fast path takes a as it is. The slow
// path scales it, if its size is extreme, its rows are uneven, or tiny elements led to a tiny pivot.
func (w *workspace[T]) factor(f *factored[T], a matrix[T], may scalable) error {
	f.matrix, f.spare, f.order = w.clone(a), newVector[T](w, a.cols), newVector[int](w, a.rows)
	var smallestRow float64
	if smallestRow, f.largest = f.rowSizes(); !isFinite(f.largest) {
		return work.ErrNotFinite
	}
	if isModerate[T](f.largest) && (may == onlyColumns || f.largest <= smallestRow*badSpread) {
		if w.decompose(f); f.hasModeratePivots() || spanOf(a, nil).low > -maxExponent[T]()/4 {
			return nil
		}
	}
	w.rescale(f, a, may)
	return nil
}

// rescale is the slow path of factor.
func (w *workspace[T]) rescale(f *factored[T], a matrix[T], may scalable) {
	if may == rowsAndColumns {
		w.copy(f.matrix, a)
		f.scaling, f.matched = w.equilibrate(f.matrix)
	} else {
		f.scaling = scaling{cols: a.columnNormalizers(nil, newVector[int](w, a.cols))}
	}
	w.copy(f.matrix, a)
	f.scale(f.scaling)
	_, f.largest = f.rowSizes()
	w.decompose(f)
}

func (f *factored[T]) hasModeratePivots() bool {
	for k := range min(f.rows, f.cols) {
		if !isModerate[T](math.Abs(float64(*f.at(k, k)))) {
			return false
		}
	}
	return true
}

// decompose replaces the elements of f with their factors.
func (w *workspace[T]) decompose(f *factored[T]) {
	f.sign = 1
	for i := range f.order {
		f.order[i] = i
	}
	k := min(f.rows, f.cols)
	w.eliminate(f, 0, k)
	left, right, _, _ := f.quarters(k)
	w.solveTriangle(unitLower, left, right)
}

// eliminate factors count columns, starting at row and column first. A pivot swaps whole rows,
// so no swaps are left to apply afterwards.
func (w *workspace[T]) eliminate(f *factored[T], first, count int) {
	panel := f.part(first, first, f.rows-first, count)
	if count > leaf {
		k := half(count)
		a11, a12, a21, a22 := panel.quarters(k)
		w.eliminate(f, first, k)
		w.solveTriangle(unitLower, a11, a12)
		w.subtract(a22, a21, a12)
		w.eliminate(f, first+k, count-k)
		return
	}
	for j := 0; j < count && !w.Cancelled(); j++ {
		best, largest := j, 0.0
		for i := j; i < panel.rows; i++ {
			if size := math.Abs(float64(*panel.at(i, j))); size > largest {
				best, largest = i, size
			}
		}
		if f.matched != nil { // prefer the matched row unless another is at least twice as large
			if i := slices.Index(f.order[first+j:], f.matched[first+j]); i >= 0 && 2*math.Abs(float64(*panel.at(j+i, j))) > largest {
				best = j + i
			}
		}
		if best != j {
			f.exchange(first+j, first+best)
		}
		if largest != 0 {
			eliminateBelow(panel.part(j, j, panel.rows-j, count-j))
		}
	}
}

func eliminateBelow[T dtype.Float](m matrix[T]) {
	top := m.row(0)
	for i := 1; i < m.rows; i++ {
		row := mem.Slice[T](m.Add(i*m.RowStride), len(top))
		factor := row[0] / top[0]
		row[0] = factor
		for j := 1; j < len(top); j++ {
			row[j] -= factor * top[j]
		}
	}
}

func (f *factored[T]) exchange(i, j int) {
	f.matrix.exchange(i, j, f.spare)
	f.order[i], f.order[j], f.sign = f.order[j], f.order[i], -f.sign
}

func lu[T dtype.Float](w *workspace[T], a matrix[T], out factors[T]) error {
	var f factored[T]
	if err := w.factor(&f, a, onlyColumns); err != nil {
		return err
	}
	k := min(a.rows, a.cols)
	for i := 0; i < k && f.scaling.cols != nil; i++ {
		for j := i; j < a.cols; j++ {
			*f.at(i, j) = shifted(*f.at(i, j), -f.scaling.cols[j])
		}
	}
	out.putIndices(0, f.order)
	out.put(1, func(i, j int) float64 { return when(j < i, float64(*f.at(i, j))) + when(j == i, 1) })
	out.put(2, func(i, j int) float64 { return when(j >= i, float64(*f.at(i, j))) })
	return nil
}
