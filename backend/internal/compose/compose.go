// Package compose makes a backend of a lane engine and, if there is one, a system BLAS.
package compose

import (
	"github.com/swell-go/swell/backend/internal/gemm"
	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/backend/internal/loop"
	"github.com/swell-go/swell/backend/internal/routine"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// Parts is what a backend is made of.
type Parts struct {
	Name, About string
	Engine      lane.Engine
	System      *gemm.System
	Err         error // if set, it compiles nothing
}

// Backend is the one implementation of backend.Backend.
type Backend struct {
	work.Seal
	parts Parts
}

// New returns the backend of the parts.
func New(p Parts) *Backend { return &Backend{work.NewSeal(p.compile), p} }

// PartsOf undoes New.
func PartsOf(b work.Sealed) Parts { return b.(*Backend).parts }

// Name returns the backend's name.
func (b *Backend) Name() string { return b.parts.Name }

func (b *Backend) String() string { return b.parts.Name + " (" + b.parts.About + ")" }

var routines = [graph.NumOps]func(*schedule.Schedule, *schedule.Call) work.Routine{
	graph.CumSum: routine.CumSum,
	graph.Concat: routine.Concat,
}

func (p Parts) compile(s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
	switch {
	case p.Err != nil:
		return nil, p.Err
	case step.Call == nil:
		return loop.Compile(p.Engine, s, step)
	case step.Call.Op == graph.Gemm:
		return gemm.Compile(p.Engine, s, step, p.System)
	}
	return routines[step.Call.Op](s, step.Call), nil
}
