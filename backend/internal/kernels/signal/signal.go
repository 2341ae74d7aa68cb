package signal

import (
	"math"
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// Transform returns the routine of a Fourier or a RealFourier.
func Transform(engine lane.Engine, s *schedule.Schedule, call *schedule.Call) (work.Routine, error) {
	return compile(engine, s, call, func(j job) work.Job { return &fourier{job: j} })
}

// Convolution returns the routine of a Convolution.
func Convolution(engine lane.Engine, s *schedule.Schedule, call *schedule.Call) (work.Routine, error) {
	return compile(engine, s, call, func(j job) work.Job { return &convolution{job: j} })
}

func compile(engine lane.Engine, s *schedule.Schedule, call *schedule.Call, newJob func(job) work.Job) (work.Routine, error) {
	t, err := lane.FloatType(call.Type)
	if err != nil {
		return nil, err
	}
	k, err := kernelsFor(engine, t)
	return routine.Factory(func() work.Job { return newJob(job{kernels: k, schedule: s, call: call}) }), err
}

// job is what both kinds share.
type job struct {
	*kernels
	schedule  *schedule.Schedule
	call      *schedule.Call
	x, y, out routine.Operand // without a second argument, y is x; out is any of the results
	lines     int
}

func length(o *routine.Operand) int { return o.Shape[o.Rank-1] }

// describe reads the operands, and reports whether there is work.
func (j *job) describe(env *work.Env) bool {
	operand := func(array int) routine.Operand { return routine.OperandOf(j.schedule, env, array) }
	j.x, j.y, j.out = operand(j.call.Args[0]), operand(j.call.Args[len(j.call.Args)-1]), operand(slices.Max(j.call.Results))
	j.lines = j.out.Elements() / max(length(&j.out), 1)
	return j.lines > 0
}

// reserve asks for so many lines of a length in private memory, and for tables of
// about as many again.
func (j *job) reserve(needs *work.Needs, lines, n int) {
	bytes := float64(lines) * float64(j.lineBytes(n))
	needs.Private, needs.Own = max(needs.Private, j.frameSize+2*j.lineBytes(tuning.ShortFFTLines)+normsBytes+int(min(bytes, work.MaxBytes))), needs.Own+bytes
}

func (j *job) workspace(w *work.Worker) workspace {
	t := workspace{kernels: j.kernels, Worker: w, norms: w.Private.Add(j.frameSize), free: j.frameSize + normsBytes}
	t.sums = t.newComplexes(tuning.ShortFFTLines)
	return t
}

// line returns one of an operand's lines, from a position on, as a row.
func line(w *work.Worker, o *routine.Operand, number, from int) mem.Block {
	return o.Matrix(w, number, -1, o.Rank-1, 0, from)
}

// transformNanos estimates the time of one transform of length n.
func transformNanos(env *work.Env, n int) float64 {
	return env.Tuning.Nanos.Call + float64(n)*math.Log2(float64(n))*env.Tuning.Nanos.FFT
}
