package linalg

import "math"

// This file scales the rows and columns of a square matrix so that no element reaches 1,
// and some permutation puts elements of at least a half on the diagonal (Olschowka and
// Neumaier's Hungarian scaling). Partial pivoting then chooses well, however the rows and
// columns were scaled before. Dividing by the largest of each row and then of each column
// is only the first step: it can leave a sparse matrix as badly scaled as it was.
//
// It is an assignment problem. The cost of an element is how many bits it lies below 1,
// the shifts are the dual variables, and each row is matched to a column along the
// cheapest augmenting path, which Dijkstra's algorithm finds.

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

// equilibrate returns the scaling of a. A row that cannot be matched, which makes the
// matrix singular, only has its elements brought below 1.
func (w *workspace[T]) equilibrate(a matrix[T]) scaling {
	n := a.rows
	s := assignment{
		scaling: scaling{rows: newVector[int](w, n), cols: newVector[int](w, n)},
		owner:   newVector[int](w, n), distance: newVector[int](w, n), previous: newVector[int](w, n), settled: newVector[bool](w, n),
	}
	for i := range n {
		s.rows[i] = -exponent(a.part(i, 0, 1, n).largest())
	}
	for j := range n {
		s.cols[j], s.owner[j] = -spanOf(a.part(0, j, n, 1), s.rows).high, none
	}
	for start := 0; start < n && !w.Cancelled(); start++ {
		if end := a.cheapestPath(&s, start); end != none {
			s.augment(start, end)
		}
	}
	return s.scaling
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
