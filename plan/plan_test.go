package plan_test

import (
	"fmt"
	"log"
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tools/testkit/randgraph"
	"github.com/swell-go/swell/plan"
)

type e = expr.Expr[float32]

func matrix(name string) e { return expr.Matrix[float32](name, expr.Any, 64) }

func steps(t *testing.T, options plan.Options, outputs ...expr.Node) []string {
	t.Helper()
	p, err := plan.NewVerified(options, outputs...)
	require.NoError(t, err)
	return p.Steps()
}

func TestRandomGraphsVerify(t *testing.T) {
	for seed := range randgraph.Count(300) {
		outputs := randgraph.New(seed).Outputs()
		for _, options := range []plan.Options{{}, {Relaxed: true}, {NoFusion: true}} {
			_, err := plan.NewVerified(options, outputs...)
			require.NoError(t, err, "seed %d, %+v", seed, options)
		}
	}
}

func TestFusion(t *testing.T) {
	a, b, row := matrix("a"), matrix("b"), expr.Vector[float32]("row", 64)
	square, w := a.Square(), expr.Matrix[float32]("w", 64, 10)
	for name, c := range map[string]struct {
		outputs []expr.Node
		want    []string
	}{
		"a chain":            {expr.Nodes(a.MulScalar(2).Add(b).Mul(row).Exp()), []string{"loop over [?, 64]: Mul Add Mul Exp"}},
		"several outputs":    {[]expr.Node{square, square.AddScalar(10), square.Less(b)}, []string{"loop over [?, 64]: Square Add Less"}},
		"both types":         {expr.Nodes(expr.Cast[float64](a.Neg()).Sqrt()), []string{"loop over [?, 64]: Neg Cast Sqrt"}},
		"a final reduction":  {expr.Nodes(a.Sub(b).Square().Sum().Sqrt()), []string{"loop over [?, 64]: Sub Square Sum Sqrt"}},
		"views in a chain":   {expr.Nodes(a.Exp().T().Abs().Slice(0, 1, 9).Neg()), []string{"loop over [8, ?]: Exp Abs Neg"}},
		"a reshape in one":   {expr.Nodes(a.Exp().Reshape(-1, 8).Abs()), []string{"loop over [?, 8]: Exp Abs"}},
		"equal nodes":        {expr.Nodes(a.Exp().Add(a.Exp())), []string{"loop over [?, 64]: Exp Add"}},
		"constants":          {expr.Nodes(a.Mul(expr.Const[float32](2).Sqrt().Neg())), []string{"loop over [?, 64]: Mul"}},
		"exact rewrites":     {expr.Nodes(a.MulScalar(1).Neg().Neg().SubScalar(0).DivScalar(4)), []string{"loop over [?, 64]: Mul"}},
		"no inexact ones":    {expr.Nodes(a.MulScalar(0).AddScalar(0).DivScalar(3)), []string{"loop over [?, 64]: Mul Add Div"}},
		"an input as output": {expr.Nodes(a), []string{"loop over [?, 64]: Copy"}},
		"a product":          {expr.Nodes(a.MatMul(w)), []string{"matmul [?, 64] by [64, 10]"}},
		"an epilogue":        {expr.Nodes(a.MatMul(w).Add(w.Row(0)).Relu().Add(b.Slice(1, 0, 10))), []string{"matmul [?, 64] by [64, 10]: Add Relu Add"}},
		"one of a row":       {expr.Nodes(row.MatMul(w).Tanh()), []string{"matmul [1, 64] by [64, 10]: Tanh"}},
		"one column":         {expr.Nodes(a.MatMul(row).Tanh()), []string{"loop over [?, 64]: Mul Sum Tanh"}},
	} {
		assert.Equal(t, c.want, steps(t, plan.Options{}, c.outputs...), name)
	}
}

func TestResultsShareACall(t *testing.T) {
	a := expr.Matrix[float32]("a", 5, 3)
	u, s, vt := a.SVD()
	_, again, _ := a.SVD()
	re, im := expr.Full[float32](1, 8).RFFT()
	for _, options := range []plan.Options{{}, {NoFusion: true}} {
		assert.Equal(t, []string{"svd to [5, 3], [3], [3, 3]"}, steps(t, options, vt, u, s))
		assert.Equal(t, []string{"svd to [3]", "loop over [3]: Add"}, steps(t, options, s.Add(again)))
		assert.Equal(t, []string{"loop over [8]: Copy", "rfft to [5], [5]"}, steps(t, options, re, im))
	}
	p, l, _ := a.LU()
	call := scheduleOf(t, p, l)
	results := call.Steps[0].Call.Results
	assert.Equal(t, []dtype.DType{dtype.Int, dtype.Float32}, []dtype.DType{call.BufferOf(results[0]).Type, call.BufferOf(results[1]).Type})
	assert.Equal(t, schedule.Unwanted, results[2])
}

