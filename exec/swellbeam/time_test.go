package swellbeam_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/window"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/core/graph/window/trigger"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/testing/passert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/exec/swellbeam"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/graphfile"
)

func init() {
	register.Function1x2(stamp)
	register.Function3x1(describe)
	register.Function1x1(valueOf)
}

// stamp makes the row of a second, with that second as its value and its event time.
func stamp(second int) (beam.EventTime, swellbeam.Row) {
	return beam.EventTime(1000 * second), swellbeam.Row{Key: fmt.Sprint(second), Values: map[string][]float64{"x": {float64(second)}}}
}

func describe(w beam.Window, at beam.EventTime, row swellbeam.Row) string {
	return fmt.Sprintf("%s is %v at %d in %v", row.Key, row.Values["y"], at.Milliseconds(), w)
}

func stamped(s beam.Scope) beam.PCollection {
	return beam.ParDo(s, stamp, beam.Create(s, 1, 2, 3, 4, 5, 6, 7))
}

// With batches of 3, the last row is computed only when its bundle ends.
func TestResultsKeepTheirEventTimes(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	for passes, y := range map[string]expr.Node{"one pass": x.SubScalar(4), "two passes": x.Sub(x.Mean())} {
		p, s := beam.NewPipelineWithRoot()
		results, _, err := swellbeam.Config{BatchRows: 3}.Apply(s, stamped(s), graphfile.Port{Name: "y", Node: y})
		require.NoError(t, err)
		described := beam.ParDo(s, describe, beam.WindowInto(s, window.NewFixedWindows(2*time.Second), results))
		passert.Equals(s, beam.WindowInto(s, window.NewGlobalWindows(), described),
			"1 is [-3] at 1000 in [0:2000)", "2 is [-2] at 2000 in [2000:4000)", "3 is [-1] at 3000 in [2000:4000)",
			"4 is [0] at 4000 in [4000:6000)", "5 is [1] at 5000 in [4000:6000)", "6 is [2] at 6000 in [6000:8000)",
			"7 is [3] at 7000 in [6000:8000)")
		_, err = prism.Execute(t.Context(), p)
		require.NoError(t, err, passes)
	}
}

func TestWindowedRowsAreRefused(t *testing.T) {
	y := graphfile.Port{Name: "y", Node: expr.Vector[float64]("x", expr.Any).Neg()}
	for _, windows := range []*window.Fn{
		window.NewFixedWindows(time.Second), window.NewSlidingWindows(time.Second, time.Minute), window.NewSessions(time.Second),
	} {
		_, s := beam.NewPipelineWithRoot()
		_, _, err := swellbeam.Apply(s, beam.WindowInto(s, windows, stamped(s)), y)
		require.ErrorContains(t, err, "in the global window only")
	}
}

// The rows come in three bundles, and their trigger would fire a Combine after each.
func TestATriggerDoesNotCutTotalsShort(t *testing.T) {
	p, s := beam.NewPipelineWithRoot()
	rows := beam.WindowInto(s, window.NewGlobalWindows(), beam.Flatten(s, stamped(s), stamped(s), stamped(s)),
		beam.Trigger(trigger.Repeat(trigger.AfterCount(1))), beam.PanesDiscard())
	_, totals, err := swellbeam.Apply(s, rows, graphfile.Port{Name: "y", Node: expr.Vector[float64]("x", expr.Any).Sum()})
	require.NoError(t, err)
	passert.Equals(s, beam.ParDo(s, valueOf, totals), 84.0)
	_, err = prism.Execute(t.Context(), p)
	require.NoError(t, err)
}

func valueOf(row swellbeam.Row) float64 { return row.Values["y"][0] }
