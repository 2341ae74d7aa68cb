package linalg

import (
	"github.com/swell-go/swell/internal/mem"
)

// This file scales the rows and columns of a square matrix so that no element reaches 1,
// and some permutation puts elements of at least a half on the diagonal (Olschowka and
// Neumaier's Hungarian scaling). Those make good pivots, however the rows and columns were
// scaled before. It has three steps.
//
//  1. Divide by the largest of each row and of each column. That is enough for most dense
//     matrices, but can leave a sparse one as badly scaled as it was.
//  2. Match each row to a column. This is an assignment problem: the cost of an element is how
//     many bits it lies below 1, the shifts are the dual variables, and Dijkstra's algorithm
//     finds each augmenting path.
//  3. Balance, as for eigenvalues. The matching leaves other elements near 1 that need not
//     be, and pivoting must not take one of those.

const (
	none = -1
	// zeroExponent stands for the exponent of a zero. It is so low that it stays below half
	// of itself whatever shifts are added, and so can always be recognized.
	zeroExponent = -1 << 29
	unreached    = -zeroExponent / 2
)

// assignment is the state of the search. Its slices are indexed by column.
type assignment struct {
	scaling
	exponents mem.Block // of the elements, as int32
	owner     []int     // the row that is matched to it, or none
	distance  []int
	previous  []int // the column before it on the path, or none
	settled   []bool
}

func (s *assignment) row(i int) []int32 {
	return mem.Slice[int32](s.exponents.From(i, 0).Addr, len(s.cols))
}

// equilibrate returns the scaling of a, which it overwrites, and the row that is matched to each
// column. A row that cannot be matched, which makes the matrix singular, only has its
// elements brought below 1.
func (w *workspace[T]) equilibrate(a matrix[T]) (_ scaling, matched []int) {
	const sweeps = 4 // of balancing, after which more seldom change a pivot
	n := a.rows
	s := assignment{
		scaling: scaling{rows: newVector[int](w, n), cols: newVector[int](w, n)}, exponents: mem.Block{Addr: a.Addr, RowStride: a.RowStride, ColStride: 4},
		owner: newVector[int](w, n), distance: newVector[int](w, n), previous: newVector[int](w, n), settled: newVector[bool](w, n),
	}
	for i := range n {
		exponents := s.row(i)
		for j, v := range a.row(i) {
			if exponents[j] = zeroExponent; v != 0 {
				exponents[j] = int32(exponent(v))
			}
		}
		s.owner[i] = none
	}
	s.normalize()
	for start := 0; start < n && !w.Cancelled(); start++ {
		if end := s.cheapestPath(start); end != none {
			s.augment(start, end)
		}
	}
	for range sweeps {
		if !s.balance() {
			break
		}
	}
	return s.scaling, s.owner
}

// normalize does the rows first, which undoes a scaling of the rows, or the columns first,
// whichever leaves the larger elements.
func (s *assignment) normalize() {
	rows, cols := s.distance, s.previous // which are not yet in use
	clear(cols)
	clear(s.rows)
	if s.fitRows(rows, cols)+s.fitColumns(rows, cols) > s.fitColumns(s.rows, s.cols)+s.fitRows(s.rows, s.cols) {
		copy(s.rows, rows)
		copy(s.cols, cols)
	}
}

// fitRows sets the shifts that bring the largest of each row near 1, given those of the
// columns, and returns their sum.
func (s *assignment) fitRows(rows, cols shifts) int {
	for i := range rows {
		rows[i] = highest(s.row(i), cols)
	}
	return toShifts(rows)
}

// fitColumns is fitRows with rows and columns exchanged.
func (s *assignment) fitColumns(rows, cols shifts) int {
	for j := range cols {
		cols[j] = zeroExponent
	}
	for i, shift := range rows {
		for j, e := range s.row(i) {
			cols[j] = max(cols[j], int(e)+shift)
		}
	}
	return toShifts(cols)
}

// highest returns the greatest of some exponents, each with its shift.
func highest(exponents []int32, by shifts) int {
	most := zeroExponent
	for j, e := range exponents {
		most = max(most, int(e)+by[j])
	}
	return most
}

// toShifts replaces exponents with the shifts that cancel them, and returns the sum of those.
func toShifts(exponents []int) (sum int) {
	for i, e := range exponents {
		if exponents[i] = -e; -e >= unreached {
			exponents[i] = 0
		}
		sum += exponents[i]
	}
	return sum
}

// cheapestPath returns the nearest unmatched column to a row, or none.
func (s *assignment) cheapestPath(row int) int {
	for j := range s.distance {
		s.distance[j], s.settled[j] = unreached, false
	}
	for from, base := none, 0; ; {
		nearest, least := none, unreached
		for j, e := range s.row(row) {
			if s.settled[j] {
				continue
			}
			if d := base - int(e) - s.rows[row] - s.cols[j]; d < s.distance[j] {
				s.distance[j], s.previous[j] = d, from
			}
			if d := s.distance[j]; d < least || d == least && d != unreached && s.owner[j] == none {
				nearest, least = j, d
			}
		}
		if nearest == none || s.owner[nearest] == none {
			return nearest
		}
		s.settled[nearest] = true
		row, from, base = s.owner[nearest], nearest, least
	}
}

// augment shifts rows and columns until the path from a row to a column costs nothing,
// and then moves each row on it to the next column.
func (s *assignment) augment(start, end int) {
	s.rows[start] += s.distance[end]
	for j, settled := range s.settled {
		if settled {
			slack := s.distance[end] - s.distance[j]
			s.rows[s.owner[j]] += slack
			s.cols[j] -= slack
		}
	}
	for ; s.previous[end] != none; end = s.previous[end] {
		s.owner[end] = s.owner[s.previous[end]]
	}
	s.owner[end] = start
}

// balance shifts each matched row against its column, which keeps the element that they
// share, until the largest others in the two are alike. It reports whether anything moved.
func (s *assignment) balance() (moved bool) {
	const negligible = -16 // the exponent of an element that is too small to become a pivot
	for j, i := range s.owner {
		if i == none {
			continue
		}
		row, inCol := s.row(i), zeroExponent
		inRow := max(highest(row[:j], s.cols), highest(row[j+1:], s.cols[j+1:]))
		for k, shift := range s.rows {
			if k != i {
				inCol = max(inCol, int(*mem.At[int32](s.exponents.From(k, j).Addr))+shift)
			}
		}
		shift := (max(inCol+s.cols[j], negligible) - max(inRow+s.rows[i], negligible)) / 2
		s.rows[i] += shift
		s.cols[j] -= shift
		moved = moved || shift != 0
	}
	return moved
}
