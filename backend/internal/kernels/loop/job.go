package loop

import (
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// job is a step fitted to the sizes of a Run.
type job struct {
	*compiledStep
	nests []nest
	slots []int // the size of each slot of the local buffers, and then its offset
	pipeline
}

func (r *compiledStep) NewJob() work.Job {
	j := &job{compiledStep: r, nests: r.newNests(), slots: make([]int, r.step.Slots)}
	if r.step.Outer > 0 {
		j.lastNests = r.newNests()
	}
	return j
}

func (r *compiledStep) newNests() []nest {
	nests := make([]nest, len(r.loops))
	for i, c := range r.loops {
		nests[i].compiled = c
	}
	return nests
}

func (j *job) Fit(env *work.Env, needs *work.Needs) {
	for i := range j.nests {
		j.nests[i].describe(j.schedule, j.loops[i], env)
	}
	reach := j.chooseReach(env)
	for i := range j.nests {
		j.nests[i].reach, j.nests[i].tuning = reach, env.Tuning
	}
	if j.fitPipeline(env, needs) {
		return
	}
	// One loop after another, each over the whole of its arrays.
	j.placeLocals(work.Shared, needs.Share, func(b *schedule.Buffer) int { return b.Shape.In(env.Sizes) })
	for i := range j.nests {
		n := &j.nests[i]
		needs.Private = max(needs.Private, n.fit(n.Vector, 0))
		n.addTasks(needs)
	}
}

// eachLocal calls f for each operand of the step that is in a local buffer.
func (j *job) eachLocal(f func(*schedule.Buffer, *placement)) {
	for i := range j.nests {
		n := &j.nests[i]
		for k, o := range n.Operands {
			if b := j.schedule.BufferOf(o.Array); b.Class == schedule.Local {
				f(b, &n.space.operands[k])
			}
		}
	}
}

// placeLocals reserves memory in a region for the step's temporaries, and points their
// operands at it. Buffers that share a slot get the size of the largest.
func (j *job) placeLocals(region work.Region, reserve func(bytes int) int, elements func(*schedule.Buffer) int) {
	clear(j.slots)
	j.eachLocal(func(b *schedule.Buffer, _ *placement) {
		j.slots[b.Slot] = max(j.slots[b.Slot], elements(b)*b.Type.Size())
	})
	for i, size := range j.slots {
		j.slots[i] = reserve(size)
	}
	j.eachLocal(func(b *schedule.Buffer, p *placement) {
		p.region, p.offset = region, p.offset+j.slots[b.Slot]
	})
}
