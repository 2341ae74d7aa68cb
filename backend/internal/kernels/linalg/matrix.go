package linalg

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// matrix is a block of T and its size. Unless it is transposed, its rows have no gaps.
type matrix[T dtype.Float] struct {
	mem.Block
	rows, cols int
}

func (m matrix[T]) at(row, col int) *T { return mem.At[T](m.From(row, col).Addr) }

func (m matrix[T]) row(i int) []T { return mem.Slice[T](m.From(i, 0).Addr, m.cols) }

func (m matrix[T]) transposed() matrix[T] { return matrix[T]{m.Transposed(), m.cols, m.rows} }

// part returns rows by cols of m, from a row and a column on.
func (m matrix[T]) part(row, col, rows, cols int) matrix[T] {
	if rows == 0 || cols == 0 {
		row, col = 0, 0 // so as not to point outside m
	}
	return matrix[T]{m.From(row, col), rows, cols}
}

// quarters cuts m before a row and the same column.
func (m matrix[T]) quarters(k int) (topLeft, topRight, bottomLeft, bottomRight matrix[T]) {
	return m.part(0, 0, k, k), m.part(0, k, k, m.cols-k), m.part(k, 0, m.rows-k, k), m.part(k, k, m.rows-k, m.cols-k)
}

// exchange exchanges two rows, given room for one.
func (m matrix[T]) exchange(i, j int, spare []T) {
	copy(spare, m.row(i))
	copy(m.row(i), m.row(j))
	copy(m.row(j), spare)
}

// sizeBits returns an integer that sorts as |v| does, with NaN greatest. sizeOf turns it back into |v|.
func sizeBits[T dtype.Float](v T) uint64 { return math.Float64bits(float64(v)) << 1 }
func sizeOf(bits uint64) float64         { return math.Float64frombits(bits >> 1) }

func largestBits[T dtype.Float](row []T) (bits uint64) {
	for _, v := range row {
		bits = max(bits, sizeBits(v))
	}
	return bits
}

func allFinite[T dtype.Float](row []T) bool { return largestBits(row) < sizeBits(math.Inf(1)) }

// rowSizes returns the least and the greatest of the largest magnitudes of the rows. The
// greatest is NaN or +Inf if any element is.
func (m matrix[T]) rowSizes() (least, greatest float64) {
	low, high := uint64(math.MaxUint64), uint64(0)
	for i := range m.rows {
		bits := largestBits(m.row(i))
		low, high = min(low, bits), max(high, bits)
	}
	return sizeOf(low), sizeOf(high)
}

// extremes returns the smallest magnitude other than zero, if there is one, and the largest.
func (m matrix[T]) extremes() (smallest, largest float64) {
	low, high := uint64(math.MaxUint64), uint64(0)
	for i := range m.rows {
		for _, v := range m.row(i) {
			low, high = min(low, sizeBits(v)-1), max(high, sizeBits(v)) // a zero wraps to the top
		}
	}
	return sizeOf(low + 1), sizeOf(high)
}

// workspace is the kernels and the private memory that a worker has for one matrix.
type workspace[T dtype.Float] struct {
	*work.Worker
	*kernels
	free int // the offset of the private memory that is not yet in use
}

// matrixBytes pads each row by a cache line, so that the rows do not fall in the same cache sets.
func matrixBytes(rows, cols, size int) int { return rows * (mem.Align(cols*size) + mem.Line) }

func (w *workspace[T]) newMatrix(rows, cols int) matrix[T] {
	size := dtype.Of[T]().Size()
	m := matrix[T]{mem.Block{Addr: w.Private.Add(w.free), RowStride: matrixBytes(1, cols, size), ColStride: size}, rows, cols}
	w.free += matrixBytes(rows, cols, size)
	return m
}

// maxVectors is the most calls of newVector for one matrix, and vectorBytes the room for each.
const maxVectors = 14

func vectorBytes(n int) int { return mem.Align(8 * n) }

// newVector returns room for n elements, with any values in it.
func newVector[E dtype.Float | int | bool, T dtype.Float](w *workspace[T], n int) []E {
	w.free += vectorBytes(n)
	return mem.Slice[E](w.Private.Add(w.free-vectorBytes(n)), n)
}

func (w *workspace[T]) copy(dst, src matrix[T]) {
	w.updater.Copy(w.Worker, dst.Block, src.Block, src.rows, src.cols)
}

func (w *workspace[T]) clone(src matrix[T]) matrix[T] {
	m := w.newMatrix(src.rows, src.cols)
	w.copy(m, src)
	return m
}

// subtract does c -= a b.
func (w *workspace[T]) subtract(c, a, b matrix[T]) {
	w.updater.Subtract(w.Worker, c.Block, a.Block, b.Block, c.rows, c.cols, a.cols)
}

// leaf is the size at which the recursions turn to plain loops.
const leaf = tuning.FactorLeaf

// half returns where to cut n, which is above leaf: near the middle, on a whole leaf.
func half(n int) int { return max(leaf, n/2/leaf*leaf) }
