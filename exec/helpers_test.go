package exec_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

var (
	nan, inf     = math.NaN(), math.Inf(1)
	negativeZero = math.Copysign(0, -1)
)

// engine is a test on one backend.
type engine struct {
	*testing.T
	exec.Config
}

func onEveryBackend(t *testing.T, test func(engine)) {
	t.Helper()
	for _, b := range backend.Available() {
		t.Run(b.Name(), func(t *testing.T) { test(engine{t, exec.Config{Backend: b}}) })
	}
}

func (e engine) compile(outputs ...expr.Node) *exec.Program {
	e.Helper()
	prog, err := e.Compile(outputs...)
	require.NoError(e, err)
	return prog
}

func (e engine) run(prog *exec.Program, bindings ...exec.Binding) {
	e.Helper()
	require.NoError(e, prog.Run(e.Context(), bindings...))
}

func eval[T dtype.Float](e engine, y expr.Expr[T], inputs ...exec.Binding) []T {
	e.Helper()
	prog := e.compile(y)
	shape, err := prog.ShapeOf(y, inputs...)
	require.NoError(e, err)
	result := exec.Array[T]{Data: poison.Make[T](naive.Size(shape))} // as if an earlier Run had left it
	e.run(prog, append(slices.Clip(inputs), exec.Into(y, &result))...)
	poison.Check(e, result.Data)
	return result.Data
}

// cycle repeats values up to length n.
func cycle[T dtype.Float](n int, values ...T) []T { return slices.Repeat(values, n/len(values)+1)[:n] }

// count returns 1, 2, ... n.
func count[T dtype.Float](n int) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = T(i + 1)
	}
	return values
}
