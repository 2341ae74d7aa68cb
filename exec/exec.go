// Package exec compiles graphs and runs them.
//
//	prog, err := exec.Compile(y)                            // once
//	err = prog.Run(ctx, exec.In(x, data), exec.Out(y, out)) // as often as you like
//
// [Eval] does both in one call.
//
// # How it works
//
// Compile has package plan turn the graph into steps, and the backend generate code
// for each. That code serves any sizes, so the rest waits for Run, which
//
//  1. matches each binding to an input or an output,
//  2. infers the open sizes, and checks each array against the bounds of its slice,
//  3. looks for aliasing, and marks the inputs that an output would overwrite too early,
//  4. lays out scratch memory, and cuts each step into tasks, and
//  5. runs the tasks, copying in and out the few arrays that cannot be used in place.
//
// A Program caches the outcome of each stage. A Run with the bindings of the last one
// starts at stage 5, and one with the same shapes in other memory skips stages 2 and 4.
package exec

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/sysmem"
	"github.com/swell-go/swell/internal/work"
	"github.com/swell-go/swell/plan"
)

// Config holds the choices for compiling. Its zero value is the defaults.
type Config struct {
	// Backend runs the program. The default is backend.Default().
	Backend backend.Backend

	// Threads is the most goroutines that one Run uses, the caller's included.
	// The default is GOMAXPROCS. Results do not depend on it.
	Threads int

	// Relaxed lets a*b + c round once, also within a Sum, and a division become a
	// multiplication by the reciprocal. By default each operation rounds as IEEE 754 says.
	Relaxed bool

	// NoFusion runs each operation as a loop of its own. Element-wise results
	// have the same bits either way; it is for finding faults and for measuring.
	NoFusion bool

	// MaxMemory is the most bytes that one Run may need beyond the slices that
	// are bound to it. A Run that needs more is refused. The default is what
	// the machine, or the process's cgroup, has. On Linux a Run is also refused
	// if the process has too little left of that, or of its ulimit -v or -d.
	MaxMemory int64
}

// Program is a compiled graph. It is safe for concurrent use and needs no
// closing. It keeps the scratch memory of its largest Run for later ones.
type Program struct {
	config   Config
	plan     *plan.Plan
	schedule *schedule.Schedule
	routines []work.Routine
	ports    [2]map[*graph.Node]int // for inputs and for outputs, the buffer of each node

	// Runs reuse their state. The first state is never freed, so Runs that come one at
	// a time do not allocate. Concurrent Runs take theirs from the pool.
	taken atomic.Bool // guards first
	first run
	spare sync.Pool
}

var (
	errNotCompiled = errors.New("the Program is nil or zero: make one with Compile")
	errNoContext   = errors.New("the context is nil: pass context.Background()")
)

// Compile is [Config.Compile] with the defaults.
func Compile(outputs ...expr.Node) (*Program, error) { return Config{}.Compile(outputs...) }

// Compile plans the graph that computes the outputs and generates its code. It
// returns the first mistake in the graph, if there is one.
func (c Config) Compile(outputs ...expr.Node) (*Program, error) {
	if c.Threads < 0 || c.MaxMemory < 0 {
		return nil, fmt.Errorf("a Config cannot be negative: Threads is %d and MaxMemory is %d", c.Threads, c.MaxMemory)
	}
	if c.Backend == nil {
		c.Backend = backend.Default()
		p, err := c.Compile(outputs...)
		if err == nil || backend.Default().Name() == c.Backend.Name() {
			return p, err
		}
		c.Backend = backend.Default() // the JIT was refused executable memory, so the default has changed
	}
	if c.MaxMemory == 0 {
		c.MaxMemory = sysmem.Limit()
	}
	planned, err := plan.New(plan.Options{Relaxed: c.Relaxed, NoFusion: c.NoFusion}, outputs...)
	if err != nil {
		return nil, err
	}
	p := &Program{config: c, plan: planned, schedule: schedule.Reveal((*schedule.Handle)(planned))}
	compile := work.Open(c.Backend)
	for _, step := range p.schedule.Steps {
		routine, err := compile(p.schedule, step)
		if err != nil {
			return nil, fmt.Errorf("backend %s: %w", c.Backend.Name(), err)
		}
		p.routines = append(p.routines, routine)
	}
	p.indexPorts()
	p.first.init(p)
	return p, nil
}

// Plan returns the plan that the program runs.
func (p *Program) Plan() *plan.Plan {
	if p == nil {
		return nil
	}
	return p.plan
}

