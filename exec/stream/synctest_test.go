package stream_test

import (
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
)

// A goroutine, channel or WaitGroup that passed from one Run to the next would end the process.
func TestAStreamWorksInsideAndOutsideSynctest(t *testing.T) {
	const rows = 1 << 17
	x := expr.Vector[float64]("x", expr.Any)
	prog, err := stream.Config{Threads: 8}.Compile(x.Exp().Sum())
	require.NoError(t, err)
	batch := []exec.Binding{exec.In(x, make([]float64, rows))}
	source := stream.Source{Batches: func(yield func([]exec.Binding, error) bool) {
		for range 2 {
			if !yield(batch, nil) {
				return
			}
		}
	}}
	use := func(t *testing.T) {
		aggregates, err := prog.Run(t.Context(), source, nil)
		require.NoError(t, err)
		require.Equal(t, 2*rows, aggregates.Rows)
	}
	for range 100 {
		use(t)
		synctest.Test(t, use)
	}
}
