package loop

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// This file is the slow path of reductions. When a stack is done, each of its watched results is
// tested for overflow and underflow. Those that fail are recomputed by a second kernel, which scales.

// interval is a range of the results of a stack.
type interval struct{ first, count int }

func (t *tile) isSlow() bool { return t.redo.count > 0 }

func (n *nest) passFor(t *tile) *pass {
	if t.isSlow() {
		return n.slow
	}
	return &n.pass
}

func compileSlowPass(engine lane.Engine, s *schedule.Schedule, loop *schedule.Loop) (*pass, error) {
	p, err := lower.SlowPass(s, loop)
	if err != nil {
		return nil, err
	}
	slow, err := compilePass(engine, p)
	return &slow, err
}

// checkRange runs the slow pass for the results of a finished stack that are out of range. It
// redoes only those and not the whole stack, because false alarms can be common: an exact zero
// looks like an underflow, and a table of distances has one in each row.
func (n *nest) checkRange(w *work.Worker, t *tile, stack int) {
	if n.slow == nil {
		return
	}
	n.locate(t, stack, 0)
	gap, width := 1, n.width(t)
	if n.down {
		gap = n.tuning.Loop.SlowPassGap
	}
	for first := n.nextOutOfRange(w, t, 0, width); first < width && !w.Cancelled(); {
		end := first + 1
		for {
			limit := min(end+gap, width)
			next := n.nextOutOfRange(w, t, end, limit)
			if next == limit {
				break
			}
			end = next + 1
		}
		again := tile{block: t.block, outerBlock: t.outerBlock, redo: interval{first, end - first}}
		n.storeResults(w, &again, n.reduceStack(w, &again, stack))
		first = n.nextOutOfRange(w, t, end, width)
	}
}

// nextOutOfRange returns the first result of a stack, from one position up to another, that is
// out of range in any watched reduction. If there is none it returns the second position.
func (n *nest) nextOutOfRange(w *work.Worker, t *tile, from, to int) int {
	for i := range n.reductions {
		r := &n.reductions[i]
		if o := &n.Operands[r.operand]; o.Watched {
			results := n.results(w, t, r)
			for j := from; j < to; j++ {
				if isOutOfRange(r.t.Scalar().Load(results.From(0, j).Addr), o.Least) {
					to = j
				}
			}
		}
	}
	return to
}

func isOutOfRange(x, least float64) bool {
	return !(math.Abs(x) >= least && math.Abs(x) <= math.MaxFloat64)
}

// replaceOverflowed replaces each sum that is not finite with that of its scaled terms, scaled back.
func replaceOverflowed(t lane.Type, sums, scaled mem.Block, count int) {
	for j := range count {
		if at := sums.From(0, j).Addr; isOutOfRange(t.Scalar().Load(at), 0) {
			t.Scalar().Store(at, t.Scalar().Load(scaled.From(0, j).Addr)*(1<<graph.SumHeadroom))
		}
	}
}
