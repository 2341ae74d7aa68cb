package exec

import (
	"fmt"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
)

// port is the state in a Run of an input, an output or a constant. Its index is its buffer's.
type port struct {
	// The binding. Its form stays from one Run to the next, to be compared.
	epoch uint64 // of the last Run that bound it
	start uintptr
	data  mem.Addr // storing it here is also what puts the user's slice on the heap
	array resizer
	form

	layout    schedule.Layout
	low, high int // the bytes that it covers, from start on

	// It goes through a copy if a Reshape cannot follow its strides, or if it is an
	// input that an output would overwrite too soon.
	irregular, endangered, copied bool
	copyAt                        int // the offset in shared memory
}

// memo is the binding that the last Run had at some place in its list.
type memo struct {
	node   *graph.Node
	start  uintptr
	length int
	port   int32
	kind   kind
	shaped bool
}

// indexPorts lets a node be bound under any name. Where two outputs differ only
// in their names, the name tells them apart.
func (p *Program) indexPorts() {
	s := p.schedule
	p.ports = [2]map[*graph.Node]int{{}, {}}
	for i, input := range s.Inputs {
		p.ports[0][input.Node] = i
	}
	for i, output := range s.Outputs {
		p.ports[1][output.Node.Unnamed()] = len(s.Inputs) + i
	}
	for i, output := range s.Outputs {
		p.ports[1][output.Node] = len(s.Inputs) + i
	}
}

func (p *Program) port(i int) *schedule.Port {
	if inputs := len(p.schedule.Inputs); i >= inputs {
		return &p.schedule.Outputs[i-inputs]
	}
	return &p.schedule.Inputs[i]
}

// find returns the port of a node.
func (p *Program) find(n *graph.Node, isOutput bool) (int, error) {
	if err := n.Failure(); err != nil {
		return 0, err
	}
	ports, role := p.ports[0], "an input"
	if isOutput {
		ports, role = p.ports[1], "an output"
	}
	for _, candidate := range [...]*graph.Node{n, n.Unnamed()} {
		if i, ok := ports[candidate]; ok {
			return i, nil
		}
	}
	return 0, fmt.Errorf("%v, built at %v, is not %s of this program", n, n.Site, role)
}

// describe names a port for an error.
func (p *Program) describe(i int) string {
	if inputs := len(p.schedule.Inputs); i >= inputs {
		return fmt.Sprintf("output %d, %v,", i-inputs, p.port(i).Node)
	}
	return fmt.Sprint("input ", p.port(i).Node)
}

// isRepeat reports whether the bindings are just those that last passed every check.
func (r *run) isRepeat(bindings []Binding) bool {
	memos := r.memos
	if !r.checked || len(bindings) != len(memos) {
		return false
	}
	for i := range bindings {
		b, m := &bindings[i], &memos[i]
		if b.node != m.node || b.data.Bits() != m.start || b.length != m.length || b.kind != m.kind ||
			(m.shaped || b.rank > 0) && b.form != r.states[m.port].form {
			return false
		}
	}
	return true
}

// bind gives each binding to its port, and notes whether any form has changed.
func (r *run) bind(bindings []Binding) error {
	r.epoch, r.checked, r.holds = r.epoch+1, false, true
	for i := range bindings {
		b, m := &bindings[i], &r.memos[min(i, len(r.memos)-1)]
		found := int(m.port)
		if m.node != b.node || m.kind != b.kind || b.node == nil {
			var err error
			if found, err = r.find(b.node, b.kind.isOutput()); err != nil {
				return fmt.Errorf("binding %d: %w", i, err)
			}
		}
		if r.isBound(found) {
			return fmt.Errorf("%s is bound twice", r.describe(found))
		}
		*m = memo{b.node, b.data.Bits(), b.length, int32(found), b.kind, b.hasLayout()}
		p := &r.states[found]
		p.epoch, p.start, p.array, p.data = r.epoch, m.start, b.array, b.data
		if p.kind != b.kind || p.length != b.length || p.rank != b.rank || m.shaped && p.form != b.form {
			p.form, r.measured = b.form, false
		}
	}
	return nil
}

func (r *run) isBound(port int) bool { return r.states[port].epoch == r.epoch }

// forget lets go of the user's memory.
func (r *run) forget() {
	for i := range r.bindable {
		r.states[i].array, r.states[i].data = nil, mem.Addr{}
	}
	r.holds = false
}
