// Package compose makes a backend of a lane engine and, if there is one, a system BLAS.
package compose

import (
	"fmt"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/backend/internal/kernels/gemm"
	"github.com/swell-go/swell/backend/internal/kernels/loop"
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
	if compile := routines[step.Call.Op]; compile != nil {
		return compile(p, s, step)
	}
	return nil, fmt.Errorf("there is no kernel for %v", step.Call.Op)
}

// Lowers reports whether the backend has code for a routine, or for an operation in a loop.
func (*Backend) Lowers(op graph.Op) bool { return routines[op] != nil || lower.Knows(op) }
