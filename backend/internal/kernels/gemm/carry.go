package gemm

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// This file keeps the rounding error of a GEMM from growing with k.
//
// Each block along k is added to the result, so a long k would make a long chain of
// additions. Instead, after every tuning.GEMMCarryEvery blocks the result is carried into a
// separate total by compensated summation, and keeps only what the total rounded away.
// That costs a few instructions for hundreds of multiply-adds, and nothing for a short k.

// twoSum returns the program for Knuth's TwoSum: operand 0 becomes the rounded sum of
// operands 0 and 1, and operand 1 the rounding error, or 0 if the sum is not finite.
func twoSum(t lane.Type) *lane.Program {
	return lower.Fixed(t, 2, func(b *lane.Builder, load func(int) lane.Value) {
		x, y := load(0), load(1)
		sum := b.Op(lane.Add, x, y)
		ofY := b.Op(lane.Sub, sum, x)
		lost := b.Op(lane.Add, b.Op(lane.Sub, x, b.Op(lane.Sub, sum, ofY)), b.Op(lane.Sub, y, ofY))
		isFinite := b.Compare(lane.Less, b.Abs(lost), b.Like(x, math.Inf(1)))
		b.OpImm(lane.Store, 0, sum)
		b.OpImm(lane.Store, 1, b.Select(isFinite, lost, b.Like(x, 0)))
	})
}

// needsTotals reports whether k is long enough for a carry.
func (j *job) needsTotals() bool { return j.k > tuning.GEMMCarryEvery*j.depth }

// carry follows each block along k of a strip, whose sums are in c and which starts at
// the given row of its task. After the last block, c has the whole sums.
func (j *job) carry(w *work.Worker, strip *box, c mem.Block, row int) {
	end, period := strip.kStart+strip.depth, tuning.GEMMCarryEvery*j.depth
	if end < j.k && end%period != 0 {
		return
	}
	sum, lost := j.private(w, j.totalsAt).From(row, 0), c
	switch end {
	case period:
		clear(mem.Slice[byte](sum.Addr, strip.rows*sum.RowStride))
	case j.k:
		sum, lost = lost, sum
	}
	run(&j.twoSum, w.Private.Addr, sum, lost, strip.rows, strip.cols)
}
