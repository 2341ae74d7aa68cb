// Package compose makes a backend of a lane engine and, if there is one, a system BLAS.
package compose

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/gemm"
	"github.com/swell-go/swell/backend/internal/kernels/linalg"
	"github.com/swell-go/swell/backend/internal/kernels/loop"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/backend/internal/kernels/signal"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// Parts is what a backend is made of.
type Parts struct {
	Name, About string
	Engine      lane.Engine
	System      *gemm.System
	Tuning      *tuning.Params
	Err         error // if set, it compiles nothing
}

// Backend is the one implementation of backend.Backend.
type Backend struct {
	work.Seal
	parts Parts
}

// New returns the backend of the parts.
func New(p Parts) *Backend { return &Backend{work.NewSeal(p.newCompiler, p.Tuning), p} }

// PartsOf undoes New.
func PartsOf(b work.Sealed) Parts { return b.(*Backend).parts }

// Name returns the backend's name.
func (b *Backend) Name() string { return b.parts.Name }

func (b *Backend) String() string { return b.parts.Name + " (" + b.parts.About + ")" }

func (p Parts) newCompiler() work.Compiler {
	loops := lane.Memoize(p.Engine)
	return func(s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
		return p.compile(loops, s, step)
	}
}

func (p Parts) compile(loops lane.Engine, s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
	if p.Err != nil {
		return nil, p.Err
	}
	if step.Call == nil {
		return loop.Compile(loops, &p.Tuning.Memory, s, step)
	}
	switch call := step.Call; call.Op {
	case graph.Gemm:
		return gemm.Compile(p.Engine, s, step, p.System)
	case graph.CumSum:
		return routine.CumSum(s, call), nil
	case graph.Concat:
		return routine.Concat(s, call), nil
	case graph.Scatter:
		return routine.Scatter(s, call), nil
	case graph.Fourier, graph.RealFourier, graph.Convolution:
		return signal.Compile(p.Engine, s, call)
	default:
		return linalg.Compile(p.Engine, s, call)
	}
}
