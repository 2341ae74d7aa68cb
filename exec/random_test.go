package exec_test

import (
	"flag"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/internal/testkit/randgraph"
)

var (
	graphs  = flag.Int("graphs", 400, "how many random graphs to try")
	from    = flag.Int("from", 0, "the seed of the first")
	longest = flag.Duration("for", 0, "how long to go on for, in place of -graphs")
)

func TestRandomGraphs(t *testing.T) {
	const together = 50
	start, seed := time.Now(), *from
	for ; !t.Failed() && (time.Since(start) < *longest || *longest == 0 && seed < *from+randgraph.Count(*graphs)); seed += together {
		t.Run("from", func(t *testing.T) {
			for i := range min(together, randgraph.Count(*graphs)) {
				t.Run(strconv.Itoa(seed+i), func(t *testing.T) {
					t.Parallel()
					tryGraph(t, randgraph.New(seed+i))
				})
			}
		})
	}
	t.Log("the next seed is", seed)
}

// Every backend, fused or not and on any number of threads, must give the oracle's bits. Past a math function,
// where the oracle has none, they must still give each other's.
func tryGraph(t *testing.T, g *randgraph.Graph) {
	var first [][]float64
	for _, b := range backend.Available() {
		for _, config := range []exec.Config{{NoFusion: true}, {Threads: 1}, {Threads: 2}, {Threads: 7}} {
			config.Backend = b
			prog, err := config.Compile(g.Outputs()...)
			require.NoError(t, err)
			for range 1 + config.Threads/7 { // again, in other memory and other layouts
				results := g.Run(t, prog)
				if first == nil {
					first = results
				}
				g.Check(t, results)
				if approx.EqualNested(t, first, results); t.Failed() {
					t.Fatalf("with %+v:\n%v", config, prog.Plan())
				}
			}
		}
	}
}
