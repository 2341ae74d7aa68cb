package exec_test

import (
	"context"
	"runtime"
	"slices"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// With more threads than cores, helpers are often late. One that crossed into another bubble
// would end the process.
func TestAProgramWorksInsideAndOutsideSynctest(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const n = 1 << 17
	x := expr.Vector[float64]("x", n)
	y := x.Exp().Sum()
	prog, zeros := engine{t, exec.Config{Threads: 8}}.compile(y), make([]float64, n)
	use := func(t *testing.T) {
		got := []float64{0}
		bindings := []exec.Binding{exec.In(x, zeros), exec.Out(y, got)}
		require.NoError(t, prog.Run(t.Context(), bindings...))
		require.Equal(t, []float64{n}, got)

		ctx, cancel := context.WithCancel(t.Context())
		go cancel()
		_, err := prog.Profile(ctx, bindings...)
		require.True(t, slices.Contains([]error{nil, context.Canceled}, err), err)
	}
	for range 300 {
		use(t)
		synctest.Test(t, use)
	}
}
