package linalg

import "math"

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
	none      = -1
	unreached = math.MaxInt
)

// assignment is the state of the search. But for the scaling, it is indexed by column.
type assignment struct {
	scaling
	owner    []int // the row that is matched to it, or none
	distance []int
	previous []int // the column before it on the path, or none
	settled  []bool
}

// equilibrate returns the scaling of a, and the row that is matched to each column. A row
// that cannot be matched, which makes the matrix singular, only has its elements brought below 1.
func (w *workspace[T]) equilibrate(a matrix[T]) (_ scaling, matched []int) {
	const sweeps = 4 // of balancing, after which more seldom change a pivot
	n := a.rows
	s := assignment{
		scaling: scaling{rows: newVector[int](w, n), cols: newVector[int](w, n)},
		owner:   newVector[int](w, n), distance: newVector[int](w, n), previous: newVector[int](w, n), settled: newVector[bool](w, n),
	}
	// Columns first undoes a scaling of the columns, and rows first one of the rows.
	// The better leaves the larger elements.
	if rows, cols := s.distance, s.previous; a.normalizeLines(rows, cols) > a.transposed().normalizeLines(s.cols, s.rows) {
		copy(s.rows, rows)
		copy(s.cols, cols)
	}
	for j := range s.owner {
		s.owner[j] = none
	}
	for start := 0; start < n && !w.Cancelled(); start++ {
		if end := a.cheapestPath(&s, start); end != none {
			s.augment(start, end)
		}
	}
	for range sweeps {
		if !a.balanceMatches(&s) {
			break
		}
	}
	return s.scaling, s.owner
}

// normalizeLines sets the shifts that bring the largest of each row near 1, and then that of
// each column. It returns their sum.
func (m matrix[T]) normalizeLines(rows, cols shifts) (sum int) {
	for i := range rows {
		rows[i] = -spanOf(m.part(i, 0, 1, m.cols), nil).high
		sum += rows[i]
	}
	for j := range cols {
		cols[j] = -spanOf(m.part(0, j, m.rows, 1), rows).high
		sum += cols[j]
	}
	return sum
}

// cheapestPath returns the nearest unmatched column to a row, or none.
func (m matrix[T]) cheapestPath(s *assignment, row int) int {
	for j := range s.distance {
		s.distance[j], s.settled[j] = unreached, false
	}
	for from, base := none, 0; ; {
		nearest, least := none, unreached
		for j, v := range m.row(row) {
			if s.settled[j] {
				continue
			}
			if d := base - exponent(v) - s.at(row, j); v != 0 && d < s.distance[j] {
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

// balanceMatches shifts each matched row against its column, which keeps the element that they
// share, until the largest others in the two are alike. It reports whether anything moved.
func (m matrix[T]) balanceMatches(s *assignment) (moved bool) {
	const negligible = -16 // the exponent of an element that is too small to become a pivot
	for j, i := range s.owner {
		if i == none {
			continue
		}
		inRow, inCol := negligible, negligible
		for k := range m.rows {
			if v := *m.at(i, k); v != 0 && k != j {
				inRow = max(inRow, exponent(v)+s.at(i, k))
			}
			if v := *m.at(k, j); v != 0 && k != i {
				inCol = max(inCol, exponent(v)+s.at(k, j))
			}
		}
		shift := (inCol - inRow) / 2
		s.rows[i] += shift
		s.cols[j] -= shift
		moved = moved || shift != 0
	}
	return moved
}
