package expr_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// longProduct is the sizes of a product, and whether each operand is stored transposed.
type longProduct struct {
	m, n, k      int
	flipA, flipB bool
}

// longProducts reach each path: packed, few rows, dot products, and several strips.
func longProducts() (all []longProduct) {
	for _, p := range []longProduct{{m: 2, n: 2, k: 100_003}, {m: 1, n: 3, k: 32768}, {m: 5, n: 3, k: 81920}, {m: 4, n: 70, k: 1025}, {m: 50, n: 5, k: 16385}} {
		for layout := range 4 {
			p.flipA, p.flipB = layout&1 != 0, layout&2 != 0
			all = append(all, p)
		}
	}
	return all
}

// operandOf returns an input whose elements are a function of their row and column.
func operandOf[T dtype.Float](tr *trial, rows, cols int, flip bool, element func(i, j int) T) expr.Expr[T] {
	if flip {
		return operandOf(tr, cols, rows, false, func(j, i int) T { return element(i, j) }).T()
	}
	return input(tr, []int{rows, cols}, func(p int) T { return element(p/cols, p%cols) }).expr
}

// A chain of 512 equal terms can be off by 128 ε. A longer product must do no worse.
func TestLongProductsDoNotDrift(t *testing.T) {
	inBothTypes(t, longProductsDoNotDrift[float32], longProductsDoNotDrift[float64])
}

func longProductsDoNotDrift[T dtype.Float](t *testing.T) {
	const tenth = 0.1
	for _, p := range longProducts() {
		t.Run(fmt.Sprint(p), func(t *testing.T) {
			tr := newTrial(t, 0, setting{})
			a := operandOf(tr, p.m, p.k, p.flipA, func(i, _ int) T { return tenth * T(1+i) })
			b := operandOf(tr, p.k, p.n, p.flipB, func(_, j int) T { return tenth * T(1+j) })
			want := naive.Make([]int{p.m, p.n}, func(i []int) T { return T(float64(tenth*T(1+i[0])) * float64(tenth*T(1+i[1])) * float64(p.k)) })
			near := approx.Rel(128 * epsilon[T]())
			expect(tr, a.MatMul(b), want, near, near)
			expect(tr, a.MatMul(b).Relu(), want, near, near) // with an epilogue
		})
	}
}

func TestGramMatrixOfAMillionRows(t *testing.T) {
	tr, x := given[float32](t, slices.Repeat([]float64{0.1}, 2e6), 1e6, 2)
	expect(tr, x.T().MatMul(x), arrayOf([]float32{1e4, 1e4, 1e4, 1e4}, 2, 2), approx.Rel(5e-6))
}

// The first third of the terms cancels the rest exactly.
func TestLongProductsCancel(t *testing.T) {
	const third = 150_001
	for _, m := range []int{1, 5} {
		tr := newTrial(t, 0, setting{})
		a := operandOf(tr, m, 3*third, false, func(_, _ int) float32 { return 0.1 })
		b := operandOf(tr, 3*third, 2, false, func(i, _ int) float32 { return where[float32](i < third, 2, -1) })
		expect(tr, a.MatMul(b), arrayOf(make([]float32, 2*m), m, 2), approx.Abs(128*epsilon[float32]()*0.2*third))
	}
}

func TestLongProductsKeepInfinities(t *testing.T) {
	const k = 40_000
	first := []float64{math.Inf(1), math.Inf(-1), math.NaN(), 1}
	for _, m := range []int{1, 5} {
		tr := newTrial(t, 0, setting{})
		a := operandOf(tr, m, k, false, func(_, _ int) float64 { return 1 })
		b := operandOf(tr, k, len(first), false, func(i, j int) float64 { return where(i == 0, first[j], 1) })
		expect(tr, a.MatMul(b), naive.Make([]int{m, len(first)}, func(i []int) float64 { return first[i[1]] + k - 1 }))
	}
}

func TestLongProductsIgnoreThreads(t *testing.T) {
	tr := newTrial(t, 0, setting{})
	y := noise[float32](tr, []int{6, 17_000}).expr.MatMul(noise[float32](tr, []int{17_000, 130}).expr)
	var got [2]exec.Array[float32]
	for i, threads := range []int{1, 7} {
		prog, err := exec.Config{Threads: threads}.Compile(y)
		require.NoError(t, err)
		require.NoError(t, prog.Run(t.Context(), append(slices.Clip(tr.bindings), exec.Into(y, &got[i]))...))
	}
	assert.Equal(t, got[0], got[1])
}
