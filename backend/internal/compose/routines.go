package compose

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/gemm"
	"github.com/swell-go/swell/backend/internal/kernels/linalg"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/backend/internal/kernels/signal"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// kernel compiles a step that calls one routine.
type kernel func(Parts, *schedule.Schedule, *schedule.Step) (work.Routine, error)

// routines has the kernel of each operation of kind graph.Routine.
var routines = [graph.NumOps]kernel{
	graph.Gemm: func(p Parts, s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
		return gemm.Compile(p.Engine, s, step, p.System)
	},

	graph.CumSum:  inGo(routine.CumSum),
	graph.Concat:  inGo(routine.Concat),
	graph.Scatter: inGo(routine.Scatter),

	graph.Fourier:     onEngine(signal.Transform),
	graph.RealFourier: onEngine(signal.Transform),
	graph.Convolution: onEngine(signal.Convolution),

	graph.Det:       onEngine(linalg.Compile),
	graph.Cofactors: onEngine(linalg.Compile),
	graph.Cholesky:  onEngine(linalg.Compile),
	graph.Gesv:      onEngine(linalg.Compile),
	graph.Gelsd:     onEngine(linalg.Compile),
	graph.Getrf:     onEngine(linalg.Compile),
	graph.Geqrf:     onEngine(linalg.Compile),
	graph.Gesvd:     onEngine(linalg.Compile),
	graph.Syev:      onEngine(linalg.Compile),
	graph.Geev:      onEngine(linalg.Compile),
}

// inGo adapts a routine that is plain Go, and so the same on every backend.
func inGo(compile func(*schedule.Schedule, *schedule.Call) work.Routine) kernel {
	return func(_ Parts, s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
		return compile(s, step.Call), nil
	}
}

// onEngine adapts a routine whose arithmetic is in lane IR.
func onEngine(compile func(lane.Engine, *schedule.Schedule, *schedule.Call) (work.Routine, error)) kernel {
	return func(p Parts, s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
		return compile(p.Engine, s, step.Call)
	}
}
