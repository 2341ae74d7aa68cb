package gemm

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// Updater does the update C -= A B on one thread, for the factorizations.
type Updater struct {
	plain, negating compiled
}

// NewUpdater returns an updater for a type.
func NewUpdater(engine lane.Engine, t lane.Type) (u *Updater, err error) {
	u = &Updater{plain: compiled{engine: engine, size: t.Size()}}
	if u.plain.MicroKernels, err = engine.MicroKernels(t); err != nil {
		return nil, err
	}
	if u.plain.copy, err = engine.Compile(lower.Copy(t)); err != nil {
		return nil, err
	}
	if u.plain.twoSum, err = engine.Compile(twoSum(t)); err != nil {
		return nil, err
	}
	u.negating = u.plain
	u.negating.copy, err = engine.Compile(lower.Negate(t))
	return u, err
}

// Private returns the bytes at the start of a worker's private memory that the
// updater uses, for matrices of up to so many rows and columns.
func (u *Updater) Private(params *tuning.GEMM, side int) int {
	depth, panel, size := min(side, tuning.GEMMDepth), u.plain.panelWidth(), u.plain.size
	block := min(max(params.BlockBytes, depth*panel*size), depth*(side+panel)*size) // of b: at least one panel
	bytes := u.negating.frameSize() + mem.Align(params.StripRows*depth*size) + block
	if side > tuning.GEMMCarryEvery*tuning.GEMMDepth {
		bytes += block // for the totals
	}
	return bytes
}

// Copy copies a matrix, a block at a time.
func (u *Updater) Copy(w *work.Worker, dst, src mem.Block, rows, cols int) {
	side := w.Tuning.GEMM.CopySide
	for row := 0; row < rows; row += side {
		for col := 0; col < cols; col += side {
			u.plain.move(w.Private.Addr, dst.From(row, col), src.From(row, col), min(side, rows-row), min(side, cols-col))
		}
	}
}

// Subtract does c -= a b, where a is m by k and b is k by n. The rows of b and c
// have no gaps. It gets the sign by packing b negated.
func (u *Updater) Subtract(w *work.Worker, c, a, b mem.Block, m, n, k int) {
	if m == 0 || n == 0 || k == 0 {
		return
	}
	size := u.plain.size
	operand := func(x mem.Block, rows, cols int) (o routine.Operand) {
		o.Base, o.Size, o.Rank = x.Addr, size, 2
		o.Shape[0], o.Shape[1], o.Strides[0], o.Strides[1] = rows, cols, x.RowStride/size, x.ColStride/size
		return o
	}
	j := job{compiled: &u.negating, tuning: &w.Tuning.GEMM, a: operand(a, m, k), b: operand(b, k, n), c: operand(c, m, n), m: m, n: n, k: k, accumulates: 1}
	j.depth, j.height, j.down = evenSplit(k, tuning.GEMMDepth, 1), m, 1
	j.width = evenSplit(n, j.tuning.BlockBytes/size/j.depth, j.panelWidth())
	j.across, j.packA, j.packB = routine.CeilDiv(n, j.width), !rowsContiguous(&j.a), true
	j.stripAt = j.frameSize()
	j.panelsAt = j.stripAt + mem.Align(j.tuning.StripRows*j.depth*size)
	if j.needsTotals() { // blocks of the result are then no larger than those of b
		j.height, j.down, j.totalsAt = j.depth, routine.CeilDiv(m, j.depth), j.panelsAt+j.depth*j.width*size
	}
	for task := range j.down * j.across {
		j.Do(task, w)
	}
}
