package exec

import (
	"fmt"
	"slices"

	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/sysmem"
	"github.com/swell-go/swell/internal/work"
)

// fit lays out the arrays, cuts the steps into tasks, and allocates scratch memory. Fresh is
// the bytes that Into will allocate for outputs, which count against the memory limit too.
func (r *run) fit(fresh float64) error {
	r.fitted = false
	r.layOut()
	s, needs := r.schedule, &r.needs
	*needs = work.Needs{Phases: needs.Phases[:0]}

	clear(r.offsets)
	counts := 0
	for i := range s.Buffers {
		b := &s.Buffers[i]
		switch size := b.Shape.In(r.env.Sizes) * b.Type.Size(); {
		case b.Class == schedule.Scratch:
			r.offsets[b.Slot] = max(r.offsets[b.Slot], size)
		case b.Class == schedule.Count:
			counts++
		case i < len(r.states) && r.states[i].copied:
			r.states[i].copyAt = needs.Share(size)
		}
	}
	for slot, size := range r.offsets {
		r.offsets[slot] = needs.Share(size)
	}
	countsAt := needs.Share(8 * counts)

	peak := r.fitJobs()
	r.scratch = float64(peak) + needs.Own + float64(needs.Private)*float64(r.team.Assign(needs.Phases))
	total := fresh + r.scratch
	if limit := min(float64(r.config.MaxMemory), work.MaxBytes-1); total > limit {
		return fmt.Errorf("this Run %w (see Config.MaxMemory)", &sysmem.ShortageError{Need: total, Limit: limit})
	}
	if r.scratch <= r.reserved {
		total = fresh // an earlier Run has allocated enough scratch memory
	}
	if err := sysmem.Check(total); err != nil {
		return fmt.Errorf("this Run %w, which is what the process has left", err)
	}
	r.reserved = max(r.reserved, r.scratch)
	r.env.Shared.Grow(peak)
	r.team.Reserve(needs.Private)
	r.placeBuffers(countsAt)
	r.fitted = true
	return nil
}

// fitJobs lists the phases of all steps, and returns the peak use of shared memory. A wave is
// a group of independent steps: their first phases run concurrently, then their second
// ones, and so on.
func (r *run) fitJobs() (peak int) {
	needs := &r.needs
	lasting, waveStart := needs.Shared, 0
	for i, job := range r.jobs {
		steps, start := r.schedule.Steps, len(needs.Phases)
		if i > 0 && steps[i].Wave != steps[i-1].Wave {
			needs.Shared, waveStart = lasting, start // the last wave's temporary memory is free again
		}
		job.Fit(&r.env, needs)
		peak = max(peak, needs.Shared)
		for k := start; k < len(needs.Phases); k++ {
			needs.Phases[k].Step, needs.Phases[k].Turn = i, k-start
		}
		wave := needs.Phases[waveStart:]
		slices.SortStableFunc(wave, func(a, b work.Phase) int { return a.Turn - b.Turn })
		for k := range wave {
			wave[k].Beside = k > 0 && wave[k].Turn == wave[k-1].Turn
		}
	}
	return peak
}

// layOut computes the strides of every array. If a Reshape cannot be expressed as strides over
// the user's layout, it marks that port to be copied, and starts again.
func (r *run) layOut() {
	layouts, sizes := r.env.Layouts, r.env.Sizes
	for i := range r.schedule.Arrays {
		a, ok := &r.schedule.Arrays[i], true
		switch {
		case a.Op != 0:
			layouts[i], ok = a.View(&layouts[a.Of], sizes)
		case i >= len(r.states):
			layouts[i] = schedule.RowMajor(a.Shape, sizes)
		default:
			p := &r.states[i]
			switch p.copied = p.irregular || p.clobbered; {
			case p.copied:
				layouts[i] = schedule.RowMajor(a.Shape, sizes)
			case p.kind.isOutput(): // the plan may write it in another shape, so view the user's layout as that
				layouts[i], ok = (&schedule.Array{Op: graph.Reshape, Shape: a.Shape}).View(&p.layout, sizes)
			default:
				layouts[i] = p.layout
			}
		}
		if !ok {
			r.states[a.Buffer].irregular = true
			r.layOut()
			return
		}
	}
}

func (r *run) placeBuffers(countsAt int) {
	for i := range r.schedule.Buffers {
		switch b := &r.schedule.Buffers[i]; b.Class {
		case schedule.Scratch:
			r.env.Buffers[i] = r.env.Shared.Add(r.offsets[b.Slot]).Bits()
		case schedule.Count:
			at, count := r.env.Shared.Add(countsAt), b.Count.In(r.env.Sizes)
			elem.Of(b.Type).Storage.Store(at, float64(count))
			r.env.Buffers[i], countsAt = at.Bits(), countsAt+8
		case schedule.Input, schedule.Output, schedule.Constant, schedule.Local: // placed by the bindings, or by their step
		}
	}
}