// Backend returns the backend that the program runs on.
func (p *Program) Backend() backend.Backend {
	if p == nil {
		return nil
	}
	return p.config.Backend
}

// Run computes the outputs. Every input and every output needs one binding, in
// any order.
//
// Run checks all the bindings before it writes anything. Inputs are read in place
// and never changed, unless an output overlaps one: the result is then as if the
// input had been copied first. Outputs may not overlap each other.
//
// If ctx is cancelled, Run soon returns its error. If a matrix cannot be factored, it
// returns a [*MatrixError]. In both cases the outputs hold no meaning.
//
// To the race detector, a Run reads every element of its inputs and constants, and
// writes every element of its outputs.
//
// Once it has met its largest sizes, Run does not allocate.
func (p *Program) Run(ctx context.Context, bindings ...Binding) error {
	if err := p.usable(ctx); err != nil {
		return err
	}
	r := p.acquire()
	var err error
	if !r.isRepeat(bindings) {
		err = r.prepare(ctx, bindings)
	}
	started := err == nil
	if started {
		err = r.team.Run(ctx)
	}
	runtime.KeepAlive(bindings) // a repeated Run holds their memory only as uintptrs
	if r.env.Failure.Load() != nil {
		err = r.failure(err)
	}
	if err == nil && !r.checked {
		err = r.finish(ctx)
	}
	p.release(r)
	if mem.RaceEnabled && started {
		p.reportAccesses(bindings)
	}
	return err
}

// Profile is a Run that times each step, and for that runs no two side by side.
// It returns the plan with those times and the real sizes, to print or to draw.
// A first Run is slowed by fresh memory, so profile a later one.
func (p *Program) Profile(ctx context.Context, bindings ...Binding) (*plan.Plan, error) {
	if err := p.usable(ctx); err != nil {
		return nil, err
	}
	r := p.acquire()
	if err := r.prepare(ctx, bindings); err != nil {
		p.release(r)
		return nil, err
	}
	profiled := *p.schedule
	profiled.Profile = &schedule.Profile{Sizes: slices.Clone(r.env.Sizes), Times: make([]time.Duration, len(p.routines)), Scratch: int(r.scratch)}
	err := cmp.Or(r.failure(r.team.Time(ctx, profiled.Profile.Times)), r.finish(ctx))
	p.release(r)
	if mem.RaceEnabled {
		p.reportAccesses(bindings)
	}
	if err != nil {
		return nil, err
	}
	for _, took := range profiled.Profile.Times {
		profiled.Profile.Total += took
	}
	return (*plan.Plan)(schedule.Hide(&profiled)), nil
}

func (p *Program) usable(ctx context.Context) error {
	switch {
	case p == nil || p.schedule == nil:
		return errNotCompiled
	case ctx == nil:
		return errNoContext
	}
	return nil
}

// ShapeOf returns the shape that an output has for the given inputs. Only the
// inputs with an expr.Any in their shape need a binding.
func (p *Program) ShapeOf(y expr.Node, inputs ...Binding) ([]int, error) {
	if p == nil || p.schedule == nil {
		return nil, errNotCompiled
	}
	output, err := p.find(graph.OfInterface(y), true)
	if err != nil {
		return nil, err
	}
	r := p.acquire()
	defer p.release(r)
	r.measured = false // the next Run must measure again, since this checks no outputs
	if err := r.bind(inputs); err != nil {
		return nil, err
	}
	if err := r.measureInputs(); err != nil {
		return nil, err
	}
	layout := schedule.RowMajor(p.port(output).Shape, r.env.Sizes)
	return slices.Clone(layout.Shape[:layout.Rank]), nil
}

// Eval compiles y, runs it once and returns the result. To run a graph more than
// once, keep a [Program].
func Eval[T dtype.Float](y expr.Expr[T], inputs ...Binding) (Array[T], error) {
	p, err := Compile(y)
	if err != nil {
		return Array[T]{}, err
	}
	var result Array[T]
	err = p.Run(context.Background(), append(slices.Clip(inputs), Into(y, &result))...)
	return result, err
}

func (p *Program) acquire() *run {
	if p.taken.CompareAndSwap(false, true) {
		return &p.first
	}
	if r, ok := p.spare.Get().(*run); ok {
		return r
	}
	r := new(run)
	r.init(p)
	return r
}

func (p *Program) release(r *run) {
	if r.holds {
		r.forget()
	}
	if r == &p.first {
		p.taken.Store(false)
	} else {
		p.spare.Put(r)
	}
}