func TestAxesSpelledDifferentlyAreOneNode(t *testing.T) {
	a := matrix("a")
	assert.Equal(t, []string{"cumsum to [?, 64]", "loop over [?, 64]: Add"}, steps(t, plan.Options{}, a.CumSum(1).Add(a.CumSum(-1))))
}

func TestNoFusion(t *testing.T) {
	want := []string{"loop over [?, 64]: Exp", "loop over [?, 64]: Neg", "loop over [?, 64]: Sum"}
	assert.Equal(t, want, steps(t, plan.Options{NoFusion: true}, matrix("a").Exp().Neg().Sum()))
}

func TestRelaxed(t *testing.T) {
	a, b := matrix("a"), matrix("b")
	relaxed := plan.Options{Relaxed: true}
	assert.Equal(t, []string{"loop over [?, 64]: MulAdd Mul"}, steps(t, relaxed, a.Mul(b).Add(a).DivScalar(3)))

	shared := a.Mul(b)
	assert.Equal(t, []string{"loop over [?, 64]: Mul Add Div"}, steps(t, relaxed, shared.Add(a).Div(shared)),
		"a product with two users has one rounding")
	assert.Equal(t, []string{"loop over [?, 64]: Div"}, steps(t, relaxed, a.DivScalar(1e-40)), "the reciprocal overflows")
}

func TestBuffersAreReused(t *testing.T) {
	x, w := matrix("x"), expr.Matrix[float32]("w", 64, 64)
	for range 20 {
		x = x.MatMul(w).Relu()
	}
	assert.Equal(t, 2, scheduleOf(t, x).Slots)
}

func TestSizesThatCanNeverMatch(t *testing.T) {
	x := expr.Vector[float32]("x", expr.Any)
	_, err := plan.New(plan.Options{}, x.Add(expr.Vector[float32]("y", 3)), x.Mul(expr.Vector[float32]("z", 4)))
	assert.Regexp(t, `plan_test.go:\d+: Mul of "x" float32\[\?\] and "z" float32\[4\]: sizes 3 and 4 do not match`, err)
}

func TestLongChainsAreCut(t *testing.T) {
	x := matrix("x")
	for range 20_000 {
		x = x.AddScalar(1)
	}
	lines := steps(t, plan.Options{}, x)
	assert.Less(t, len(lines), 10)
	assert.True(t, slices.ContainsFunc(lines, regexp.MustCompile(`and \d+ more$`).MatchString))
}

func TestZeroPlan(t *testing.T) {
	assert.Empty(t, (*plan.Plan)(nil).Steps())
	assert.Empty(t, new(plan.Plan).Steps())
}

func rowMean(x e) e { return x.Mean(-1).Unsqueeze(-1) }

func softmaxByHand(x e) e {
	exp := x.Sub(x.Max(-1).Unsqueeze(-1)).Exp()
	return exp.Div(exp.Sum(-1).Unsqueeze(-1))
}

func layerNormByHand(x, gain, bias e) e {
	centred := x.Sub(rowMean(x))
	return centred.Div(rowMean(centred.Square()).AddScalar(1e-5).Sqrt()).Mul(gain).Add(bias)
}

func TestReductionsFuse(t *testing.T) {
	x, row := matrix("x"), expr.Vector[float32]("row", 64)
	cube, points := expr.Input[float32]("cube", expr.Any, 40, 64), expr.Matrix[float32]("points", expr.Any, 3)
	for name, c := range map[string]struct {
		outputs []expr.Node
		want    []string
	}{
		"softmax":               {expr.Nodes(softmaxByHand(x)), []string{"row pipeline over [?, 64]: Max Sub Exp Sum Div"}},
		"softmax of one row":    {expr.Nodes(softmaxByHand(row)), []string{"row pipeline over [64]: Max Sub Exp Sum Div"}},
		"softmax of a cube":     {expr.Nodes(softmaxByHand(cube)), []string{"row pipeline over [?, 40, 64]: Max Sub Exp Sum Div"}},
		"softmax in the middle": {expr.Nodes(cube.Softmax(1)), []string{"row pipeline over [?, 40, 64]: Max Sub Exp Sum Div"}},
		"softmax of short rows": {expr.Nodes(softmaxByHand(points)), []string{"loop over [?, 3], unrolled: Max Sub Exp Sum Div"}},
		"layer norm, with the cheap difference done twice": {
			expr.Nodes(layerNormByHand(x, row, row)),
			[]string{"row pipeline over [?, 64]: Sum Mul Sub Square Sum Mul Add Sqrt Sub Div Mul Add"},
		},
		"siblings":              {expr.Nodes(x.Mean(), x.Min(), x.Max()), []string{"loop over [?, 64]: Sum Min Max Div"}},
		"siblings down columns": {expr.Nodes(x.Mean(0), x.Min(0), x.Max(0)), []string{"loop over [?, 64]: Sum Min Max Div"}},
		"lengths of points":     {expr.Nodes(points.Norm(1)), []string{"loop over [?, 3], unrolled: Square Sum Sqrt"}},
		"standardizing columns needs their totals first": {
			expr.Nodes(x.Sub(x.Mean(0))), []string{"loop over [?, 64]: Sum Div", "loop over [?, 64]: Sub"},
		},
	} {
		assert.Equal(t, c.want, steps(t, plan.Options{}, c.outputs...), name)
	}
}

