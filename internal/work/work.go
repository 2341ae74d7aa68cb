// Package work is the contract between a backend, which turns a step into tasks,
// and the executor, which finds memory and threads for them.
//
// A step goes through four forms, each made less often than the next:
//
//   - a [Routine] is the compiled step, made once for a Program;
//   - a [Job] is its mutable state, made once for each concurrent Run;
//   - its [Phase]s are made whenever the sizes or the layouts change, by Job.Fit;
//   - a [Task] is called for each part of a phase in every Run, on some [Worker].
//
// Phases are fork-join: the parts of one run in parallel, and a barrier follows. A
// backend starts no goroutines for them. It states what it needs in [Needs].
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

// Compiler is a backend's entry point. It is called for each step of one schedule, in order.
type Compiler func(*schedule.Schedule, *schedule.Step) (Routine, error)

// Routine is a compiled step. It is immutable, and serves any sizes.
type Routine interface {
	NewJob() Job
}

// Job is a routine's state for particular sizes. It belongs to one Run at a time, and later
// Runs reuse it.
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

	// Buffers has the address of each buffer, and is not valid during Fit. As uintptrs they
	// can stay for the next Run without keeping the user's memory alive.
	Buffers []uintptr
	// Placement is a generation counter. It changes whenever any memory may have moved, which
	// tells a job that the addresses it has cached are stale.
	Placement uint64

	// Failure is set when a routine fails. The Run then stops after the current phase.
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

// Share reserves bytes of Env.Shared, and returns their offset. The total saturates at
// MaxBytes, so it cannot overflow.
func (n *Needs) Share(bytes int) int {
	offset := n.Shared
	n.Shared = min(n.Shared+mem.Align(bytes), MaxBytes)
	return offset
}

// Phase is a parallel loop: Task.Do for each i below Count, in any order and concurrently.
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

// Fail records a failure. Of several it keeps that of the earliest call and the first matrix,
// so the error does not depend on how the threads were scheduled.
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
