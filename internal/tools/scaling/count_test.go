package scaling

import (
	"flag"
	"math/bits"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	columns = flag.Int("columns", 3, "how many columns TestEveryStage has")
	library = flag.Bool("library", false, "also count steps in package slices, which takes a rebuild of the standard library")
)

func TestEveryStage(t *testing.T) {
	for name, pattern := range patterns {
		t.Run(name, func(t *testing.T) {
			table := newTable(t, pattern, *columns, 5)
			for _, stage := range stages {
				stage(table)
			}
		})
	}
}

// This counts steps, so it does not depend on the machine's load. It builds TestEveryStage with
// the counters of go test -covermode=count, and runs it on two widths of table. With four times
// the columns, linear work runs 4 times as often, and quadratic work 16 times.
func TestNoBlockOfCodeRunsQuadratically(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the Go compiler")
	}
	const narrow, wide = 200, 800
	counted, binary := "github.com/swell-go/swell/...", filepath.Join(t.TempDir(), "counting.exe")
	if *library {
		counted += ",slices"
	}
	output, err := exec.CommandContext(t.Context(), "go", "test", "-c", "-vet=off", "-covermode=count", "-coverpkg="+counted, "-o", binary).CombinedOutput()
	require.NoError(t, err, "%s", output)

	for name := range patterns {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			before, compared := countSteps(t, binary, name, narrow), 0
			for block, count := range countSteps(t, binary, name, wide) {
				switch {
				case count <= 10*wide: // a rarer block may only have started late
				case isSorting(t, block):
					// Bindings are sorted by address, so the smaller table may have been in order by luck.
					assert.LessOrEqual(t, count, max(8*before[block], 8*wide*bits.Len(wide)), "%s is not n log n", block)
				default:
					compared++
					assert.LessOrEqual(t, count, 8*before[block], "%s ran %d times, and then %d", block, before[block], count)
				}
			}
			assert.NotZero(t, compared)
		})
	}
}

// isSorting reports whether a block is part of the library's sort, or a comparison that is handed to it.
func isSorting(t *testing.T, block string) bool {
	file, place, _ := strings.Cut(block, ":")
	file, isOurs := strings.CutPrefix(file, "github.com/swell-go/swell/")
	if !isOurs {
		return strings.Contains(file, "sort")
	}
	text, err := os.ReadFile("../../../" + file)
	require.NoError(t, err)
	line, err := strconv.Atoi(place[:strings.IndexByte(place, '.')])
	require.NoError(t, err)
	return strings.Contains(strings.Split(string(text), "\n")[line-1], "slices.SortFunc(")
}

// countSteps returns how often each basic block runs for a pattern, by its place in the source.
func countSteps(t *testing.T, binary, pattern string, columns int) map[string]int {
	profile := filepath.Join(t.TempDir(), "profile")
	output, err := exec.CommandContext(t.Context(), binary, "-test.run=^TestEveryStage$/^"+pattern+"$",
		"-test.coverprofile="+profile, "-test.cpu=1", "-columns="+strconv.Itoa(columns)).CombinedOutput()
	require.NoError(t, err, "%s", output)
	text, err := os.ReadFile(profile)
	require.NoError(t, err)

	counts := map[string]int{}
	for line := range strings.Lines(string(text)) {
		if fields := strings.Fields(line); len(fields) == 3 { // the block, its statements and its count
			counts[fields[0]], err = strconv.Atoi(fields[2])
			require.NoError(t, err)
		}
	}
	return counts
}
