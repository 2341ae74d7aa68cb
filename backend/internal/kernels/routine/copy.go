package routine

import (
	"sort"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// Concat returns the routine that copies each argument into its part of the result.
func Concat(s *schedule.Schedule, call *schedule.Call) work.Routine {
	return Factory(func() work.Job { return &concat{schedule: s, call: call} })
}

type concat struct {
	schedule *schedule.Schedule
	call     *schedule.Call
	copier
}

func (c *concat) Fit(env *work.Env, needs *work.Needs) {
	result := OperandOf(c.schedule, env, c.call.Results[0])
	c.reset(env.Tuning)
	for _, arg := range c.call.Args {
		src := OperandOf(c.schedule, env, arg)
		c.add(result, src)
		result.Offset += src.Shape[c.call.Axes.First()] * result.Strides[c.call.Axes.First()]
	}
	needs.Phases = append(needs.Phases, c.phase())
}

// Scatter returns the routine that clears its result, and then copies its argument
// to a view of it.
func Scatter(s *schedule.Schedule, call *schedule.Call) work.Routine {
	return Factory(func() work.Job { return &scatter{schedule: s, call: call, zero: mem.Of(make([]float64, 1))} })
}

type scatter struct {
	schedule    *schedule.Schedule
	call        *schedule.Call
	zero        mem.Addr
	clear, copy copier
}

func (s *scatter) Fit(env *work.Env, needs *work.Needs) {
	result, src := OperandOf(s.schedule, env, s.call.Results[0]), OperandOf(s.schedule, env, s.call.Args[0])
	s.clear.reset(env.Tuning)
	s.clear.add(result, Operand{Layout: schedule.Layout{Rank: result.Rank, Shape: result.Shape}, Size: result.Size, Base: s.zero})
	view := schedule.Array{Op: graph.Strided, Shape: s.schedule.Arrays[s.call.Args[0]].Shape, Map: s.call.Map}
	result.Layout, _ = view.View(&result.Layout, env.Sizes)
	s.copy.reset(env.Tuning)
	s.copy.add(result, src)
	needs.Phases = append(needs.Phases, s.clear.phase(), s.copy.phase())
}

// copier is the task that copies some arrays, a tile at a time.
type copier struct {
	tuning   *tuning.Params
	pieces   []piece
	tasks    int
	elements float64
}

// piece is an array that is not empty, cut into tiles.
type piece struct {
	src, dst         Operand
	rowAxis, colAxis int
	rows, cols       int // of a tile
	down, across     int // tiles
	firstTask        int
}

func (c *copier) reset(params *tuning.Params) { *c = copier{tuning: params, pieces: c.pieces[:0]} }

// add has src copied to where dst starts.
func (c *copier) add(dst, src Operand) {
	if src.Elements() == 0 {
		return
	}
	p := piece{src: src, dst: dst, firstTask: c.tasks}
	p.dst.Shape = src.Shape
	p.colAxis = src.longAxisBefore(src.Rank, -1)
	p.rowAxis = src.longAxisBefore(max(p.colAxis, 0), -1)
	rows, cols := src.Extent(p.rowAxis), src.Extent(p.colAxis)
	tile := c.tuning.Routines.CopyTile
	p.cols = min(cols, tile/min(rows, mem.Line))
	p.rows = tile / p.cols
	p.down, p.across = CeilDiv(rows, p.rows), CeilDiv(cols, p.cols)
	c.pieces = append(c.pieces, p)
	c.tasks, c.elements = c.tasks+src.Elements()/(rows*cols)*p.down*p.across, c.elements+float64(src.Elements())
}

func (c *copier) phase() work.Phase {
	return work.Phase{Task: c, Count: c.tasks, Nanos: c.elements * c.tuning.Nanos.Copy}
}

func (c *copier) Do(task int, w *work.Worker) {
	p := &c.pieces[sort.Search(len(c.pieces), func(i int) bool { return c.pieces[i].firstTask > task })-1]
	task -= p.firstTask
	number, row, col := task/p.across/p.down, task/p.across%p.down*p.rows, task%p.across*p.cols
	mem.Copy(p.dst.Matrix(w, number, p.rowAxis, p.colAxis, row, col), p.src.Matrix(w, number, p.rowAxis, p.colAxis, row, col),
		min(p.rows, p.src.Extent(p.rowAxis)-row), min(p.cols, p.src.Extent(p.colAxis)-col), p.src.Size)
}
