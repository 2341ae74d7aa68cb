package schedule

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/swell-go/swell/internal/graph"
)

// This file has the words that a plan's text and its picture share.

// Title says what kind of step this is and what it runs over.
func (s *Schedule) Title(step *Step) string {
	if call := step.Call; call != nil {
		name := strings.ToLower(call.Op.String())
		if call.Op == graph.Gemm {
			return fmt.Sprintf("%s %v by %v", name, s.Format(s.Arrays[call.Args[0]].Shape), s.Format(s.Arrays[call.Args[1]].Shape))
		}
		var shapes []string
		for _, array := range call.Wanted() {
			shapes = append(shapes, s.Format(s.Arrays[array].Shape))
		}
		return name + " to " + strings.Join(shapes, ", ")
	}
	kind, shape, passes, note := "loop", step.Loops[0].Shape, 0, ""
	for _, loop := range step.Loops {
		if len(loop.Shape.Long()) >= len(step.Loops[0].Shape.Long()) {
			passes++
		}
	}
	if passes > 1 {
		kind = "row pipeline"
	}
	if i := slices.IndexFunc(step.Loops[0].Code, func(in Instr) bool { return in.Origin != nil }); i >= 0 {
		shape, note = step.Loops[0].Code[i].Origin.Shape, ", unrolled"
	}
	return kind + " over " + s.Format(shape) + note
}

// Format writes a shape, with the sizes that it had if there is a profile.
func (s *Schedule) Format(shape graph.Shape) string {
	if s.Profile == nil {
		return shape.String()
	}
	layout := RowMajor(shape, s.Profile.Sizes)
	return graph.FormatInts(layout.Shape[:layout.Rank])
}

// Took says how long a step took, and what share of the whole that is, if there
// is a profile.
func (s *Schedule) Took(step int) (text string, share float64) {
	if s.Profile == nil {
		return "", 0
	}
	took := s.Profile.Times[step]
	share = float64(took) / float64(max(s.Profile.Total, 1))
	precision := time.Duration(1)
	for precision*1000 < took {
		precision *= 10
	}
	return fmt.Sprintf("%v, %.0f%%", took.Round(precision), 100*share), share
}

// Shown returns the operation that an instruction is described as: the reduction
// that it was written out from, or else its own.
func (in *Instr) Shown() graph.Op {
	if in.Origin != nil && in.Origin.Op.Kind() == graph.Reduction {
		return in.Origin.Op
	}
	return in.Op
}

// IsGuard reports whether an instruction is left out of descriptions, since it changes
// nothing unless a value overflows or underflows.
func (in *Instr) IsGuard() bool { return in.SlowPath || in.Op == graph.Rare }

// Ops lists the operations that are fused in a step, in order.
func (s *Step) Ops() []string {
	var ops []string
	listed := map[*graph.Origin]bool{}
	for _, loop := range s.Loops {
		for _, in := range loop.Code {
			if kind := in.Op.Kind(); kind != graph.Transfer && kind != graph.Leaf && !in.IsGuard() && !listed[in.Origin] {
				ops, listed[in.Origin] = append(ops, in.Shown().String()), in.Origin != nil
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
		switch {
		case a.Op != graph.Strided:
			names = append(names, a.Op.String())
		case len(a.Shape.Long()) > len(s.Arrays[a.Of].Shape.Long()):
			names = append(names, "broadcast")
		}
	}
	slices.Reverse(names)
	return strings.Join(slices.Compact(names), ", ")
}
