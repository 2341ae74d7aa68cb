package plan

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// emitter writes the steps into the schedule.
type emitter struct {
	*planner
	arrays  []int // by ID: the node's array plus 1, once it has one
	values  []int // by ID: the node's instruction in the loop of definer
	definer []*schedule.Loop
	slow    []bool // by ID
}

// emit gives each node in memory a buffer and each view of one an array, and
// writes each group as a loop or a call.
func emit(p *planner) {
	e := emitter{planner: p, slow: findSlowPath(p), arrays: perNode[int](p), values: perNode[int](p), definer: perNode[*schedule.Loop](p)}
	buffers := len(p.inputs) // an estimate, which spares a wide graph the regrowing of long lists
	for _, g := range p.groups {
		buffers += len(g.writes)
	}
	p.Buffers, p.Arrays = make([]schedule.Buffer, 0, buffers), make([]schedule.Array, 0, buffers)
	for i, n := range p.inputs {
		e.addBuffer(n, schedule.Input).Name = p.Inputs[i].Node.Name
	}
	for i, n := range p.outputs {
		if b := e.addBuffer(n, schedule.Output); p.Outputs[i].Node.Op == graph.Named {
			b.Name = p.Outputs[i].Node.Name
		}
	}
	for _, n := range p.nodes {
		if n.Op == graph.Data {
			e.addBuffer(n, schedule.Constant)
		}
	}
	for _, s := range p.steps {
		step := &schedule.Step{Wave: s.wave}
		for _, g := range s.groups {
			if g.isRoutine() {
				step.Call = e.call(g.nodes)
			} else {
				step.Loops = append(step.Loops, e.loop(g, step.Call != nil))
			}
		}
		if len(step.Loops) > 1 && s.groups[0].shape[:s.outer].LongAxes() != 0 {
			step.Outer = s.outer
		}
		p.Steps = append(p.Steps, step)
	}
}

func (e *emitter) addBuffer(n *graph.Node, class schedule.Class) *schedule.Buffer {
	e.Arrays = append(e.Arrays, schedule.Array{Buffer: len(e.Buffers), Shape: n.Shape})
	e.Buffers = append(e.Buffers, schedule.Buffer{Class: class, Name: n.Name, Type: n.Type, Shape: n.Shape, Data: n.Data, Count: n.Size})
	e.arrays[n.ID] = len(e.Arrays)
	return &e.Buffers[len(e.Buffers)-1]
}

func (e *emitter) addView(n *graph.Node, op graph.Op, of int, indexes []graph.Index) {
	e.Arrays = append(e.Arrays, schedule.Array{Buffer: e.Arrays[of].Buffer, Shape: n.Shape, Op: op, Of: of, Map: indexes})
	e.arrays[n.ID] = len(e.Arrays)
}

// array returns the array of a node, and makes it and those under it if need be.
func (e *emitter) array(n *graph.Node) int {
	var views []*graph.Node
	base := n
	for ; e.arrays[base.ID] == 0 && isView(base); base = base.Args[0] {
		views = append(views, base)
	}
	switch {
	case e.arrays[base.ID] != 0:
	case base.Op == graph.Count:
		e.addBuffer(base, schedule.Count)
	default:
		e.addBuffer(base, schedule.Scratch)
	}
	for i := len(views) - 1; i >= 0; i-- {
		view := views[i]
		e.addView(view, view.Op, e.arrays[view.Args[0].ID]-1, view.Map)
	}
	return e.arrays[n.ID] - 1
}

// call returns the call that computes some results of one routine.
func (e *emitter) call(results []node) *schedule.Call {
	n := results[0]
	call := &schedule.Call{Op: n.Op, Type: n.Args[0].Type, Attr: n.Attr, Results: slices.Repeat([]int{schedule.Unwanted}, n.Op.Results())}
	call.Part, call.What, call.Site = 0, cmp.Or(n.For, n.Describe()), n.Site
	if n.Name != "" {
		call.What = strconv.Quote(n.Name) + ", " + call.What
	}
	for _, arg := range n.Args {
		call.Args = append(call.Args, e.array(arg))
	}
	for _, result := range results {
		call.Results[result.Part] = e.array(result)
	}
	return call
}
