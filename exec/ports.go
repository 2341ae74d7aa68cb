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
	bound bool
	data  mem.Addr
	array resizer
	form
	given

	layout    schedule.Layout
	low, high int // the bytes that it covers, from data on

	// An input is copied if a Reshape cannot follow its strides, or if an output
	// would overwrite it too soon.
	irregular, endangered, copied bool
	copyAt                        int // the offset in shared memory
}

// guess is where a Run last found the binding at some place in its list.
type guess struct {
	node *graph.Node
	kind kind
	port int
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

// bind gives each binding to its port, and notes whether any form has changed.
func (r *run) bind(bindings []Binding) error {
	for i := range bindings {
		b := &bindings[i]
		g := &r.guesses[min(i, r.bindable-1)]
		if g.node != b.node || g.kind != b.kind || b.node == nil {
			found, err := r.find(b.node, b.kind.isOutput())
			if err != nil {
				return fmt.Errorf("binding %d: %w", i, err)
			}
			*g = guess{b.node, b.kind, found}
		}
		p := &r.states[g.port]
		if p.bound {
			return fmt.Errorf("%s is bound twice", r.describe(g.port))
		}
		p.bound, p.data, p.array = true, b.data, b.array
		if p.form != b.form || b.rank > 0 && p.given != b.given {
			p.form, p.given, r.measured = b.form, b.given, false
		}
	}
	return nil
}

// forget lets go of the user's memory.
func (r *run) forget() {
	for i := range r.bindable {
		p := &r.states[i]
		p.bound, p.data, p.array = false, mem.Addr{}, nil
		r.env.Buffers[i] = mem.Addr{}
	}
	r.team.Forget()
}
