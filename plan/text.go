package plan

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/swell-go/swell/internal/schedule"
)

// Steps describes each step in one line, in the order in which they run: its
// kind, its shape and the operations that are fused in it. The wording is for
// people, and may change.
func (p *Plan) Steps() []string {
	s := schedule.Reveal((*schedule.Handle)(p))
	lines := make([]string, len(s.Steps))
	for i, step := range s.Steps {
		lines[i] = s.Title(step)
		if ops := abridge(step.Ops()); len(ops) > 0 {
			lines[i] += ": " + strings.Join(ops, " ")
		}
	}
	return lines
}

// Times returns how long each step took, if the plan is from
// exec.Program.Profile, and otherwise nil.
func (p *Plan) Times() []time.Duration {
	if profile := schedule.Reveal((*schedule.Handle)(p)).Profile; profile != nil {
		return slices.Clone(profile.Times)
	}
	return nil
}

// String describes the plan: each step with what it fuses, reads and writes, and
// then the bytes that all move and the scratch memory that they need. A ? is a size
// known only at Run. A profiled plan has the real sizes, and each step's time.
func (p *Plan) String() string {
	s := schedule.Reveal((*schedule.Handle)(p))
	var text strings.Builder
	var moved amount
	for i, line := range p.Steps() {
		beside := ""
		if i > 0 && s.Steps[i].Wave == s.Steps[i-1].Wave {
			beside = fmt.Sprintf(", beside %d", i)
		}
		fmt.Fprintf(&text, "step %d%s: %s\n", i+1, beside, line)
		reads, writes := trafficOf(s, s.Steps[i])
		fmt.Fprintf(&text, "  reads   %s\n  writes  %s\n", reads.describe(s), writes.describe(s))
		if took, _ := s.Took(i); took != "" {
			fmt.Fprintf(&text, "  took    %s\n", took)
		}
		moved = moved.plus(reads.total()).plus(writes.total())
	}
	fmt.Fprintf(&text, "moves %v, with peak scratch memory of %v", moved, peakScratch(s))
	return text.String()
}

func (t traffic) describe(s *schedule.Schedule) string {
	if len(t.buffers) == 0 {
		return "nothing"
	}
	var names []string
	for _, buffer := range t.buffers {
		b := &s.Buffers[buffer]
		names = append(names, fmt.Sprintf("%s %v%s", s.BufferName(buffer), b.Type, s.Format(b.Shape)))
	}
	return fmt.Sprintf("%s (%v)", strings.Join(abridge(names), ", "), t.total())
}

// abridge cuts a long list short.
func abridge(items []string) []string {
	const most = 24
	if len(items) <= most {
		return items
	}
	return append(items[:most], fmt.Sprintf("and %d more", len(items)-most))
}
