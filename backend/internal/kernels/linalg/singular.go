package linalg

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

func epsilon[T dtype.Float]() float64 { return graph.Epsilon(dtype.Of[T]()) }

// isSingular reports whether a pivot is zero, or no more than its rounding error. That
// does not depend on the scale of any row or column.
func (w *workspace[T]) isSingular(f *factored[T]) bool {
	// Two small pivots get a closer look: the smallest, and the one that cancelled most.
	small := math.Sqrt(epsilon[T]()) * f.largest * float64(f.rows)
	suspects, least := [2]int{}, [2]float64{small, 1}
	for k := range f.rows {
		pivot, subtracted := math.Abs(float64(*f.at(k, k))), 0.0
		if pivot > small {
			continue
		}
		for j := range k {
			subtracted += math.Abs(float64(*f.at(k, j)) * float64(*f.at(j, k)))
		}
		if pivot <= epsilon[T]()*subtracted {
			return true
		}
		for i, measure := range [2]float64{pivot, pivot / subtracted} {
			if measure < least[i] {
				suspects[i], least[i] = k, measure
			}
		}
	}
	for _, k := range slices.Compact(suspects[:]) {
		if k == 0 {
			continue // the first pivot is exact
		}
		if noise := w.sensitivity(f.part(0, 0, k+1, k+1)); isFinite(noise) && 4*epsilon[T]()*noise >= 1 {
			return true
		}
	}
	return false
}

// sensitivity returns how much the last pivot moves, relatively, if each product that
// went into the factors is off by a random part of itself.
//
// To first order the pivot moves by y E x for an error E, where y is the last row of the
// inverse of L, and x is the last column of that of U, times the pivot.
func (w *workspace[T]) sensitivity(f matrix[T]) float64 {
	x, y, last := newVector[float64](w, f.rows), newVector[float64](w, f.rows), f.rows-1
	x[last], y[last] = 1, 1
	pivot, total := float64(*f.at(last, last)), 0.0
	for j := last - 1; j >= 0; j-- {
		var xSum, ySum, xSquares, ySquares float64
		for i := j + 1; i <= last; i++ {
			u, l := float64(*f.at(j, i))/pivot*x[i], y[i]*float64(*f.at(i, j))
			xSum, ySum, xSquares, ySquares = xSum+u, ySum+l, xSquares+u*u, ySquares+l*l
		}
		x[j], y[j] = -xSum*pivot/float64(*f.at(j, j)), -ySum
		total += (xSquares + xSum*xSum) * (ySquares + ySum*ySum)
	}
	return math.Sqrt(total)
}
