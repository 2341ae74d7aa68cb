// Package graphfile saves graphs and loads them again, with every bit of their
// constants.
//
//	err := graphfile.Save(w, graphfile.Port{Name: "p", Node: p})
//
//	g, err := graphfile.Load(r)
//	x, err := graphfile.Find[expr.Expr[float32]](g.Inputs, "x")
//
// A file lists the calls of package expr that built the graph, and loading makes
// those calls again. So it checks all that building does, and a file stays good
// however the planner changes. The manual's docs/formats.md gives the format.
package graphfile

import (
	"errors"
	"fmt"
	"io"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/wrap"
)

// The causes of an error from [Load], for errors.Is. An element type that it does
// not know is a dtype.ErrUnsupported.
var (
	ErrDamaged = errors.New("not a sound Swell graph file")
	ErrTooNew  = errors.New("the graph file needs a newer Swell")
)

// Port is an input or an output under its name.
type Port struct {
	Name string
	// Node is an expr.Expr of either type, an expr.Mask or an expr.Index.
	Node expr.Node
}

// Graph is what a file holds.
type Graph struct {
	// Inputs are those that the outputs need, in the order of their first use. They
	// have the names that expr.Input was given, which need not differ.
	Inputs []Port
	// Outputs are as they were given to [Save].
	Outputs []Port
}

// Save writes the graph that computes the outputs. If that has a mistake, Save returns
// it and writes nothing. The same graph always gives the same bytes.
func Save(w io.Writer, outputs ...Port) error {
	if w == nil || len(outputs) == 0 {
		return errors.New("saving a graph needs a writer and at least one output")
	}
	roots := make([]*graph.Node, len(outputs))
	for i, output := range outputs {
		roots[i] = graph.OfInterface(output.Node)
		if err := roots[i].Failure(); err != nil {
			return fmt.Errorf("output %q: %w", output.Name, err)
		}
	}
	var c contents
	for i, place := range c.describe(roots) {
		c.outputs = append(c.outputs, output{outputs[i].Name, place})
	}
	return writeFrame(w, c.encode())
}

// Load reads one graph, and nothing after it. Errors from running the graph give the
// file and line of this call.
//
// Loading does the work that building did, so a small file with gradients of gradients
// can take much time and memory.
func Load(r io.Reader) (*Graph, error) {
	if r == nil {
		return nil, errors.New("loading a graph needs a reader")
	}
	body, err := readFrame(r)
	if err != nil {
		return nil, err
	}
	c, err := decode(body)
	if err != nil {
		return nil, err
	}
	roots, err := c.build(new(graph.Node).Locate(1).Site)
	if err != nil {
		return nil, err
	}
	g := &Graph{}
	for i, root := range roots {
		g.Outputs = append(g.Outputs, Port{c.outputs[i].name, wrap.Node(root)})
	}
	nodes, _ := graph.Sorted(roots)
	for _, n := range nodes {
		if n.Op == graph.Input {
			g.Inputs = append(g.Inputs, Port{n.Name, wrap.Node(n)})
		}
	}
	return g, nil
}

// Find returns the node of the one port that has a name. N is the type to expect, such as
// expr.Expr[float32] or expr.Mask. If the node has another, the error is a
// dtype.ErrUnsupported.
func Find[N expr.Node](ports []Port, name string) (N, error) {
	var found []expr.Node
	for _, port := range ports {
		if port.Name == name {
			found = append(found, port.Node)
		}
	}
	var node N
	if len(found) != 1 {
		return node, fmt.Errorf("%d ports are named %q, among %s", len(found), name, listNames(ports))
	}
	node, ok := found[0].(N)
	if !ok {
		return node, fmt.Errorf("%w: port %q is an %T, not an %T", dtype.ErrUnsupported, name, found[0], node)
	}
	return node, nil
}

// listNames gives the names of the first few ports, for an error.
func listNames(ports []Port) string {
	const most = 20
	var names []string
	for _, port := range ports[:min(len(ports), most)] {
		names = append(names, port.Name)
	}
	if len(ports) > most {
		return fmt.Sprintf("%q and %d more", names, len(ports)-most)
	}
	return fmt.Sprintf("%q", names)
}
