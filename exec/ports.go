package exec

import (
	"fmt"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// port is the state in a Run of an input, an output or a constant. Its index is its buffer's.
type port struct {
	// The binding, but for its pointer, which is in the Env. All but the array
	// stay from one Run to the next, to be compared.
	epoch uint64 // of the last Run that bound it
	start uintptr
	array resizer
	form

	layout    schedule.Layout
	low, high int // the bytes that it covers, from start on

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

// bind gives each binding to its port, and notes what has changed since last time.
func (r *run) bind(bindings []Binding) error {
	r.epoch++
	for i := range bindings {
		b := &bindings[i]
		g := &r.guesses[min(i, len(r.guesses)-1)]
		if g.node != b.node || g.kind != b.kind || b.node == nil {
			found, err := r.find(b.node, b.kind.isOutput())
			if err != nil {
				return fmt.Errorf("binding %d: %w", i, err)
			}
			*g = guess{b.node, b.kind, found}
		}
		p := &r.states[g.port]
		if p.epoch == r.epoch {
			return fmt.Errorf("%s is bound twice", r.describe(g.port))
		}
		p.epoch, r.env.Buffers[g.port] = r.epoch, b.data
		if p.kind != b.kind || p.length != b.length || p.rank != b.rank || b.hasLayout() && p.form != b.form {
			p.form, r.measured, r.checked = b.form, false, false
		}
		if p.start != b.data.Bits() || b.kind == into {
			p.start, p.array, r.checked = b.data.Bits(), b.array, false
		}
	}
	return nil
}

func (r *run) isBound(port int) bool { return r.states[port].epoch == r.epoch }

// forget lets go of the user's memory.
func (r *run) forget() {
	clear(r.env.Buffers[:r.bindable])
	for i := 0; i < r.bindable && !r.checked; i++ {
		r.states[i].array = nil
	}
	r.team.Forget()
}
