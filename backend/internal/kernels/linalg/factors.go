package linalg

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// factors is where the results for one matrix of the batch go. They are numbered as the
// operation's are, and writing one that is not wanted does nothing.
type factors[T dtype.Float] struct {
	job    *job[T]
	worker *work.Worker
	number int // of the matrix
}

// matrix returns a result. A vector is a row, and one that is not wanted is empty.
func (f factors[T]) matrix(part int) matrix[T] {
	if o := &f.job.results[part]; o.IsWanted() {
		return f.job.matrixOf(f.worker, o, f.number)
	}
	return matrix[T]{}
}

func (f factors[T]) put(part int, element func(i, j int) float64) {
	m := f.matrix(part)
	for i := range m.rows {
		for j := range m.cols {
			*m.at(i, j) = T(element(i, j))
		}
	}
}

func (f factors[T]) putShifted(part int, values []float64, shift int) {
	f.put(part, func(_, j int) float64 { return shifted(values[j], shift) })
}

// putIndices writes a result that is a vector of dtype.Int.
func (f factors[T]) putIndices(part int, indices []int) {
	row := f.matrix(part)
	for j := range row.cols {
		*mem.At[int](row.From(0, j).Addr) = indices[j]
	}
}
