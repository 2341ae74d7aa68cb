package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/tuning"
)

// orderSteps puts each step soon after those that it needs, so that few buffers
// are live at once. Then it gathers nearby steps that need nothing of each other
// into waves, which may run side by side.
func orderSteps(p *planner) {
	waiting := depthFirst(p)
	p.steps = p.steps[:0]
	for wave := 1; len(waiting) > 0; wave++ {
		window := waiting[:min(tuning.WaveLookAhead, len(waiting))]
		for _, s := range window {
			if !slices.ContainsFunc(s.needs, func(need *step) bool { return need.wave == 0 || need.wave == wave }) {
				s.wave, p.steps = wave, append(p.steps, s)
			}
		}
		left := slices.DeleteFunc(slices.Clone(window), func(s *step) bool { return s.wave != 0 })
		waiting = waiting[len(window)-len(left):]
		copy(waiting, left)
	}
}

func depthFirst(p *planner) []*step {
	type frame struct {
		*step
		next int
	}
	var stack []frame
	ordered := make([]*step, 0, len(p.steps))
	seen := make(map[*step]bool, len(p.steps))
	for _, last := range p.steps {
		if !last.needed {
			stack = append(stack, frame{step: last})
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			if top.next == len(top.needs) {
				ordered, stack = append(ordered, top.step), stack[:len(stack)-1]
				continue
			}
			need := top.needs[top.next]
			top.next++
			if !seen[need] {
				seen[need] = true
				stack = append(stack, frame{step: need})
			}
		}
	}
	return ordered
}
