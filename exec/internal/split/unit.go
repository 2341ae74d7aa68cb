package split

import (
	"context"
	"errors"
	"slices"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/wrap"
)

// unit is a program with its ports. One without outputs has no program.
type unit struct {
	program         *exec.Program
	inputs, outputs []*graph.Node
}

// newUnit compiles some nodes, which need not differ. The program takes the anchors as
// inputs even if it reads none of them, so that they can tell it the number of rows.
func newUnit(config exec.Config, outputs []*graph.Node, anchors ...*graph.Node) (u *unit, err error) {
	if u = (&unit{}); len(outputs) == 0 {
		return u, nil
	}
	for _, n := range outputs {
		u.outputs = append(u.outputs, graph.Each(graph.Depends, append([]*graph.Node{n}, anchors...)...))
	}
	nodes, _ := graph.Sorted(u.outputs)
	u.inputs = slices.DeleteFunc(nodes, func(n *graph.Node) bool { return n.Op != graph.Input })
	u.program, err = config.Compile(wrap.Nodes(u.outputs)...)
	return u, err
}

// run appends the bindings of the outputs to those of the inputs.
func (u *unit) run(ctx context.Context, inputs []exec.Binding, rows int, results []Array) error {
	if u.program == nil {
		return ctx.Err()
	}
	bindings := slices.Grow(inputs, len(u.outputs))
	for i, output := range u.outputs {
		bindings = append(bindings, results[i].out(output, rows))
	}
	return u.program.Run(ctx, bindings...)
}

// Intake checks bindings as a Run does, and copies what they bind.
type Intake struct{ *unit }

// NewIntake returns the Intake for some inputs. It works on the caller's goroutine.
func NewIntake(config exec.Config, inputs []*graph.Node) (Intake, error) {
	config.Threads = 1
	u, err := newUnit(config, inputs)
	return Intake{u}, err
}

// Copy fills an array for each input, and reuses its memory.
func (in Intake) Copy(ctx context.Context, bindings []exec.Binding, copies []Array) error {
	if in.program == nil && len(bindings) > 0 {
		return errors.New("the graph has no such input")
	}
	return in.run(ctx, slices.Clip(bindings), 0, copies)
}
