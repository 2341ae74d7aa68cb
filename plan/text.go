package plan

import (
	"fmt"
	"slices"
	"strings"

	"github.com/swell-go/swell/internal/schedule"
)

// maxListed is the most operations that the line of a step names.
const maxListed = 24

// Steps describes each step in one line, in the order in which they run: its
// kind, its shape and the operations that are fused in it. The wording is for
// people, and may change.
func (p *Plan) Steps() []string {
	s := schedule.Reveal((*schedule.Handle)(p))
	lines := make([]string, len(s.Steps))
	for i, step := range s.Steps {
		lines[i] = s.Title(step)
		ops := step.Ops()
		if len(ops) > maxListed {
			ops = append(ops[:maxListed], fmt.Sprintf("and %d more", len(ops)-maxListed))
		}
		if len(ops) > 0 {
			lines[i] += ": " + strings.Join(ops, " ")
		}
	}
	return lines
}

// String describes the plan: each step, with the buffers it reads and writes.
func (p *Plan) String() string {
	s := schedule.Reveal((*schedule.Handle)(p))
	var text strings.Builder
	for i, line := range p.Steps() {
		fmt.Fprintf(&text, "step %d: %s\n", i+1, line)
		var reads, writes []string
		for array, role := range s.Steps[i].Arrays() {
			buffer := s.Arrays[array].Buffer
			b := &s.Buffers[buffer]
			name := fmt.Sprintf("%s %v%v", s.BufferName(buffer), b.Type, b.Shape)
			switch {
			case b.Class >= schedule.Count && b.Class != schedule.Scratch:
			case role != schedule.Read:
				writes = append(writes, name)
			case !slices.Contains(reads, name):
				reads = append(reads, name)
			}
		}
		fmt.Fprintf(&text, "  reads  %s\n  writes %s\n", strings.Join(reads, ", "), strings.Join(writes, ", "))
	}
	return text.String()
}
