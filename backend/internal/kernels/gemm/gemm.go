package gemm

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/backend/internal/kernels/loop"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// compiled is the kernels of a GEMM and of its epilogue.
type compiled struct {
	*lane.MicroKernels
	engine    lane.Engine
	schedule  *schedule.Schedule
	call      *schedule.Call
	size      int // of an element
	copy, dot lane.Kernel
	twoSum    lane.Kernel
	epilogue  *loop.Epilogue
	system    *System

	constants [2]constant // A and B, if they were packed beforehand
}

// Compile returns the routine of a step whose call is a Gemm. If system is not nil,
// the products that it takes go to it.
func Compile(engine lane.Engine, s *schedule.Schedule, step *schedule.Step, system *System) (work.Routine, error) {
	c := &compiled{engine: engine, schedule: s, call: step.Call, size: step.Call.Type.Size(), system: system}
	t, err := lane.FloatType(step.Call.Type)
	if err != nil {
		return nil, err
	}
	if c.MicroKernels, err = engine.MicroKernels(t); err != nil {
		return nil, err
	}
	if c.copy, err = engine.Compile(lower.Copy(t)); err != nil {
		return nil, err
	}
	if c.dot, err = engine.Compile(lower.Dot(t)); err != nil {
		return nil, err
	}
	if c.twoSum, err = engine.Compile(twoSum(t)); err != nil {
		return nil, err
	}
	if len(step.Loops) > 0 {
		if c.epilogue, err = loop.CompileEpilogue(engine, s, step); err != nil {
			return nil, err
		}
	}
	c.packConstants()
	return c, nil
}

// frameSize is enough for any kernel that a GEMM calls.
func (c *compiled) frameSize() int {
	return mem.Align(max(lane.GEMMFrameSize, lane.MoverFrameSize, c.copy.FrameSize, c.dot.FrameSize, c.twoSum.FrameSize))
}

// panelWidth is the columns of the widest tile.
func (c *compiled) panelWidth() int { return len(c.Kernels) * c.Lanes }

// job is a GEMM fitted to the sizes of a Run.
type job struct {
	*compiled
	tuning         *tuning.GEMM
	fittedEpilogue *loop.Epilogue

	a, b, c     routine.Operand
	m, n, k     int
	batches     int
	accumulates int  // 1 for C += A B, and 0 for C = A B
	isLocal     bool // only the epilogue reads C, so it is never stored whole

	blocking
	systemJob
}

func (c *compiled) NewJob() work.Job {
	j := &job{compiled: c, isLocal: c.schedule.BufferOf(c.call.Results[0]).Class == schedule.Local}
	if c.epilogue != nil {
		j.fittedEpilogue = new(*c.epilogue)
	}
	return j
}

func (j *job) Fit(env *work.Env, needs *work.Needs) {
	j.tuning = &env.Tuning.GEMM
	j.a, j.b = routine.OperandOf(j.schedule, env, j.call.Args[0]), routine.OperandOf(j.schedule, env, j.call.Args[1])
	j.c = routine.OperandOf(j.schedule, env, j.call.Results[0])
	if j.c.Elements() == 0 {
		return
	}
	j.m, j.n, j.k = j.c.Shape[j.c.Rank-2], j.c.Shape[j.c.Rank-1], j.a.Shape[j.a.Rank-1]
	j.batches = j.c.Elements() / (j.m * j.n)
	if !j.fitSystem(env, needs) {
		j.fitBlocks(env, needs)
	}
}

// matrix returns an operand's matrix in the batch, from a row and a column on.
func matrix(w *work.Worker, o *routine.Operand, batch, row, col int) mem.Block {
	return o.Matrix(w, batch, o.Rank-2, o.Rank-1, row, col)
}

// rowsContiguous and colsContiguous report whether a matrix has unit stride along its rows, or down its columns.
func rowsContiguous(o *routine.Operand) bool {
	return o.Strides[o.Rank-1] == 1 || o.Shape[o.Rank-1] == 1
}
func colsContiguous(o *routine.Operand) bool {
	return o.Strides[o.Rank-2] == 1 || o.Shape[o.Rank-2] == 1
}
