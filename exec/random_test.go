package exec_test

import (
	"flag"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/internal/tools/testkit/randgraph"
)

var (
	graphs  = flag.Int("graphs", randgraph.DefaultCount, "how many random graphs to try")
	from    = flag.Int("from", 0, "the seed of the first")
	longest = flag.Duration("for", 0, "how long to go on for, in place of -graphs")
)

func TestRandomGraphs(t *testing.T) {
	const together = 50
	var moved atomic.Int64
	start, seed := time.Now(), *from
	for ; !t.Failed() && (time.Since(start) < *longest || *longest == 0 && seed < *from+randgraph.Count(*graphs)); seed += together {
		t.Run("from", func(t *testing.T) {
			for i := range min(together, randgraph.Count(*graphs)) {
				t.Run(strconv.Itoa(seed+i), func(t *testing.T) {
					t.Parallel()
					g := randgraph.New(seed + i)
					tryReloaded(t, g, tryGraph(t, g))
					moved.Add(int64(tryRelaxed(t, g)))
				})
			}
		})
	}
	t.Logf("the next seed is %d; Relaxed moved %d results within their bounds", seed, moved.Load())
}

// Every backend, fused or not and on any number of threads, must give the oracle's bits. Past a math function,
// where the oracle has none, they must still give each other's.
func tryGraph(t *testing.T, g *randgraph.Graph) (first [][]float64) {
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
	return first
}

func tryReloaded(t *testing.T, g *randgraph.Graph, want [][]float64) {
	reloaded := g.Reloaded(t)
	prog, err := exec.Compile(reloaded.Outputs()...)
	require.NoError(t, err)
	require.True(t, approx.EqualNested(t, want, reloaded.Run(t, prog)), "after saving and loading")
}

// Under Relaxed each result must lie in the oracle's interval, and must not depend on the threads.
func tryRelaxed(t *testing.T, g *randgraph.Graph) (moved int) {
	for _, b := range backend.Available() {
		var results [2][][]float64
		for i, threads := range []int{1, 3} {
			prog, err := exec.Config{Backend: b, Threads: threads, Relaxed: true}.Compile(g.Outputs()...)
			require.NoError(t, err)
			results[i] = g.Run(t, prog)
			moved += g.CheckRelaxed(t, results[i])
			if approx.EqualNested(t, results[0], results[i]); t.Failed() {
				t.Fatalf("with Relaxed, on %s and %d threads:\n%v", b.Name(), threads, prog.Plan())
			}
		}
	}
	return moved
}
