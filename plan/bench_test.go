package plan_test

import (
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/plan"
)

// The time and memory for each node should not grow with the graph.
func BenchmarkPlanning(b *testing.B) {
	for _, c := range []struct {
		name  string
		nodes int // that each round adds
		round func(x, shared e) e
	}{
		{"chain", 1, func(x, _ e) e { return x.Sqrt() }},
		{"shared", 2, func(x, shared e) e { return x.Mul(shared).Add(x) }},
		{"reductions", 5, func(x, shared e) e { return x.Sub(x.Max(1).Unsqueeze(1)).Add(shared).Abs() }},
		{"views", 3, func(x, _ e) e { return x.Flip(0).Neg().Add(x) }},
	} {
		for _, nodes := range []int{10_000, 100_000, 1_000_000} {
			b.Run(fmt.Sprint(c.name, "/", nodes), func(b *testing.B) {
				x := matrix("x")
				shared := x.Exp()
				for range nodes / c.nodes {
					x = c.round(x, shared)
				}
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				for b.Loop() {
					_, err := plan.New(plan.Options{}, x)
					require.NoError(b, err)
				}
				runtime.ReadMemStats(&after)
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*nodes), "ns/node")
				b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/float64(b.N*nodes), "B/node")
			})
		}
	}
}
