package split

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/plan"
)

// ErrRefused is wrapped by every error that says why a graph cannot be streamed.
var ErrRefused = errors.New("it cannot be streamed")

// Split is a graph, compiled pass by pass. It is safe for concurrent use.
type Split struct {
	// The user's inputs and outputs, with rows and without.
	RowInputs, FixedInputs, RowOutputs, AggregateOutputs []*graph.Node
	// Rereads is an operation whose finished result the rows need, if there is one.
	Rereads *graph.Node
	// Ordered is an operation that needs the position of each row, if there is one.
	Ordered *graph.Node

	*cutter
	passes []pass
	finish *unit
}

type pass struct {
	open, each *unit // the work before the batches, and that on each
	hoisted    []int // the slots that open fills
	aggregates []*aggregate
}

// Refuse returns the error for an operation that stands in the way of streaming.
func Refuse(n *graph.Node, reason string) error {
	return &graph.Error{Site: n.Site, What: n.Describe(), Cause: fmt.Errorf("%w: %s", ErrRefused, reason)}
}

// New cuts and compiles the graph that computes the outputs.
func New(config exec.Config, outputs []expr.Node) (*Split, error) {
	s := &Split{}
	roots, err := rootsOf(outputs)
	if err == nil {
		err = s.cut(roots)
	}
	if err != nil {
		// A graph that cannot run at all gets the error that exec.Compile gives it.
		_, mistake := plan.New(plan.Options{NoFusion: true}, outputs...)
		return nil, cmp.Or(mistake, err)
	}
	count := min(len(s.RowInputs), 1)
	var rows, aggregates []*graph.Node
	for _, root := range roots {
		f := s.facts[root]
		needs := f.stage
		switch {
		case f.axis > 0:
			return nil, Refuse(root, "the rows of an output must be its first axis")
		case f.axis == 0:
			s.RowOutputs, rows, needs = append(s.RowOutputs, root), append(rows, f.node), needs+1
		default:
			s.AggregateOutputs, aggregates = append(s.AggregateOutputs, root), append(aggregates, f.node)
		}
		if needs > count {
			count, s.Rereads = needs, f.awaits
		}
	}
	return s, s.compile(config, count, rows, aggregates)
}

// rootsOf returns the distinct nodes of the outputs, or the first mistake in them.
func rootsOf(outputs []expr.Node) (roots []*graph.Node, err error) {
	if len(outputs) == 0 {
		return nil, errors.New("there is no output")
	}
	listed := make(map[*graph.Node]bool, len(outputs))
	for _, output := range outputs {
		n := graph.OfInterface(output)
		if err := n.Failure(); err != nil {
			return nil, err
		}
		if !listed[n] {
			roots, listed[n] = append(roots, n), true
		}
	}
	return roots, nil
}

func (s *Split) compile(config exec.Config, count int, rows, aggregates []*graph.Node) (err error) {
	s.passes = make([]pass, count)
	for _, t := range s.needed(slices.Concat(rows, aggregates)) {
		s.passes[t.pass].aggregates = append(s.passes[t.pass].aggregates, t)
	}
	for i := range s.passes {
		p := &s.passes[i]
		var outputs, hoisted []*graph.Node
		for _, t := range p.aggregates {
			outputs = append(outputs, t.parts...)
		}
		if i == count-1 {
			outputs = append(outputs, rows...)
		}
		if p.each, err = newUnit(config, outputs, s.facts[s.RowInputs[0]].node); err != nil {
			return err
		}
		for _, input := range p.each.inputs {
			if definition := s.hoisted[input]; definition != nil {
				p.hoisted, hoisted = append(p.hoisted, s.slots[input]), append(hoisted, definition)
			}
		}
		if p.open, err = newUnit(config, hoisted); err != nil {
			return err
		}
	}
	s.finish, err = newUnit(config, aggregates)
	return err
}

// needed returns the aggregates that some nodes depend on.
func (s *Split) needed(roots []*graph.Node) (aggregates []*aggregate) {
	seen, listed := map[*graph.Node]bool{}, map[*aggregate]bool{}
	graph.WalkBy(func(n *graph.Node) []*graph.Node {
		if definition := s.hoisted[n]; definition != nil {
			return []*graph.Node{definition}
		}
		if t := s.aggregates[n]; t != nil {
			return t.parts
		}
		return n.Args
	}, roots, func(n *graph.Node) bool { return seen[n] }, func(n *graph.Node) {
		seen[n] = true
		if t := s.aggregates[n]; t != nil && !listed[t] {
			aggregates, listed[t] = append(aggregates, t), true
		}
	})
	return aggregates
}

// Passes returns how often the rows must be read. The RowOutputs come from the last pass.
func (s *Split) Passes() int { return len(s.passes) }
