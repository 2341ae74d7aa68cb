// Package work is the contract between a backend, which turns a step into tasks,
// and the executor, which finds memory and threads for them.
package work

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
)

// Compiler is the inside of a backend. It serves the steps of one schedule, in turn.
type Compiler func(*schedule.Schedule, *schedule.Step) (Routine, error)

// Routine is a compiled step. It is immutable, and serves any sizes.
type Routine interface {
	NewJob() Job
}

// Job is a routine fitted to sizes. It belongs to one Run at a time, and is kept
// for later ones.
type Job interface {
	// Fit cuts the work into tasks for the sizes and layouts of env, and adds
	// them to the needs. The cut never depends on the number of threads, which
	// is why results do not. Once warm, it does not allocate.
	Fit(env *Env, needs *Needs)
}

// Env is the arrays of a Run.
type Env struct {
	Sizes   []int             // by symbol
	Layouts []schedule.Layout // by array
	Shared  mem.Arena
	Tuning  *tuning.Params // the backend's

	// Buffers has the start of each, but not yet during Fit. They are plain numbers so
	// that they can stay for the next Run, and yet keep none of the user's memory alive.
	Buffers []uintptr
	// Placement changes whenever any memory may have moved.
	Placement uint64

	// Failure is that of a routine. It ends the Run after the phase that it is in.
	Failure atomic.Pointer[Failure]
}

// Needs is what jobs ask of the executor.
type Needs struct {
	Phases  []Phase // each ends before the next starts, unless that is Beside it
	Shared  int     // bytes of Env.Shared
	Private int     // bytes of Worker.Private
	Own     float64 // bytes that the jobs allocate for themselves once they run
}

// MaxBytes is more memory than Go's allocator would even try to find.
const MaxBytes = min(math.MaxInt/4, 1<<46)

// Share reserves bytes of Env.Shared, and returns their offset. The total stops
// growing at MaxBytes.
func (n *Needs) Share(bytes int) int {
	offset := n.Shared
	n.Shared = min(n.Shared+mem.Align(bytes), MaxBytes)
	return offset
}

// Phase is tasks that may run in any order, and at the same time.
type Phase struct {
	Task  Task
	Count int
	Nanos float64 // an estimate of the time of all on one core

	// Set by the executor.
	Step   int
	Beside bool // it may run at the same time as the phase before it
	Turn   int  // its place among the phases of its step
}

// Task does the i-th part of a phase. A long one returns early if the worker is
// cancelled.
type Task interface {
	Do(i int, w *Worker)
}

// Worker is one thread's part in a Run.
type Worker struct {
	*Env
	Context context.Context
	Private mem.Arena
}

// Cancelled reports whether the Run is to stop.
func (w *Worker) Cancelled() bool { return w.Context.Err() != nil }

// Failure is why a routine has no result for one matrix of its batch.
type Failure struct {
	Call   *schedule.Call
	Matrix int
	Cause  error
}

// The causes of a Failure.
var (
	ErrSingular            = errors.New("the matrix is singular")
	ErrNotPositiveDefinite = errors.New("the matrix is not positive definite")
	ErrNotFinite           = errors.New("the matrix holds a NaN or an infinity")
	ErrNoConvergence       = errors.New("the iteration did not converge")
)

// Fail records a failure. Of several, the same one is kept whatever their order.
func (w *Worker) Fail(call *schedule.Call, matrix int, cause error) {
	for {
		old := w.Failure.Load()
		if old != nil && cmp.Or(slices.Max(old.Call.Results)-slices.Max(call.Results), old.Matrix-matrix) < 0 || w.Failure.CompareAndSwap(old, &Failure{call, matrix, cause}) {
			return
		}
	}
}

// Region names memory: a buffer by its index, or one of the two arenas.
type Region int

// The arenas.
const (
	Shared Region = -1 - iota
	Private
)

// At returns the start of a region.
func (w *Worker) At(r Region) mem.Addr {
	switch {
	case r >= 0:
		return mem.FromBits(w.Buffers[r])
	case r == Shared:
		return w.Shared.Addr
	}
	return w.Private.Addr
}

// Seal is embedded in a public backend. Through it the executor reaches a
// compiler that users cannot.
type Seal struct {
	newCompiler func() Compiler
	tuning      *tuning.Params
}

// Sealed is implemented only by embedding a Seal.
type Sealed interface{ seal() Seal }

func (s Seal) seal() Seal { return s }

// NewSeal returns a seal over the function that makes a backend's compilers, and its tuning.
func NewSeal(newCompiler func() Compiler, params *tuning.Params) Seal {
	return Seal{newCompiler, params}
}

// Open returns a new compiler of a backend.
func Open(s Sealed) Compiler { return s.seal().newCompiler() }

// TuningOf returns the tuning of a backend.
func TuningOf(s Sealed) *tuning.Params { return s.seal().tuning }
