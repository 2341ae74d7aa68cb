package routine

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// maxLines is the most lines in one task, whose running totals are in an array on the stack.
const maxLines = 256

// CumSum returns the routine of a running sum.
func CumSum(s *schedule.Schedule, call *schedule.Call) work.Routine {
	return elem.Pick[Factory](elem.Of(call.Type).Storage,
		func() work.Job { return &cumSum[float32]{schedule: s, call: call} },
		func() work.Job { return &cumSum[float64]{schedule: s, call: call} })
}

type cumSum[T dtype.Float] struct {
	schedule *schedule.Schedule
	call     *schedule.Call
	src, dst Operand
	across   int // the axis that a task's lines lie side by side along
	groups   int // of lines along it
}

func (c *cumSum[T]) Fit(env *work.Env, needs *work.Needs) {
	c.src, c.dst = OperandOf(c.schedule, env, c.call.Args[0]), OperandOf(c.schedule, env, c.call.Results[0])
	if c.src.Elements() == 0 {
		return
	}
	c.across = c.src.longAxisBefore(c.src.Rank, c.call.Axes.First())
	lines := c.src.Extent(c.across)
	c.groups = CeilDiv(lines, maxLines)
	matrices := c.src.Elements() / lines / c.src.Shape[c.call.Axes.First()]
	needs.Phases = append(needs.Phases, work.Phase{Task: c, Count: matrices * c.groups, Nanos: float64(c.src.Elements()) * env.Tuning.Nanos.Scan})
}

func (c *cumSum[T]) Do(task int, w *work.Worker) {
	number, first := task/c.groups, task%c.groups*maxLines
	src, dst := c.src.Matrix(w, number, c.across, c.call.Axes.First(), first, 0), c.dst.Matrix(w, number, c.across, c.call.Axes.First(), first, 0)
	length, step := c.src.Shape[c.call.Axes.First()], w.Tuning.Routines.ScanStretch
	if c.across < c.call.Axes.First() && src.ColStride == c.src.Size {
		step = w.Tuning.Routines.ScanRun // each line is contiguous
	}
	var all [maxLines]compensatedSum
	totals := all[:min(maxLines, c.src.Extent(c.across)-first)]
	for start := 0; start < length && !w.Cancelled(); start += step {
		for i := range totals {
			from, to := src, dst
			from.Addr, to.Addr = src.Add(i*src.RowStride+start*src.ColStride), dst.Add(i*dst.RowStride+start*dst.ColStride)
			totals[i] = scan[T](to, from, min(step, length-start), totals[i])
		}
	}
}

// compensatedSum is a running sum, and the total rounding error of its additions.
type compensatedSum struct {
	sum, compensation float64
	isScaled          bool // both are scaled down, since the sum is out of range and may yet come back
}

// addScaled is the slow path of a float64 scan, for a sum that overflows. It adds x to a
// scaled-down sum, and returns the new state and the value to store.
func (t compensatedSum) addScaled(x float64) (compensatedSum, float64) {
	const headroom = 1 << graph.SumHeadroom
	if !t.isScaled {
		t.sum, t.compensation = t.sum/headroom, t.compensation/headroom
	}
	sum := t.sum + x/headroom
	if compensation := twoSumError(t.sum, x/headroom, sum); !math.IsNaN(compensation) {
		t.compensation += compensation
	}
	if math.Abs(sum) < math.MaxFloat64/headroom {
		t = compensatedSum{sum: sum * headroom, compensation: t.compensation * headroom}
		return t, t.sum + t.compensation
	}
	return compensatedSum{sum, t.compensation, true}, (sum + t.compensation) * headroom
}

// twoSumError is Knuth's TwoSum: it returns x + y - sum exactly, or NaN if sum is not finite.
func twoSumError(x, y, sum float64) float64 {
	part := sum - x
	return (x - (sum - part)) + (y - part)
}

func scan[T dtype.Float](dst, src mem.Block, n int, t compensatedSum) compensatedSum {
	for i := range n {
		x := float64(*mem.At[T](src.Add(i * src.ColStride)))
		sum := t.sum + x
		if dtype.Of[T]() == dtype.Float64 { // a float32 is summed in float64, and needs no compensation
			compensation := twoSumError(t.sum, x, sum)
			if t.isScaled || math.IsNaN(compensation) {
				t, *mem.At[float64](dst.Add(i * dst.ColStride)) = t.addScaled(x)
				continue
			}
			t.compensation += compensation
		}
		t.sum = sum
		*mem.At[T](dst.Add(i * dst.ColStride)) = T(sum + t.compensation)
	}
	return t
}
