package exec

import (
	"fmt"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
)

// port is a Run's state for an array in the user's memory: an input, an output or a constant.
// Ports and their buffers have the same indexes.
type port struct {
	// The binding. Its form is kept, so that the next Run can tell whether it has changed.
	epoch uint64 // of the last Run that bound it
	start uintptr
	data  mem.Addr // storing it here makes the slice escape to the heap, where it cannot move
	array resizer
	form

	layout    schedule.Layout
	low, high int // the bytes that it covers, from start on

	// A port is copied through a row-major staging buffer if it is irregular (a Reshape cannot
	// be expressed over its strides) or clobbered (an output would overwrite it before it is read).
	irregular, clobbered, copied bool
	copyAt                       int // the offset in shared memory
}

// memo caches the binding that the last Run had at one position in its list, and its port.
// Callers mostly keep their order, which saves a map lookup.
type memo struct {
	node   *graph.Node
	start  uintptr
	length int
	port   int32
	kind   kind
	shaped bool
}

// indexPorts builds the maps from nodes to ports. A node and its Named wrappers share a port,
// unless they are outputs of their own.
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

// isRepeat is the test for Run's fast path: the bindings are the same as in the last Run, and
// needed no copying or resizing then.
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

// forget drops the pointers to the user's memory, so that an idle Program does not keep it alive.
func (r *run) forget() {
	for i := range r.bindable {
		r.states[i].array, r.states[i].data = nil, mem.Addr{}
	}
	r.holds = false
}
