package linalg

import (
	"cmp"
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// factored is a matrix whose rows, reordered, are the product of its own unit lower
// and upper triangles.
type factored[T dtype.Float] struct {
	matrix[T]
	order   []int // row i was row order[i]
	spare   []T   // room for a row
	sign    float64
	largest float64 // before it was factored
}

// factor is LU with partial pivoting.
func (w *workspace[T]) factor(a matrix[T]) (f factored[T], err error) {
	f = factored[T]{matrix: w.clone(a), spare: w.newMatrix(1, a.cols).row(0), sign: 1}
	f.order = mem.Slice[int](w.newMatrix(1, 2*a.rows).Addr, a.rows)
	if f.largest = f.matrix.largest(); !isFinite(f.largest) {
		return f, work.ErrNotFinite
	}
	for i := range f.order {
		f.order[i] = i
	}
	k := min(a.rows, a.cols)
	w.eliminate(&f, 0, k)
	left, right, _, _ := f.quarters(k)
	w.solveTriangle(unitLower, left, right)
	return f, nil
}

// eliminate factors so many columns, from the diagonal at first down. It exchanges
// whole rows at once.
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
	copy(f.spare, f.row(i))
	copy(f.row(i), f.row(j))
	copy(f.row(j), f.spare)
	f.order[i], f.order[j], f.sign = f.order[j], f.order[i], -f.sign
}

// determinant keeps the exponent apart, so that nothing overflows on the way.
func (f *factored[T]) determinant() (fraction float64, exponent int) {
	fraction = f.sign
	for k := range f.rows {
		pivot, e1 := math.Frexp(float64(*f.at(k, k)))
		product, e2 := math.Frexp(fraction * pivot)
		fraction, exponent = product, exponent+e1+e2
	}
	return fraction, exponent
}

func (w *workspace[T]) solveFactored(f *factored[T], b matrix[T]) {
	w.solveTriangle(unitLower, f.matrix, b)
	w.solveTriangle(upper, f.matrix, b)
}

func solve[T dtype.Float](w *workspace[T], a, b, result matrix[T]) error {
	f, err := w.factor(a)
	if err != nil {
		return err
	}
	if w.isSingular(&f) {
		return work.ErrSingular
	}
	x := w.newMatrix(b.rows, b.cols)
	for i, from := range f.order {
		w.copy(x.part(i, 0, 1, b.cols), b.part(from, 0, 1, b.cols))
	}
	if !isFinite(x.largest()) {
		return work.ErrNotFinite
	}
	w.solveFactored(&f, x)
	w.copy(result, x)
	return nil
}

func det[T dtype.Float](w *workspace[T], a, result matrix[T]) error {
	f, err := w.factor(a)
	if *result.at(0, 0) = 0; err == nil && !w.isSingular(&f) {
		*result.at(0, 0) = T(math.Ldexp(f.determinant()))
	}
	return err
}

// cofactors is the determinant times the transposed inverse. That holds up even for a
// singular matrix, if its zero pivots are taken to be rounding errors.
func cofactors[T dtype.Float](w *workspace[T], a, result matrix[T]) error {
	f, err := w.factor(a)
	if err != nil {
		return err
	}
	x := w.newMatrix(a.rows, a.rows)
	for i, from := range f.order {
		clear(x.row(i))
		if f.largest != 0 || a.rows == 1 {
			x.row(i)[from] = 1
		}
		if *f.at(i, i) == 0 {
			*f.at(i, i) = T(cmp.Or(f.largest, 1) * epsilon[T]())
		}
	}
	w.solveFactored(&f, x)
	fraction, exponent := f.determinant()
	for i := range x.rows {
		for j, v := range x.row(i) {
			*result.at(j, i) = T(math.Ldexp(float64(v)*fraction, exponent))
		}
	}
	return nil
}

func lu[T dtype.Float](w *workspace[T], a, result matrix[T]) error {
	f, err := w.factor(a)
	if err != nil {
		return err
	}
	out, k := packer[T]{result: result}, min(a.rows, a.cols)
	out.put(a.rows, a.rows, func(i, j int) float64 { return when(f.order[j] == i, 1) })
	out.put(a.rows, k, func(i, j int) float64 { return when(j < i, float64(*f.at(i, j))) + when(j == i, 1) })
	out.put(k, a.cols, func(i, j int) float64 { return when(j >= i, float64(*f.at(i, j))) })
	return nil
}
