package plan

import (
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
)

// assignSlots is buffer allocation by linear scan: it finds each buffer's lifetime, and lets
// buffers whose lifetimes do not meet share memory.
func assignSlots(p *planner) {
	findLifetimes(p.Schedule)
	for i := range p.Buffers {
		if b := &p.Buffers[i]; b.Class == schedule.Scratch && b.LastRead.Step == b.Write.Step {
			b.Class = schedule.Local
		}
	}
	scratch := newPool(p.Schedule, schedule.Scratch)
	for wave := range p.Waves() {
		for _, step := range wave {
			for array, role := range step.Arrays() {
				scratch.take(array, role)
			}
		}
		for _, step := range wave {
			for array := range step.Arrays() {
				scratch.release(array, func(last schedule.Place) bool { return last.Wave == step.Wave })
			}
			assignLocalSlots(p.Schedule, step)
		}
	}
	p.Slots = scratch.slots
}

func assignLocalSlots(s *schedule.Schedule, step *schedule.Step) {
	local := newPool(s, schedule.Local)
	for i, loop := range step.Loops {
		for _, o := range loop.Operands {
			local.take(o.Array, o.Role)
		}
		for _, o := range loop.Operands {
			local.release(o.Array, func(last schedule.Place) bool { return last.Loop == i })
		}
	}
	step.Slots = local.slots
}

func findLifetimes(s *schedule.Schedule) {
	touch := func(array int, role schedule.Role, at schedule.Place, plain bool) {
		a := &s.Arrays[array]
		b := &s.Buffers[a.Buffer]
		plain = plain && a.Op == 0
		switch {
		case role != schedule.Read:
			b.Write, b.Plain = at, plain
		case b.Class == schedule.Output:
		default:
			b.LastRead, b.Plain = at, plain && (b.LastRead.Wave != at.Wave || b.Plain && b.LastRead.Step == at.Step)
		}
	}
	for i, step := range s.Steps {
		if step.Call != nil {
			for array, role := range (&schedule.Step{Call: step.Call}).Arrays() {
				touch(array, role, schedule.Place{Wave: step.Wave, Step: i}, false)
			}
		}
		for j, loop := range step.Loops {
			rereads := loop.HasSlowPass() // which reads after all the loop's stores
			for k, in := range loop.Code {
				if kind := in.Op.Kind(); kind == graph.Transfer || kind == graph.Reduction {
					o := loop.Operands[in.Operand]
					at := schedule.Place{Wave: step.Wave, Step: i, Loop: j, Instr: k}
					if rereads && o.Role == schedule.Read {
						at.Instr = len(loop.Code)
					}
					touch(o.Array, o.Role, at, kind == graph.Transfer)
				}
			}
		}
	}
}

// pool hands out slots to the buffers of one class. A slot is as large as the
// largest buffer that it ever holds, so a buffer gets one that held its own size
// if there is one.
type pool struct {
	*schedule.Schedule
	class schedule.Class
	slots int
	live  map[*schedule.Buffer]bool
	free  []*schedule.Buffer // the last holders of the free slots
}

func newPool(s *schedule.Schedule, class schedule.Class) *pool {
	return &pool{Schedule: s, class: class, live: map[*schedule.Buffer]bool{}}
}

func (p *pool) take(array int, role schedule.Role) {
	b := p.BufferOf(array)
	if b.Class != p.class || role == schedule.Read {
		return
	}
	p.live[b] = true
	last := len(p.free) - 1
	if last < 0 {
		b.Slot = p.slots
		p.slots++
		return
	}
	for i := last; i >= max(0, last-tuning.MaxSlotsSearched); i-- {
		if p.free[i].Type == b.Type && p.free[i].Shape.Equal(b.Shape) {
			p.free[i], p.free[last] = p.free[last], p.free[i]
			break
		}
	}
	b.Slot, p.free = p.free[last].Slot, p.free[:last]
}

// release frees the slot of an array's buffer if its last read is over.
func (p *pool) release(array int, over func(last schedule.Place) bool) {
	if b := p.BufferOf(array); p.live[b] && over(b.LastRead) {
		delete(p.live, b)
		p.free = append(p.free, b)
	}
}
