package exec_test

import (
	"flag"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/internal/testkit/randgraph"
)

var graphs = flag.Int("graphs", 400, "how many random graphs to try")

// Every backend, fused or not and on any number of threads, must give the oracle's bits. Past a math function,
// where the oracle has none, they must still give each other's.
func TestRandomGraphs(t *testing.T) {
	for seed := range randgraph.Count(*graphs) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			t.Parallel()
			g := randgraph.New(seed)
			var first [][]float64
			for _, b := range backend.Available() {
				for _, config := range []exec.Config{{NoFusion: true}, {Threads: 1}, {Threads: 2}, {Threads: 7}} {
					config.Backend = b
					prog, err := config.Compile(g.Outputs()...)
					require.NoError(t, err)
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
		})
	}
}
