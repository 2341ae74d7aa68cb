package expr_test

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
	"github.com/swell-go/swell/internal/tools/testkit/roundtrip"
)

// This file is the harness of the generated tests and benchmarks.

// trial is one call of an operation: the fixtures make its arguments, and an
// expect function runs and checks its result.
type trial struct {
	testing.TB
	*rand.Rand
	setting

	made     int // how many arrays the fixtures have made
	bindings []exec.Binding
	inputs   []boundInput // one for each of the bindings
	leaves   []leaf
	expected []expectedLines
	axis     int // the last that a fixture chose
}

// boundInput is an input, and how to bind its twin in a reloaded graph to the same data.
type boundInput struct {
	node expr.Node
	bind func(roundtrip.Twins) exec.Binding
}

// bind binds an input for every Run of a trial.
func bind[T dtype.Float](tr *trial, x expr.Expr[T], data []T, shape ...int) {
	in := boundInput{x, func(twins roundtrip.Twins) exec.Binding { return exec.In(roundtrip.Of(twins, x), data, shape...) }}
	tr.inputs, tr.bindings = append(tr.inputs, in), append(tr.bindings, in.bind(nil))
}

type setting struct {
	shape     []int
	specials  bool // the arrays hold every pair of the special values
	broadcast bool // they have only some of the axes
	open      bool // their sizes are expr.Any
	broken    bool // they are zero values
	smooth    bool // their values suit finite differences, and gradients are checked
	flaw      flaw // what makes matrices hard
}

// boundaries are the lengths around the end of a vector, a round and a tile.
func boundaries() (lengths []int) {
	for n := 1; n <= 67; n++ {
		lengths = append(lengths, n)
	}
	return append(lengths, 127, 128, 129, 255, 256, 257, 1025)
}

// elementShapes and arrayShapes end with the setting of a benchmark.

func elementShapes() []setting {
	count := len(naive.Specials[float32]())
	settings := []setting{{shape: []int{0}}, {shape: []int{}}, {shape: []int{count * count}, specials: true}}
	for i, n := range boundaries() {
		settings = append(settings, setting{shape: []int{n}, specials: i%3 == 0, open: i%2 == 0})
	}
	for _, n := range []int{1, 3, 8, 21, 70} {
		settings = append(settings, setting{shape: []int{2, 3, n}, broadcast: true}, setting{shape: []int{n, 5}, broadcast: true, open: true})
	}
	return slices.Concat(settings, smoothShapes([]int{19}, []int{2, 3, 4}), []setting{{shape: []int{2, 3, 4}, smooth: true, broadcast: true}, {shape: []int{1024}}})
}

func arrayShapes() (settings []setting) {
	for i, n := range boundaries() {
		for _, shape := range [][]int{{n}, {3, n}, {n, 2}, {2, n, 3}}[i%2*2:][:2] {
			settings = append(settings, setting{shape: shape, specials: i%3 == 0, open: i%5 < 2})
		}
	}
	return slices.Concat(settings, smoothShapes([]int{7}, []int{3, 4}, []int{2, 4, 3}), []setting{{shape: []int{300, 70}}, {shape: []int{64, 64}}})
}

// smoothShapes has each shape with fixed sizes and with open ones.
func smoothShapes(shapes ...[]int) (settings []setting) {
	for _, shape := range shapes {
		settings = append(settings, setting{shape: shape, smooth: true}, setting{shape: shape, smooth: true, open: true})
	}
	return settings
}

func newTrial(tb testing.TB, seed int, s setting) *trial {
	return &trial{TB: tb, Rand: rand.New(rand.NewPCG(1, uint64(seed))), setting: s}
}

func test(t *testing.T, settings func() []setting, narrow, wide func(*trial)) {
	t.Parallel()
	for name, try := range map[string]func(*trial){"float32": narrow, "float64": wide} {
		t.Run(name, func(t *testing.T) {
			try(newTrial(t, 0, setting{shape: []int{3, 3}, broken: true}))
			for seed, s := range settings() {
				if testing.Short() && seed%5 != 2 {
					continue
				}
				if try(newTrial(t, seed, s)); t.Failed() {
					t.Fatalf("in trial %d, %+v", seed, s)
				}
			}
		})
	}
}

func benchmark(b *testing.B, settings func() []setting, narrow, wide func(*trial)) {
	all := settings()
	b.Run("float32", func(b *testing.B) { narrow(newTrial(b, 0, all[len(all)-1])) })
	b.Run("float64", func(b *testing.B) { wide(newTrial(b, 0, all[len(all)-1])) })
}

