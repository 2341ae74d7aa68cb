// Package conformance is the one suite that every backend must pass.
package conformance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
	"github.com/swell-go/swell/internal/tools/testkit/randgraph"
)

// Run tests a backend.
func Run(t *testing.T, b backend.Backend) {
	t.Helper()
	t.Run("float32", func(t *testing.T) { products[float32](t, b) })
	t.Run("float64", func(t *testing.T) { products[float64](t, b) })
	t.Run("random graphs", func(t *testing.T) {
		for seed := range randgraph.Count(60) {
			g := randgraph.New(-1 - seed)
			prog, err := exec.Config{Backend: b}.Compile(g.Outputs()...)
			require.NoError(t, err)
			g.Check(t, g.Run(t, prog))
			prog, err = exec.Config{Backend: b, Relaxed: true}.Compile(g.Outputs()...)
			require.NoError(t, err)
			g.CheckRelaxed(t, g.Run(t, prog))
		}
	})
}

// sizes returns m, k and n: around every tile, and large along each in turn.
func sizes(random *rand.Rand) (all [][3]int) {
	all = [][3]int{{0, 3, 4}, {3, 0, 4}, {3, 4, 0}, {1, 1, 1}, {1, 700, 130}, {3, 40, 2100}, {130, 700, 1}, {2, 33000, 2}}
	for range randgraph.Count(150) {
		all = append(all, [3]int{1 + random.IntN(20), 1 + random.IntN(20), 1 + random.IntN(140)})
	}
	if testing.Short() {
		return append(all, [3]int{50, 530, 20})
	}
	return append(all, slices.Repeat([][3]int{{1100, 9, 70}, {60, 530, 150}, {300, 20, 600}, {270, 520, 17}, {2, 600, 300}, {70, 90, 1}}, 4)...)
}

// trial is one product. Its elements are small whole numbers, so it is exact.
type trial[T dtype.Float] struct {
	*testing.T
	*rand.Rand
	bindings []exec.Binding
}

func products[T dtype.Float](t *testing.T, b backend.Backend) {
	random := rand.New(rand.NewPCG(10, uint64(dtype.Of[T]())))
	for _, size := range sizes(random) {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			(&trial[T]{T: t, Rand: random}).run(exec.Config{Backend: b, Threads: 1 + random.IntN(3)}, size[0], size[1], size[2])
		})
	}
	t.Run("accuracy and NaN", func(t *testing.T) { accuracy[T](t, b) })
}

// layout returns strides: row-major or transposed, with gaps or none, or now and
// then reversed, spaced out or, for an input, repeated.
func (tr *trial[T]) layout(shape []int, isInput bool) (offset int, strides []int, data []T) {
	strides, order, length := make([]int, len(shape)), []int{1, 2, 3}, 1
	if len(shape) > 1 && tr.IntN(3) == 0 {
		order = []int{2, 1, 3}
	}
	for i, fromEnd := range order[:len(shape)] {
		a := len(shape) - fromEnd
		strides[a] = length + min(i, 1)*tr.IntN(2)*3
		if tr.IntN(12) == 0 {
			strides[a] *= []int{-1, 2, map[bool]int{false: 3}[isInput]}[tr.IntN(3)]
		}
		reach := strides[a] * max(shape[a]-1, 0)
		offset, length = offset-min(reach, 0), length+max(reach, -reach)
	}
	values := naive.Make([]int{length}, func([]int) T { return T(tr.IntN(9) - 4) })
	return offset, strides, guard.Copy(tr, tr.IntN(4) > 0, values.Data)
}

// operand returns a constant, perhaps transposed, or an input in some layout.
func (tr *trial[T]) operand(shape ...int) (expr.Expr[T], naive.Array[T]) {
	offset, strides, data := tr.layout(shape, true)
	value := naive.Strided(data, offset, shape, strides)
	switch tr.IntN(8) {
	case 0:
		return expr.Of(value.Data, shape...), value
	case 1:
		stored := naive.Transpose(value)
		return expr.Of(stored.Data, stored.Shape...).T(), value
	}
	declared := slices.Clone(shape)
	for a := max(len(shape)-2, 0); a < len(shape); a++ {
		if tr.IntN(3) > 0 {
			declared[a] = expr.Any
		}
	}
	x := expr.Input[T]("x", declared...)
	tr.bindings = append(tr.bindings, exec.InStrided(x, data, offset, shape, strides))
	return x, value
}

func (tr *trial[T]) run(config exec.Config, m, k, n int) {
	batches := [][2][]int{{}, {}, {}, {{2}, nil}, {nil, {2}}, {{2}, {2}}}[tr.IntN(6)]
	a, aValue := tr.operand(append(batches[0], m, k)...)
	b, bValue := tr.operand(append(batches[1], k, n)...)
	outputs, wants := []expr.Expr[T]{a.MatMul(b)}, []naive.Array[T]{naive.MatMul(aValue, bValue)}

	// An epilogue with a bias and a residual, alone or beside the product.
	if kind := tr.IntN(3); kind > 0 {
		bias, biasValue := tr.operand(n)
		rest, restValue := tr.operand(m, n)
		finished := naive.Map3(func(p, bias, rest T) T { return max(p+bias, 0) - rest }, wants[0], biasValue, restValue)
		outputs, wants = append(outputs[:kind-1], outputs[0].Add(bias).Relu().Sub(rest)), append(wants[:kind-1], finished)
	}

	var checks []func()
	for i, y := range outputs {
		offset, strides, data := tr.layout(wants[i].Shape, false)
		poison.Fill(data)
		before := slices.Clone(data)
		tr.bindings = append(tr.bindings, exec.OutStrided(y, data, offset, wants[i].Shape, strides))
		checks = append(checks, func() {
			places := naive.Strided(naive.Make([]int{len(data)}, func(i []int) int { return i[0] }).Data, offset, wants[i].Shape, strides)
			for j, place := range places.Data {
				before[place] = wants[i].Data[j]
			}
			approx.EqualSlice(tr, before, data, approx.Abs(0))
		})
	}
	prog, err := config.Compile(expr.Nodes(outputs...)...)
	require.NoError(tr, err)
	require.NoError(tr, prog.Run(tr.Context(), tr.bindings...))
	for _, check := range checks {
		check()
	}
}

func accuracy[T dtype.Float](t *testing.T, b backend.Backend) {
	const m, k, n = 9, 3000, 21
	random := rand.New(rand.NewPCG(11, 12))
	noise := func([]int) T { return T(0.5 + random.Float64()) }
	left, right := naive.Make([]int{m, k}, noise), naive.Make([]int{k, n}, noise)
	left.Data[5], right.Data[5*n+2], right.Data[7*n+3] = 0, T(math.NaN()), T(math.Inf(1))

	x := expr.Matrix[T]("x", k, n)
	y := expr.Of(left.Data, m, k).MatMul(x)
	prog, err := exec.Config{Backend: b}.Compile(y)
	require.NoError(t, err)
	got := exec.Array[T]{Data: poison.Make[T](m * n)}
	require.NoError(t, prog.Run(t.Context(), exec.In(x, right.Data), exec.Into(y, &got)))
	poison.Check(t, got.Data)
	approx.EqualArray(t, naive.MatMul(left, right), naive.Array[T](got), approx.ULP(math.Sqrt(k)))
}
