package plan_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/testkit/randgraph"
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
	square := a.Square()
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
		"a product":          {expr.Nodes(a.MatMul(row)), []string{"matmul [?, 64] by [64, 1]"}},
	} {
		assert.Equal(t, c.want, steps(t, plan.Options{}, c.outputs...), name)
	}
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
	p, err := plan.NewVerified(plan.Options{}, x)
	require.NoError(t, err)
	assert.Equal(t, 2, schedule.Reveal((*schedule.Handle)(p)).Slots)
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
