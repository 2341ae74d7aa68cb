package exec

import (
	"context"
	"fmt"
	"slices"

	"github.com/swell-go/swell/exec/internal/team"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// run is the state of one Run. It is kept for later ones, which redo only the
// work that their bindings have outdated.
type run struct {
	*Program
	states   []port // by buffer, for those in the user's memory
	bindable int    // how many of them are inputs and outputs
	guesses  []guess
	spans    []span

	measured bool // the sizes follow from the forms of the bindings
	fitted   bool // the layouts, the jobs and the scratch memory follow from the sizes

	env     work.Env
	jobs    []work.Job
	needs   work.Needs
	offsets []int // in shared memory: of each scratch slot
	team    *team.Team
}

func newRun(p *Program) *run {
	s := p.schedule
	r := &run{Program: p, bindable: len(s.Inputs) + len(s.Outputs), offsets: make([]int, s.Slots)}
	r.guesses = make([]guess, r.bindable)
	r.env = work.Env{
		Sizes:   make([]int, len(s.Symbols)),
		Layouts: make([]schedule.Layout, len(s.Arrays)),
		Buffers: make([]mem.Addr, len(s.Buffers)),
	}
	for i := 0; i < len(s.Buffers) && s.Buffers[i].Class <= schedule.Constant; i++ {
		var state port
		if b := &s.Buffers[i]; b.Class == schedule.Constant {
			state.data, state.layout = b.Data, schedule.RowMajor(b.Shape, nil)
			state.high = state.layout.Elements() * b.Type.Size()
		}
		r.states, r.spans = append(r.states, state), append(r.spans, span{buffer: i})
	}
	for _, routine := range p.routines {
		r.jobs = append(r.jobs, routine.NewJob())
	}
	r.team = team.New(&r.env, p.config.Threads)
	return r
}

func (r *run) execute(ctx context.Context, bindings []Binding) error {
	if err := r.prepare(bindings); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	// Nothing of the user's has changed until here.
	for i := range r.states {
		p := &r.states[i]
		switch {
		case p.kind == into:
			r.env.Buffers[i] = p.array.resize(p.layout.Shape[:p.layout.Rank], p.layout.Elements())
		case p.copied:
			r.env.Buffers[i] = r.env.Shared.Add(p.copyAt)
			gather(ctx, r.env.Buffers[i], p.data, p.layout, r.schedule.Buffers[i].Type.Size())
		default:
			r.env.Buffers[i] = p.data
		}
	}
	return r.team.Run(ctx, r.needs.Phases)
}

// prepare checks the bindings and readies the jobs for them.
func (r *run) prepare(bindings []Binding) error {
	if err := r.bind(bindings); err != nil {
		return err
	}
	if len(bindings) < r.bindable {
		return r.unbound(slices.IndexFunc(r.states, func(p port) bool { return !p.bound }))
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
		if p := &r.states[i]; p.copied != (p.irregular || p.endangered) {
			r.fitted = false
		}
	}
	if r.fitted && fresh == 0 {
		return nil
	}
	return r.fit(fresh)
}

// findRoom says where each Into will be, and returns the bytes of those that need
// new memory.
func (r *run) findRoom() (fresh float64, err error) {
	outputs := r.states[len(r.schedule.Inputs):r.bindable]
	for i := range outputs {
		p, buffer := &outputs[i], len(r.schedule.Inputs)+i
		switch {
		case p.kind != into:
			continue
		case p.array == nil:
			return 0, fmt.Errorf("%s is bound to a nil *Array", r.describe(buffer))
		}
		for j := range i {
			if outputs[j].array == p.array {
				return 0, fmt.Errorf("%s is bound to the same *Array as another", r.describe(buffer))
			}
		}
		start, capacity := p.array.room()
		p.data, p.high = start, p.layout.Elements()*r.schedule.Buffers[buffer].Type.Size()
		if capacity < p.layout.Elements() {
			fresh, p.high = fresh+float64(p.high), 0
		}
	}
	return fresh, nil
}
