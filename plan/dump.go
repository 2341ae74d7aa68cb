package plan

import (
	"fmt"
	"strings"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/inspect"
	"github.com/swell-go/swell/internal/schedule"
)

// This file prints the planner's work for SWELL_DUMP.

// runAndDump runs the passes, and prints what the planner has after each. It prints even
// if a pass panics, which is when the dump is needed most.
func (p *planner) runAndDump() {
	var dump inspect.Dump
	defer dump.Print()
	last := p.listGraph()
	dump.Add("graph as built", last)
	for i, pass := range passes {
		pass.run(p)
		listing := p.list(i == len(passes)-1)
		if listing == last {
			dump.Add("graph after "+pass.name+": no change", "")
		} else {
			dump.Add("graph after "+pass.name, listing)
		}
		last = listing
	}
}

// list describes the latest form that the graph has taken: nodes, groups of those, steps
// of groups, and at last the plan.
func (p *planner) list(finished bool) string {
	var text strings.Builder
	switch {
	case finished:
		return (*Plan)(schedule.Hide(p.Schedule)).String() + "\n"
	case p.Steps != nil:
		for i, step := range p.Steps {
			fmt.Fprintf(&text, "step %d: %s\n", i+1, p.Title(step))
			for _, loop := range step.Loops {
				text.WriteString(p.listLoop(loop))
			}
		}
	case p.steps != nil:
		for i, s := range p.steps {
			fmt.Fprintf(&text, "step %d", i+1)
			if s.wave > 0 {
				fmt.Fprintf(&text, ", in wave %d", s.wave)
			}
			text.WriteString(":\n" + listGroups("  ", s.groups))
		}
	case p.groups != nil:
		return listGroups("", p.groups)
	default:
		return p.listGraph()
	}
	return text.String()
}

func (p *planner) listGraph() string {
	var text strings.Builder
	for _, n := range p.nodes {
		fmt.Fprintf(&text, "n%d = %s%s : %v\n", n.ID, n.Call(), listArguments(n), n)
	}
	return text.String() + "outputs" + listNodes(p.outputs) + "\n"
}

// listArguments gives a node's arguments, and the attributes that its Call leaves out.
func listArguments(n *graph.Node) string {
	text := listNodes(n.Args)
	if n.Op.Attrs()&graph.HasValue != 0 {
		text += " " + graph.FormatFloat(n.Value, n.Type)
	}
	for _, attr := range []struct {
		has  graph.Attrs
		text string
	}{
		{graph.HasPart, fmt.Sprint(" result ", n.Part)},
		{graph.HasMode, fmt.Sprint(" mode ", n.Mode)},
		{graph.HasSeed, fmt.Sprint(" seed ", n.Seed)},
		{graph.HasSize, fmt.Sprint(" size ", n.Size)},
		{graph.HasDivisor, fmt.Sprint(" divisor ", n.Divisor)},
		{graph.HasStart, fmt.Sprint(" start ", n.Start[0], "-", n.Start[1])},
		{graph.HasWatches, fmt.Sprint(" for ", n.Watches)},
	} {
		if n.Op.Attrs()&attr.has != 0 {
			text += attr.text
		}
	}
	if n.Axes != 0 {
		text += fmt.Sprintf(" along %v", n.Axes.Ints())
	}
	if n.Map != nil {
		indexes := make([]string, len(n.Map))
		for i, index := range n.Map {
			indexes[i] = formatIndex(index)
		}
		text += "[" + strings.Join(indexes, ", ") + "]"
	}
	return text
}

// formatIndex writes where a view reads one axis of its argument. The view's own indexes are i0, i1...
func formatIndex(index graph.Index) string {
	text := fmt.Sprint("i", index.Axis)
	switch {
	case index.Step == 0:
		return index.Start.String()
	case index.Step != 1:
		text = fmt.Sprintf("%d*%s", index.Step, text)
	}
	if !index.Start.Is(0) {
		text += "+" + index.Start.String()
	}
	return text
}

func listNodes(nodes []*graph.Node) string {
	var text strings.Builder
	for _, n := range nodes {
		fmt.Fprint(&text, " n", n.ID)
	}
	return text.String()
}

func listGroups(indent string, groups []*group) string {
	var text strings.Builder
	for _, g := range groups {
		fmt.Fprintf(&text, "%sgroup over %v:%s; reads%s; writes%s\n", indent, g.shape, listNodes(g.nodes), listNodes(g.reads), listNodes(g.writes))
	}
	return text.String()
}

// listLoop gives the operands of a loop, numbered as in its lane IR, and its operations.
func (p *planner) listLoop(loop *schedule.Loop) string {
	var text strings.Builder
	fmt.Fprintf(&text, "  loop over %v:", loop.Shape)
	for _, in := range loop.Code {
		fmt.Fprint(&text, " ", in.Op)
	}
	roles := [...]string{schedule.Read: "reads", schedule.Written: "writes", schedule.Reduced: "reduces into"}
	for i, o := range loop.Operands {
		fmt.Fprintf(&text, "\n    op%d %s %s", i, roles[o.Role], p.BufferName(p.Arrays[o.Array].Buffer))
	}
	return text.String() + "\n"
}
