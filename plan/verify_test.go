package plan

import (
	"errors"
	"fmt"
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// NewVerified is New with the verifier run after each pass.
func NewVerified(options Options, outputs ...expr.Node) (*Plan, error) {
	p, err := newPlanner(options, outputs)
	if err != nil {
		return nil, err
	}
	for i, pass := range passes {
		pass.run(p)
		if err := p.verify(i == len(passes)-1); err != nil {
			return nil, fmt.Errorf("after the pass %q: %w", pass.name, err)
		}
	}
	return (*Plan)(schedule.Hide(p.Schedule)), nil
}

// verify checks whatever the passes have built so far.
func (p *planner) verify(finished bool) error {
	err := errors.Join(p.verifyGraph(), p.verifyGroups(p.groups))
	if p.steps != nil {
		err = errors.Join(err, p.verifySteps())
	}
	if p.Steps != nil {
		err = errors.Join(err, verifyLoops(p.Schedule))
	}
	if finished {
		err = errors.Join(err, verifyMemory(p.Schedule))
	}
	return err
}

func (p *planner) verifyGraph() error {
	for i, n := range p.nodes {
		switch {
		case n.ID != i+1 || n.Err != nil || n.Op.Kind() == graph.Composite:
			return fmt.Errorf("node %d, %s, is misnumbered, mistaken or not expanded", i+1, n.Describe())
		case n.Op.Arity() >= 0 && len(n.Args) != n.Op.Arity():
			return fmt.Errorf("%s has the wrong number of arguments", n.Describe())
		case n.Used()&^n.Op.Attrs() != 0:
			return fmt.Errorf("%s has an attribute that its descriptor lacks", n.Describe())
		case isView(n) && n.Op != graph.Reshape && len(n.Map) != len(n.Args[0].Shape):
			return fmt.Errorf("%s does not index each axis", n.Describe())
		case slices.ContainsFunc(n.Shape, func(s graph.Size) bool { return p.sizes.canonical(s) != s }):
			return fmt.Errorf("%s has a size that is not canonical", n.Describe())
		}
		for _, arg := range n.Args {
			if arg.ID == 0 || arg.ID >= n.ID || p.nodes[arg.ID-1] != arg {
				return fmt.Errorf("%s comes before an argument", n.Describe())
			}
			if isElementwise(n) && !arg.Shape.Equal(n.Shape) {
				return fmt.Errorf("%s broadcasts", n.Describe())
			}
		}
	}
	for i, n := range p.outputs {
		if n.Type != p.Outputs[i].Node.Type {
			return fmt.Errorf("output %d has changed its type", i)
		}
	}
	return nil
}

// verifyGroups checks that, in the given order, each group has what it needs.
func (p *planner) verifyGroups(groups []*group) error {
	inMemory := perNode[bool](p)
	for _, g := range groups {
		for _, read := range g.reads {
			if base := p.traits[read.ID].base; base.Op.Kind() != graph.Leaf && !inMemory[base.ID] {
				return fmt.Errorf("%s is read before it is written", base.Describe())
			}
		}
		for i, n := range g.nodes {
			if !g.isRoutine() && !domain(n).Equal(g.shape) || n.Op.Kind() == graph.Reduction && n.Axes != g.axes {
				return fmt.Errorf("%s is in a loop of another shape", n.Describe())
			}
			for _, arg := range n.Args {
				inRegister := slices.Contains(g.nodes[:i], arg) && isElementwise(arg)
				if arg.Op != graph.Const && !inRegister && !slices.Contains(g.reads, arg) {
					return fmt.Errorf("%s lacks an argument", n.Describe())
				}
			}
		}
		for _, n := range g.writes {
			if inMemory[n.ID] {
				return fmt.Errorf("%s is written twice", n.Describe())
			}
			inMemory[n.ID] = true
		}
	}
	if groups != nil && slices.ContainsFunc(p.outputs, func(n *graph.Node) bool { return !inMemory[n.ID] }) {
		return errors.New("an output is never written")
	}
	return nil
}

func (p *planner) verifySteps() error {
	groups := 0
	for _, s := range p.steps {
		groups += len(s.groups)
		if slices.ContainsFunc(s.needs, func(need *step) bool { return need.depth >= s.depth || s.wave > 0 && need.wave >= s.wave }) {
			return errors.New("steps may need each other")
		}
		for _, g := range s.groups {
			if commonPrefix(g.shape, s.groups[0].shape) < s.outer || g.axes.First() < s.outer {
				return errors.New("the loops of a step do not share its outer axes")
			}
		}
	}
	if groups != len(p.groups) {
		return errors.New("a group is in no step")
	}
	return nil
}

func verifyLoops(s *schedule.Schedule) error {
	for i, step := range s.Steps {
		for _, loop := range step.Loops {
			for _, o := range loop.Operands {
				want := loop.Shape
				if o.Role == schedule.Reduced {
					want = want.Only(^loop.Reduced)
				}
				got := s.Arrays[o.Array].Shape
				if o.Fields > 0 {
					got, want = got[:len(got)-1].Long(), want.Long()
				}
				if !got.Equal(want) {
					return fmt.Errorf("step %d has an operand of the wrong shape", i)
				}
			}
			for k, in := range loop.Code {
				if slices.ContainsFunc(in.Args[:in.Op.Arity()], func(arg int) bool { return arg >= k }) {
					return fmt.Errorf("step %d uses a value before it has it", i)
				}
			}
		}
	}
	return nil
}

// verifyMemory plays the schedule through, and checks that each read finds its
// buffer written and not yet overwritten by another in the same slot.
func verifyMemory(s *schedule.Schedule) error {
	type slot struct {
		class        schedule.Class
		number, step int
	}
	holder := map[slot]int{}
	slotOf := func(buffer, step int) slot {
		b := &s.Buffers[buffer]
		switch b.Class {
		case schedule.Scratch:
			return slot{b.Class, b.Slot, 0}
		case schedule.Local:
			return slot{b.Class, b.Slot, step}
		case schedule.Input, schedule.Output, schedule.Constant, schedule.Count:
		}
		return slot{b.Class, buffer, 0}
	}
	// All that the parts write counts as written before any that they read.
	play := func(step int, parts []*schedule.Step, classes ...schedule.Class) error {
		for i, part := range slices.Concat(parts, parts) {
			reading := i >= len(parts)
			for array, role := range part.Arrays() {
				buffer := s.Arrays[array].Buffer
				if !slices.Contains(classes, s.Buffers[buffer].Class) {
					continue
				}
				if role != schedule.Read && !reading {
					holder[slotOf(buffer, step)] = buffer + 1
				} else if reading && holder[slotOf(buffer, step)] != buffer+1 {
					return fmt.Errorf("%s is not in its slot", s.BufferName(buffer))
				}
			}
		}
		return nil
	}
	var err error
	for wave := range s.Waves() {
		err = errors.Join(err, play(0, wave, schedule.Scratch, schedule.Output))
	}
	for i, step := range s.Steps {
		for j := range step.Loops {
			err = errors.Join(err, play(i, []*schedule.Step{{Call: step.Call, Loops: step.Loops[j : j+1]}}, schedule.Local))
		}
	}
	return err
}
