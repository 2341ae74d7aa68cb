package schedule

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/swell-go/swell/internal/graph"
)

// This file has the words that a plan's text and its picture share.

// Title says what kind of step this is and what it runs over.
func (s *Schedule) Title(step *Step) string {
	if call := step.Call; call != nil {
		return fmt.Sprintf("%s %v by %v", strings.ToLower(call.Op.String()), s.Arrays[call.Args[0]].Shape, s.Arrays[call.Args[1]].Shape)
	}
	first := step.Loops[0]
	passes := 0
	for _, loop := range step.Loops {
		if len(loop.Shape.Long()) >= len(first.Shape.Long()) {
			passes++
		}
	}
	if passes > 1 {
		return "row pipeline over " + first.Shape.String()
	}
	return "loop over " + first.Shape.String()
}

// Ops lists the operations that are fused in a step, in order.
func (s *Step) Ops() []string {
	var ops []string
	for _, loop := range s.Loops {
		for _, in := range loop.Code {
			if kind := in.Op.Kind(); kind != graph.Transfer && kind != graph.Leaf {
				ops = append(ops, in.Op.String())
			}
		}
	}
	return ops
}

// BufferName returns the user's name for a buffer, or else one made from its
// class and number.
func (s *Schedule) BufferName(i int) string {
	b := &s.Buffers[i]
	switch {
	case b.Name != "":
		return b.Name
	case b.Class == Count:
		return "count"
	case b.Class == Counter:
		return "position"
	case b.Class == Output:
		return "out" + strconv.Itoa(i-len(s.Inputs))
	}
	return [...]string{Input: "in", Constant: "const", Scratch: "tmp", Local: "tmp"}[b.Class] + strconv.Itoa(i)
}

// Views lists the views that lead from a buffer to an array, if any.
func (s *Schedule) Views(array int) string {
	const most = 4
	var names []string
	for a := &s.Arrays[array]; a.Op != 0; a = &s.Arrays[a.Of] {
		if len(names) == most {
			names = append(names, "…")
			break
		}
		if a.Op == graph.Strided {
			names = append(names, "broadcast")
		} else {
			names = append(names, a.Op.String())
		}
	}
	slices.Reverse(names)
	return strings.Join(names, ", ")
}
