package linalg

import (
	"math"

	"github.com/swell-go/swell/dtype"
)

// extended is a fraction times two to an exponent. Products of them cannot overflow.
type extended struct {
	fraction float64
	exponent int
}

func (x extended) times(v float64) extended {
	factor, e1 := math.Frexp(v)
	product, e2 := math.Frexp(x.fraction * factor)
	return extended{product, x.exponent + e1 + e2}
}

// determinant returns that of the matrix as it was before it was scaled.
func (f *factored[T]) determinant() extended {
	d := extended{fraction: f.sign}
	for k := range f.rows {
		d = d.times(float64(*f.at(k, k)))
		d.exponent -= f.scaling.at(k, k)
	}
	return d
}

func det[T dtype.Float](w *workspace[T], a, result matrix[T]) error {
	var f factored[T]
	err := w.factor(&f, a, rowsAndColumns)
	if *result.at(0, 0) = 0; err == nil && !w.isSingular(&f) {
		d := f.determinant()
		*result.at(0, 0) = T(math.Ldexp(d.fraction, d.exponent))
	}
	return err
}

// cofactors leaves the cofactors of a times a weight, by which they are multiplied before
// they can overflow. As in the chain rule, an exact zero beats an infinity or a NaN.
func cofactors[T dtype.Float](w *workspace[T], a matrix[T], weight T, result matrix[T]) error {
	var f factored[T]
	if err := w.factor(&f, a, rowsAndColumns); err != nil {
		return err
	}
	x := w.newMatrix(a.rows, a.rows)
	common, overflowed := w.adjugate(&f, a, x)
	if overflowed && f.scaling.rows == nil { // the inverse grows exponentially, as that of a triangle can
		w.rescale(&f, a, rowsAndColumns)
		common, _ = w.adjugate(&f, a, x)
	}
	common = common.times(float64(weight))
	for j := range x.rows {
		for i, v := range x.row(j) {
			c := shifted(float64(v)*common.fraction, common.exponent+f.scaling.at(i, j))
			*result.at(i, j) = T(when(v != 0 && weight != 0, c))
		}
	}
	return nil
}

// adjugate sets x to the adjugate of the scaled matrix, but for a common factor, which it
// returns. It overwrites the factors.
//
// The adjugate is the determinant times the inverse. The last pivot cancels from that
// product, so it is never divided by, and may be zero. If an earlier one is zero, its column
// depends on those before it, and is moved to the end. If one is zero even then, the rank
// is at most n - 2, and every cofactor is zero.
func (w *workspace[T]) adjugate(f *factored[T], a, x matrix[T]) (common extended, overflowed bool) {
	last := f.rows - 1
	moved := min(f.firstZeroPivot(), last)
	if moved != last {
		w.copy(f.matrix, a)
		f.scale(f.scaling)
		for i := range f.rows {
			row := f.row(i)
			row[moved], row[last] = row[last], row[moved]
		}
		w.decompose(f)
		f.sign = -f.sign
	}
	for i := range x.rows {
		clear(x.row(i))
	}
	if f.firstZeroPivot() < last {
		return extended{}, false
	}

	for i, from := range f.order {
		x.row(i)[from] = 1
	}
	w.solveTriangle(unitLower, f.matrix, x)
	pivot := *f.at(last, last)
	for i := range last {
		row := x.row(i)
		for j := range row {
			row[j] *= pivot
		}
	}
	*f.at(last, last) = 1
	w.solveTriangle(upper, f.matrix, x)
	overflowed = !allFinite(x.row(0)) // which is solved last, from all the others
	x.exchange(moved, last, f.spare)
	return f.determinant(), overflowed
}

// firstZeroPivot returns the order of the matrix if no pivot is zero.
func (f *factored[T]) firstZeroPivot() (k int) {
	for k < f.rows && *f.at(k, k) != 0 {
		k++
	}
	return k
}
