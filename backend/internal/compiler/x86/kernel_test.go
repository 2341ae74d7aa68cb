package x86_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/backend/internal/compiler/x86"
)

// Whole functions must decode, use only the instructions whose encodings are tested
// for their instruction set, and leave Go's registers alone.
func TestFunctionsDecode(t *testing.T) {
	predicate := regexp.MustCompile(`^vcmp\w*(p[sd])`) // which a listing adds to the name
	for set, cpu := range map[string]*machine.CPU{"VEX": x86.AVX2, "EVEX": x86.AVX512} {
		tested := x86.Tested(set)
		for _, f := range kerneltest.Functions(t, cpu) {
			lines := x86.Listing(t, f.Text)
			require.Equal(t, []string{"vzeroupper", "ret"}, lines[len(lines)-2:])
			for _, line := range lines {
				name, _, _ := strings.Cut(line, " ")
				if !tested[name] && !tested[predicate.ReplaceAllString(name, "vcmp$1")] {
					t.Fatalf("%s is not tested under %s", line, set)
				}
			}
			require.NotRegexp(t, `rsp|rbp|r14`, strings.Join(lines, "\n"))
		}
	}
}