func scheduleOf(t *testing.T, outputs ...expr.Node) *schedule.Schedule {
	t.Helper()
	p, err := plan.NewVerified(plan.Options{}, outputs...)
	require.NoError(t, err)
	return schedule.Reveal((*schedule.Handle)(p))
}

func TestSiblingsReadTheirInputOnce(t *testing.T) {
	x := matrix("x")
	s, reads := scheduleOf(t, x.Mean(), x.Min(), x.Max()), 0
	for array := range s.Steps[0].Arrays() {
		if s.BufferOf(array).Class == schedule.Input {
			reads++
		}
	}
	assert.Equal(t, 1, reads)
}

func TestViewsCopyOnlyWhenTheyMust(t *testing.T) {
	x := expr.Input[float32]("x", 20, 32, 48)
	for _, view := range []e{
		x.Transpose(2, 0, 1).Flip(1).Step(0, 3).Slice(2, 1, -1).Row(4),
		x.Slice(0, 2, 9).Reshape(-1, 24),
		x.Slice(2, 0, 16).Reshape(-1, 16),
		x.Transpose(0, 2, 1).Reshape(4, 5, 48, 32),
		x.Diag().BroadcastTo(2, 20, 32),
	} {
		assert.Len(t, steps(t, plan.Options{}, view.Exp()), 1)
		assert.NotContains(t, steps(t, plan.Options{}, view.Exp())[0], "Copy")
	}
	assert.Contains(t, steps(t, plan.Options{}, x.T().Reshape(-1).Exp())[0], "Copy")
}

func TestIndependentStepsShareAWave(t *testing.T) {
	x, w := matrix("x"), expr.Matrix[float32]("w", 64, 64)
	var waves []int
	for _, step := range scheduleOf(t, x.MatMul(w).Add(x.CumSum(0)).Max()).Steps {
		waves = append(waves, step.Wave)
	}
	assert.Equal(t, []int{1, 1, 2}, waves)
}

func TestCrowdedWorkGetsALoopOfItsOwn(t *testing.T) {
	x := matrix("x")
	var terms []e
	for k := range 30 {
		terms = append(terms, x.AddScalar(float32(k)))
	}
	y := x
	for _, term := range slices.Concat(terms, terms) {
		y = y.Mul(term)
	}
	assert.Len(t, scheduleOf(t, y).Steps[0].Loops, 1, "cutting it would save nothing")
	for range 10 {
		y = y.Exp()
	}
	loops := scheduleOf(t, y).Steps[0].Loops
	require.Len(t, loops, 2)
	assert.Len(t, loops[1].Operands, 2, "one value crosses the cut")
}

func ExamplePlan_String() {
	x := expr.Matrix[float32]("x", expr.Any, 784)
	p := x.MatMul(expr.Matrix[float32]("w", 784, 100)).Softmax(-1).Named("p")

	planned, err := plan.New(plan.Options{}, p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(planned)
	// Output:
	// step 1: matmul [?, 784] by [784, 100]
	//   reads   x float32[?, 784], w float32[784, 100] (3.136 kB × ? + 313.6 kB)
	//   writes  tmp3 float32[?, 100] (400 B × ?)
	// step 2: row pipeline over [?, 100]: Max Sub Exp Sum Div
	//   reads   tmp3 float32[?, 100] (400 B × ?)
	//   writes  p float32[?, 100] (400 B × ?)
	// moves 4.336 kB × ? + 313.6 kB, with peak scratch memory of 400 B × ?
}