// run computes a node on each backend into a guarded slice, and then calls check.
// In a benchmark it times the Run as well.
func run[N expr.Node, E dtype.Float | bool | int](tr *trial, node N, shape []int, out func(N, []E) exec.Binding, check func(got []E) bool) {
	if tr.broken && tr.made > 0 {
		assert.ErrorContains(tr, node.Err(), "_gen_test.go:", "a mistake names the caller's line")
		return
	}
	require.NoError(tr, node.Err())
	if !tr.open {
		require.Equal(tr, shape, node.Shape())
	}
	got := guard.Copy(tr, guard.After, make([]E, naive.Size(shape)))
	bindings := append([]exec.Binding{out(node, got)}, tr.bindings...)
	for i, engine := range backend.Available() {
		prog, err := exec.Config{Backend: engine}.Compile(node)
		require.NoError(tr, err)
		gotShape, err := prog.ShapeOf(node, tr.bindings...)
		require.NoError(tr, err)
		require.Equal(tr, fmt.Sprint(shape), fmt.Sprint(gotShape))

		poison.Fill(got)
		require.NoError(tr, prog.Run(tr.Context(), bindings...))
		if poison.Check(tr, got); !check(got) || tr.Failed() {
			tr.Logf("on %s", engine.Name())
		}
		if i == 0 {
			survivesSaving(tr, engine, []N{node}, out, [][]E{got})
		}
		tr.time(prog, bindings)
	}
}

// survivesSaving checks that some nodes, after a trip through a graph file, give the results that
// they gave on a backend. Every operation's trial comes here, so a new one needs no test of this.
func survivesSaving[N expr.Node, E dtype.Float | bool | int](tr *trial, engine backend.Backend, nodes []N, out func(N, []E) exec.Binding, want [][]E) {
	var saved []expr.Node
	for _, n := range nodes {
		saved = append(saved, n)
	}
	for _, in := range tr.inputs {
		saved = append(saved, in.node)
	}
	twins := roundtrip.Reload(tr, saved...)
	prog, err := exec.Config{Backend: engine}.Compile(twins.All(saved[:len(nodes)])...)
	require.NoError(tr, err)

	var bindings []exec.Binding
	for _, in := range tr.inputs {
		bindings = append(bindings, in.bind(twins))
	}
	got := make([][]E, len(nodes))
	for i, n := range nodes {
		got[i] = poison.Make[E](len(want[i]))
		bindings = append(bindings, out(roundtrip.Of(twins, n), got[i]))
	}
	require.NoError(tr, prog.Run(tr.Context(), bindings...))
	for i := range got {
		poison.Check(tr, got[i])
		for k, v := range got[i] {
			if v != want[i][k] || v == *new(E) { // as text, NaN equals NaN and the two zeros differ
				require.Equal(tr, fmt.Sprint(want[i][k]), fmt.Sprint(v), "element %d of result %d, after saving and loading", k, i)
			}
		}
	}
}

// time times a Run, if the trial is a benchmark.
func (tr *trial) time(prog *exec.Program, bindings []exec.Binding) {
	if b, ok := tr.TB.(*testing.B); ok {
		b.Run(prog.Backend().Name(), func(b *testing.B) {
			var err error
			for b.Loop() {
				err = prog.Run(context.Background(), bindings...)
			}
			require.NoError(b, err)
		})
	}
}

// results yields the values of the nodes on each backend, for a property to check.
func results[T dtype.Float](tr *trial, exprs ...expr.Expr[T]) iter.Seq[[]whole[T]] {
	return func(yield func([]whole[T]) bool) {
		var nodes []expr.Node
		for _, x := range exprs {
			if nodes = append(nodes, x); tr.broken {
				assert.ErrorContains(tr, x.Err(), "_gen_test.go:", "a mistake names the caller's line")
			}
		}
		for turn, engine := range backend.Available() {
			if tr.broken {
				return
			}
			prog, err := exec.Config{Backend: engine}.Compile(nodes...)
			require.NoError(tr, err)
			bindings, values := slices.Clone(tr.bindings), make([]whole[T], len(exprs))
			for i, x := range exprs {
				shape, err := prog.ShapeOf(x, tr.bindings...)
				require.NoError(tr, err)
				values[i] = whole[T]{Data: guard.Copy(tr, guard.After, poison.Make[T](naive.Size(shape))), Shape: shape}
				bindings = append(bindings, exec.Out(x, values[i].Data))
			}
			require.NoError(tr, prog.Run(tr.Context(), bindings...), "on %s", engine.Name())
			computed := make([][]T, len(values))
			for i, v := range values {
				poison.Check(tr, v.Data)
				computed[i] = v.Data
			}
			if turn == 0 {
				survivesSaving(tr, engine, exprs, exec.Out[T], computed)
			}
			if !yield(values) || tr.Failed() {
				tr.Logf("on %s", engine.Name())
				return
			}
			tr.time(prog, bindings)
		}
	}
}

// expect checks an expression, exactly or within the tolerance for float32 or
// the one for float64.
func expect[T dtype.Float](tr *trial, got expr.Expr[T], want naive.Array[T], tolerances ...approx.Tolerance) {
	if len(tolerances) > 0 {
		tolerances = tolerances[dtype.Of[T]().Size()/8:][:1]
	}
	run(tr, got, want.Shape, exec.Out[T],
		func(data []T) bool {
			return approx.EqualArray(tr, want, naive.Array[T]{Data: data, Shape: want.Shape}, tolerances...)
		})
}

func expectMask(tr *trial, got expr.Mask, want naive.Array[bool]) {
	run(tr, got, want.Shape, exec.OutMask,
		func(data []bool) bool { return assert.Equal(tr, want.Data, data) })
}

func expectIndex(tr *trial, got expr.Index, want naive.Array[int]) {
	run(tr, got, want.Shape, exec.OutIndex,
		func(data []int) bool { return assert.Equal(tr, want.Data, data) })
}
