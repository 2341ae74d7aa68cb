package routine

import (
	"sort"

	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// copyTile is the most elements that a task copies.
const copyTile = 1 << 14

// Concat returns the routine that copies each argument into its part of the result.
func Concat(s *schedule.Schedule, call *schedule.Call) work.Routine {
	return Factory(func() work.Job { return &concat{schedule: s, call: call} })
}

type concat struct {
	schedule *schedule.Schedule
	call     *schedule.Call
	pieces   []piece
}

// piece is an argument that is not empty, cut into tiles.
type piece struct {
	src, dst         Operand
	rowAxis, colAxis int
	rows, cols       int // of a tile
	down, across     int // tiles
	firstTask        int
}

func (c *concat) Fit(env *work.Env, needs *work.Needs) {
	const nanosPerElement = 0.2
	result, tasks := OperandOf(c.schedule, env, c.call.Result), 0
	nanos := float64(result.Elements()) * nanosPerElement
	c.pieces = c.pieces[:0]
	for _, arg := range c.call.Args {
		p := piece{src: OperandOf(c.schedule, env, arg), dst: result, firstTask: tasks}
		p.dst.Shape = p.src.Shape
		result.Offset += p.src.Shape[c.call.Axis] * result.Strides[c.call.Axis]
		if p.src.Elements() == 0 {
			continue
		}
		p.colAxis = p.src.longAxisBefore(p.src.Rank, -1)
		p.rowAxis = p.src.longAxisBefore(max(p.colAxis, 0), -1)
		rows, cols := p.src.Extent(p.rowAxis), p.src.Extent(p.colAxis)
		p.cols = min(cols, copyTile/min(rows, mem.Line))
		p.rows = copyTile / p.cols
		p.down, p.across = CeilDiv(rows, p.rows), CeilDiv(cols, p.cols)
		tasks += p.src.Elements() / (rows * cols) * p.down * p.across
		c.pieces = append(c.pieces, p)
	}
	needs.Phases = append(needs.Phases, work.Phase{Task: c, Count: tasks, Nanos: nanos})
}

func (c *concat) Do(task int, w *work.Worker) {
	p := &c.pieces[sort.Search(len(c.pieces), func(i int) bool { return c.pieces[i].firstTask > task })-1]
	task -= p.firstTask
	number, row, col := task/p.across/p.down, task/p.across%p.down*p.rows, task%p.across*p.cols
	mem.Copy(p.dst.Matrix(w, number, p.rowAxis, p.colAxis, row, col), p.src.Matrix(w, number, p.rowAxis, p.colAxis, row, col),
		min(p.rows, p.src.Extent(p.rowAxis)-row), min(p.cols, p.src.Extent(p.colAxis)-col), p.src.Size)
}
