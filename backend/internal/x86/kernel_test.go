package x86_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/jit"
	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/backend/internal/lower"
	"github.com/swell-go/swell/backend/internal/machine"
	"github.com/swell-go/swell/backend/internal/x86"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/testkit/randgraph"
	"github.com/swell-go/swell/plan"
)

// predicate is what a listing adds to the name of a comparison.
var predicate = regexp.MustCompile(`^vcmp\w*(p[sd])`)

// Whole kernels must decode, use only the instructions whose encodings are tested
// for their instruction set, and leave Go's registers alone.
func TestKernelsDecode(t *testing.T) {
	for set, cpu := range map[string]*machine.CPU{"VEX": x86.AVX2, "EVEX": x86.AVX512} {
		tested := x86.Tested(set)
		for seed := range randgraph.Count(100) {
			move := lane.Move{Type: lane.Type(seed % 2), Step: seed/2%(lane.MaxStep+2) - 1}
			for _, line := range append(kernels(t, cpu, seed), x86.Listing(t, jit.GenerateMover(cpu, move))...) {
				name, args, _ := strings.Cut(predicate.ReplaceAllString(line, "vcmp$1"), " ")
				require.True(t, tested[name], "%s under %s", line, set)
				for _, reserved := range []string{"rsp", "rbp", "r14"} {
					require.NotContains(t, args, reserved, line)
				}
			}
		}
	}
}

// kernels returns the listings of all the loops of a random graph.
func kernels(t *testing.T, cpu *machine.CPU, seed int) (lines []string) {
	t.Helper()
	p, err := plan.New(plan.Options{Relaxed: seed%2 == 0}, randgraph.New(seed).Outputs()...)
	require.NoError(t, err)
	s := schedule.Reveal((*schedule.Handle)(p))
	for _, step := range s.Steps {
		for _, loop := range step.Loops {
			program, err := lower.Loop(s, loop)
			require.NoError(t, err)
			text, _ := jit.Generate(cpu, program)
			lines = append(lines, x86.Listing(t, text)...)
			require.Equal(t, []string{"vzeroupper", "ret"}, lines[len(lines)-2:])
		}
	}
	return lines
}
