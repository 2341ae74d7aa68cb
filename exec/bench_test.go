package exec_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// timeRuns times a steady Run.
func timeRuns(b *testing.B, config exec.Config, outputs []expr.Node, bindings ...exec.Binding) {
	b.Helper()
	prog, err := config.Compile(outputs...)
	require.NoError(b, err)
	ctx := context.Background()
	require.NoError(b, prog.Run(ctx, bindings...))
	b.ReportAllocs()
	for b.Loop() {
		err = prog.Run(ctx, bindings...)
	}
	require.NoError(b, err)
}

// The fixed cost of a Run, with five bindings.
func BenchmarkSmallRun(b *testing.B) {
	const n = 16
	y := expr.Const[float32](1)
	var bindings []exec.Binding
	for range 4 {
		x := expr.Vector[float32]("x", expr.Any)
		y, bindings = y.Mul(x), append(bindings, exec.In(x, count[float32](n)))
	}
	timeRuns(b, exec.Config{}, expr.Nodes(y), append(bindings, exec.Out(y, make([]float32, n)))...)
}
