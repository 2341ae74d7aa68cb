package randgraph

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
	"github.com/swell-go/swell/internal/tools/testkit/roundtrip"
)

// stage is the memory of one Run.
type stage struct {
	testing.TB
	*Graph
	narrowRooms []*room[float32]
	wideRooms   []*room[float64]
}

// room is the slice that an input is bound to. It is shared if an output overlaps it.
type room[E any] struct {
	data, before []E
	shared       bool
}

func rooms[T dtype.Float](s *stage) *[]*room[T] {
	if narrow, ok := any(&s.narrowRooms).(*[]*room[T]); ok {
		return narrow
	}
	return any(&s.wideRooms).(*[]*room[T])
}

func (s *stage) side() guard.Side { return s.IntN(2) == 0 }

type input struct {
	node expr.Node
	bind func(*stage) exec.Binding
}

type output struct {
	node expr.Node
	lineage
	want []cell
	bind func(*stage) (b exec.Binding, read func() []float64)
}

func (p *pool[T]) chooseOutputs() {
	for i, x := range p.values {
		if i == len(p.values)-1 || p.IntN(7) == 0 {
			addOutput(p.Graph, x, tolerance{}, outNumber)
		}
	}
}

// outNumber binds a float output. It may choose any layout, may make the output overlap an
// input, and may use Into with an array that has stale contents.
func outNumber[T dtype.Float](s *stage, y expr.Expr[T], dst naive.Array[T]) (exec.Binding, func() []T) {
	offset, strides, length := s.layout(dst.Shape, 3)
	strided := s.IntN(4) == 0
	if strided {
		dst.Data = guard.Copy(s, s.side(), poison.Make[T](length))
	}
	for _, r := range *rooms[T](s) {
		if slack := len(r.data) - len(dst.Data); slack >= 0 && !r.shared && s.IntN(3) == 0 {
			r.shared, dst.Data = true, r.data[s.IntN(slack+1):][:len(dst.Data)]
			break
		}
	}
	if strided {
		return exec.OutStrided(y, dst.Data, offset, dst.Shape, strides), func() []T { return naive.Strided(dst.Data, offset, dst.Shape, strides).Data }
	}
	if s.IntN(4) == 0 {
		array := &exec.Array[T]{Data: slices.Clip(dst.Data)[:s.IntN(len(dst.Data)+1)], Shape: []int{7, 7}}
		return exec.Into(y, array), func() []T {
			require.Equal(s, dst.Shape, array.Shape)
			return array.Data
		}
	}
	return exec.Out(y, dst.Data), func() []T { return dst.Data }
}

func outMask(_ *stage, m expr.Mask, dst naive.Array[bool]) (exec.Binding, func() []bool) {
	return exec.OutMask(m, dst.Data), func() []bool { return dst.Data }
}

func outIndex(_ *stage, i expr.Index, dst naive.Array[int]) (exec.Binding, func() []int) {
	return exec.OutIndex(i, dst.Data), func() []int { return dst.Data }
}

func addOutput[N expr.Node, E dtype.Float | int | bool](g *Graph, v value[N], t tolerance, out func(*stage, N, naive.Array[E]) (exec.Binding, func() []E)) {
	if slices.ContainsFunc(g.outputs, func(o output) bool { return o.node == expr.Node(v.node) }) {
		return
	}
	g.outputs = append(g.outputs, output{v.node, v.lineage, v.Data, func(s *stage) (exec.Binding, func() []float64) {
		b, read := out(s, roundtrip.Of(s.twins, v.node), naive.Array[E]{Data: guard.Copy(s, s.side(), poison.Make[E](len(v.Data))), Shape: v.Shape})
		return b, func() []float64 {
			result := read()
			poison.Check(s, result)
			values := floats(result)
			t.forgive(values, v.Data)
			return values
		}
	}})
}

func floats[E dtype.Float | int | bool](data []E) []float64 {
	result := make([]float64, len(data))
	for i, element := range data {
		switch v := any(element).(type) {
		case float32:
			result[i] = float64(v)
		case float64:
			result[i] = v
		case int:
			result[i] = float64(v)
		case bool:
			result[i] = map[bool]float64{true: 1}[v]
		}
	}
	return result
}

// Run runs a program of the graph's outputs on guarded memory, in which outputs
// may overlap inputs. It checks that the other inputs are left alone, and returns
// the outputs. Where an output has a tolerance, each element within it is replaced
// by the oracle's, so the results of any two Runs can be compared bit for bit.
func (g *Graph) Run(t testing.TB, prog *exec.Program) [][]float64 {
	t.Helper()
	s := &stage{TB: t, Graph: g}
	var bindings []exec.Binding
	for _, in := range g.inputs() {
		bindings = append(bindings, in.bind(s))
	}
	var reads []func() []float64
	for _, o := range g.outputs {
		b, read := o.bind(s)
		bindings, reads = append(bindings, b), append(reads, read)
	}
	require.NoError(t, prog.Run(t.Context(), bindings...))
	checkUnchanged(t, s.narrowRooms)
	checkUnchanged(t, s.wideRooms)

	results := make([][]float64, len(reads))
	for i, read := range reads {
		results[i] = read()
	}
	return results
}

func checkUnchanged[T dtype.Float](t testing.TB, rooms []*room[T]) {
	t.Helper()
	for _, r := range rooms {
		if !r.shared {
			approx.EqualSlice(t, floats(r.before), floats(r.data))
		}
	}
}

// Check compares results with the oracle's, wherever it has them.
func (g *Graph) Check(t testing.TB, results [][]float64) {
	t.Helper()
	want := slices.Clone(results)
	for i, o := range g.outputs {
		if !o.opaque {
			want[i] = fieldOf[float64](o.want, strictOf)
		}
	}
	approx.EqualNested(t, want, results)
}

// CheckRelaxed is Check for a program that was compiled with exec.Config.Relaxed. It returns how
// many results were checked against an interval because they differ from the strict ones.
func (g *Graph) CheckRelaxed(t testing.TB, results [][]float64) (moved int) {
	t.Helper()
	for i, o := range g.outputs {
		require.Len(t, results[i], len(o.want))
		for k, c := range o.want {
			if o.opaque || c.unbounded || same(c.strict, results[i][k]) {
				continue
			}
			if moved++; !c.allows(results[i][k]) {
				t.Errorf("element %d of output %d is %v, but Relaxed allows only %v to %v", k, i, results[i][k], c.low, c.high)
				break
			}
		}
	}
	return moved
}
