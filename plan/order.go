package plan

// orderSteps puts each step soon after those that it needs, depth first, so that
// few buffers are live at once.
func orderSteps(p *planner) {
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
	p.steps = ordered
}
