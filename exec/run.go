package exec

import (
	"context"
	"fmt"

	"github.com/swell-go/swell/exec/internal/team"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// run is the state of one Run. Later Runs reuse it, and redo only the stages that their
// bindings invalidate.
type run struct {
	*Program
	states   []port // by buffer, for those in the user's memory
	bindable int    // how many of them are inputs and outputs
	memos    []memo
	spans    []span
	epoch    uint64 // counts the Runs

	// Scratch space for the checks, so that they do not allocate.
	intervals, outputIntervals []interval
	arrays                     map[resizer]bool // those bound by Into, if there are several outputs

	// Which cached stages are still valid.
	measured bool // the sizes match the forms of the bindings
	fitted   bool // the layouts, the jobs and the scratch memory match the sizes
	checked  bool // the same memory has passed every check, and needs no copying or sizing
	holds    bool // the ports point at the user's memory

	env      work.Env
	jobs     []work.Job
	needs    work.Needs
	offsets  []int   // of each scratch slot, in shared memory
	scratch  float64 // the bytes of all scratch memory
	reserved float64 // the most that scratch has been
	team     team.Team
}

func (r *run) init(p *Program) {
	s := p.schedule
	r.Program, r.bindable, r.offsets = p, len(s.Inputs)+len(s.Outputs), make([]int, s.Slots)
	r.memos = make([]memo, r.bindable)
	r.env = work.Env{
		Tuning:  work.TuningOf(p.config.Backend),
		Sizes:   make([]int, len(s.Symbols)),
		Layouts: make([]schedule.Layout, len(s.Arrays)),
		Buffers: make([]uintptr, len(s.Buffers)),
	}
	ports := r.bindable
	for ports < len(s.Buffers) && s.Buffers[ports].Class == schedule.Constant {
		ports++
	}
	r.states, r.spans = make([]port, ports), make([]span, ports)
	for i := range ports {
		state := &r.states[i]
		if b := &s.Buffers[i]; b.Class == schedule.Constant {
			state.data, state.start, state.layout = b.Data, b.Data.Bits(), schedule.RowMajor(b.Shape, nil)
			state.high = state.layout.Elements() * b.Type.Size()
		}
		r.spans[i].buffer = i
	}
	r.intervals, r.outputIntervals = make([]interval, len(r.spans)), make([]interval, len(s.Outputs))
	if len(s.Outputs) > 1 {
		r.arrays = map[resizer]bool{}
	}
	for _, routine := range p.routines {
		r.jobs = append(r.jobs, routine.NewJob())
	}
	r.team.Init(&r.env, p.config.Threads)
}

// prepare does everything that comes before the kernels run.
func (r *run) prepare(ctx context.Context, bindings []Binding) error {
	if err := r.check(bindings); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	r.commit(ctx)
	return nil
}

// commit resizes the arrays of Into, stages the inputs that need it, and gives each port's buffer
// its address. Nothing before it changes the user's memory, so a failed check has no effect.
func (r *run) commit(ctx context.Context) {
	r.checked = true
	r.env.Placement++
	for i := range r.states {
		p := &r.states[i]
		start := p.data
		switch {
		case p.kind == into:
			p.data, r.checked = p.array.resize(p.layout.Shape[:p.layout.Rank], p.layout.Elements()), false
			start = p.data
		case p.copied:
			if !p.kind.isOutput() {
				r.transfer(ctx, i, p.data)
			}
			start, r.checked = r.env.Shared.Add(p.copyAt), false
		}
		r.env.Buffers[i] = start.Bits()
	}
}

// check tests the bindings and readies the jobs for them.
func (r *run) check(bindings []Binding) error {
	if err := r.bind(bindings); err != nil {
		return err
	}
	for i := 0; len(bindings) < r.bindable; i++ {
		if !r.isBound(i) {
			return r.unbound(i)
		}
	}
	if !r.measured {
		if err := r.measure(); err != nil {
			return err
		}
	}
	fresh, err := r.findRoom()
	if err == nil {
		err = r.findOverlaps()
	}
	if err != nil {
		return err
	}
	for i := range r.states {
		if p := &r.states[i]; p.copied != (p.irregular || p.clobbered) {
			r.fitted = false
		}
	}
	if r.fitted && fresh == 0 {
		return nil
	}
	return r.fit(fresh)
}

// findRoom finds the address range of each Into whose array has enough capacity, for the alias
// analysis. It returns the bytes that the others will allocate.
func (r *run) findRoom() (fresh float64, err error) {
	outputs := r.states[len(r.schedule.Inputs):r.bindable]
	defer clear(r.arrays)
	for i := range outputs {
		p, buffer := &outputs[i], len(r.schedule.Inputs)+i
		switch {
		case p.kind != into:
			continue
		case p.array == nil:
			return 0, fmt.Errorf("%s is bound to a nil *Array", r.describe(buffer))
		case r.arrays == nil:
		case r.arrays[p.array]:
			return 0, fmt.Errorf("%s is bound to the same *Array as another", r.describe(buffer))
		default:
			r.arrays[p.array] = true
		}
		start, capacity := p.array.room()
		p.start, p.high = start.Bits(), p.layout.Elements()*r.schedule.Buffers[buffer].Type.Size()
		if capacity < p.layout.Elements() {
			fresh, p.high = fresh+float64(p.high), 0
		}
	}
	return fresh, nil
}
