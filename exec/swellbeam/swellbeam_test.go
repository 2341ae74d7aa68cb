package swellbeam_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/register"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/exec/swellbeam"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/graphfile"
)

func TestMain(m *testing.M) {
	register.DoFn1x0[swellbeam.Row](&collectFn{})
	register.Function1x0(show)
	beam.Init()
	log.SetOutput(io.Discard)
	os.Exit(m.Run())
}

// collected has the rows that each job gave. Prism runs its workers in this process, and
// those of a failed job may outlive it.
var collected = struct {
	sync.Mutex
	byJob map[int][]swellbeam.Row
}{byJob: map[int][]swellbeam.Row{}}

var jobs atomic.Int32

type collectFn struct{ Job int }

func (f *collectFn) ProcessElement(row swellbeam.Row) {
	collected.Lock()
	defer collected.Unlock()
	collected.byJob[f.Job] = append(collected.byJob[f.Job], row)
}

// run returns the results by key, and the totals under "". Each third row comes in one bundle.
func run(t *testing.T, c swellbeam.Config, rows []swellbeam.Row, outputs ...graphfile.Port) (map[string]map[string][]float64, error) {
	p, s := beam.NewPipelineWithRoot()
	parts := make([][]swellbeam.Row, 3)
	for i, row := range rows {
		parts[i%3] = append(parts[i%3], row)
	}
	all := beam.Flatten(s, beam.CreateList(s, parts[0]), beam.CreateList(s, parts[1]), beam.CreateList(s, parts[2]))
	results, totals, err := c.Apply(s, all, outputs...)
	if err != nil {
		return nil, err
	}
	collect := &collectFn{Job: int(jobs.Add(1))}
	beam.ParDo0(s, collect, results)
	beam.ParDo0(s, collect, totals)
	_, err = prism.Execute(t.Context(), p)
	collected.Lock()
	defer collected.Unlock()
	byKey := map[string]map[string][]float64{}
	for _, row := range collected.byJob[collect.Job] {
		require.NotContains(t, byKey, row.Key)
		byKey[row.Key] = row.Values
	}
	return byKey, err
}

func TestBeamEqualsOneRun(t *testing.T) {
	x, w := expr.Matrix[float32]("x", expr.Any, 3), expr.Vector[float64]("w", expr.Any)
	wide, centred := expr.Cast[float64](x), x.Sub(x.Mean(0))
	best, isBig := x.ArgMax(1), x.Col(0).Greater(expr.Const[float32](0))
	outputs := map[string]struct {
		shipped expr.Node
		numbers expr.Expr[float64]
		within  float64
	}{
		"exp":     {numbers: wide.Exp().Mul(w.Unsqueeze(1))},
		"z":       {numbers: expr.Cast[float64](centred.Div(x.Std(0))), within: 2e-6},
		"softmax": {numbers: w.Softmax(0), within: 1e-15},
		"best":    {shipped: best, numbers: expr.FromIndex[float64](best)},
		"big":     {shipped: isBig, numbers: expr.Where(isBig, expr.Const(1.0), expr.Const(0.0))},
		"gram":    {numbers: wide.T().MatMul(wide), within: 1e-12},
		"var":     {numbers: w.AddScalar(1e6).SampleVar(), within: 1e-14},
	}
	var ports []graphfile.Port
	for name, o := range outputs {
		if ports = append(ports, graphfile.Port{Name: name, Node: o.shipped}); o.shipped == nil {
			ports[len(ports)-1].Node = o.numbers
		}
	}
	for _, c := range []struct{ rows, batch int }{{50, 1}, {50, 7}, {42, 7}, {50, 0}, {2, 5}, {0, 5}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			var rows []swellbeam.Row
			var xs []float32
			var ws []float64
			for i := range c.rows {
				a, b, c, d := random.NormFloat64(), random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
				rows = append(rows, swellbeam.Row{Key: strconv.Itoa(i), Values: map[string][]float64{"x": {a, b, c}, "w": {d}}})
				xs, ws = append(xs, float32(a), float32(b), float32(c)), append(ws, d)
			}
			got, err := run(t, swellbeam.Config{BatchRows: c.batch}, rows, ports...)
			require.NoError(t, err)
			require.Len(t, got, c.rows+1)
			for name, o := range outputs {
				both := expr.FullLike(wide.Sum().Add(w.Sum()), 0) // so that each takes both inputs
				want, err := exec.Eval(o.numbers.Add(both), exec.In(x, xs), exec.In(w, ws))
				require.NoError(t, err)
				values := got[""][name]
				for i := range c.rows {
					values = append(values, got[strconv.Itoa(i)][name]...)
				}
				assert.True(t, approx.EqualSlice(t, want.Data, values, approx.Abs(o.within)), name)
			}
		})
	}
}

func TestMistakes(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	for operation, y := range map[string]expr.Node{
		"CumSum": x.CumSum(0), "ArgMax": x.ArgMax(0), "NormalLike": expr.NormalLike(x, 1),
		`Input "k"`: x.Mul(expr.Scalar[float64]("k")), "no input": expr.Const(1.0),
	} {
		_, err := run(t, swellbeam.Config{}, nil, graphfile.Port{Name: "y", Node: y})
		assert.ErrorIs(t, err, stream.ErrNotStreamable)
		assert.ErrorContains(t, err, operation)
	}
	y := graphfile.Port{Name: "y", Node: x.Max()}
	_, err := run(t, swellbeam.Config{}, nil, y, y)
	assert.ErrorContains(t, err, `two outputs are named "y"`)

	_, s := beam.NewPipelineWithRoot()
	_, _, err = swellbeam.Apply(s, beam.Create(s, 1.5), y)
	assert.ErrorContains(t, err, "a PCollection of swellbeam.Row")
}

// Prism goes on for a moment after a step has failed, as if that step had given nothing,
// and reports whichever error comes first. So each graph here can fail in only one way.
func TestAFailedJobGivesItsCause(t *testing.T) {
	x := expr.Vector[float64]("x", expr.Any)
	row := func(values ...float64) swellbeam.Row {
		return swellbeam.Row{Key: fmt.Sprint(values), Values: map[string][]float64{"x": values}}
	}
	for _, c := range []struct {
		y     expr.Node
		rows  []swellbeam.Row
		cause string
	}{
		{x.Max(), nil, "an empty axis"},
		{x.Mul(expr.Eye[float64](2).Mul(x.Sum()).Inv().Sum()), []swellbeam.Row{row(1), row(-1)}, "singular"},
		{x.Sum(), []swellbeam.Row{row(1, 2)}, `row "[1 2]" has 2 values for input "x"`},
		{x.Sub(x.Mean()), []swellbeam.Row{row(1), row(1, 2), row(3)}, `row "[1 2]" has 2 values for input "x"`},
	} {
		_, err := run(t, swellbeam.Config{}, c.rows, graphfile.Port{Name: "y", Node: c.y})
		assert.ErrorContains(t, err, c.cause)
	}
}

func show(row swellbeam.Row) { fmt.Println(row.Key, row.Values) }

func Example() {
	height := expr.Vector[float64]("height", expr.Any)
	above := height.Sub(height.Mean())

	p, s := beam.NewPipelineWithRoot()
	rows := beam.Create(s,
		swellbeam.Row{Key: "oak", Values: map[string][]float64{"height": {30}}},
		swellbeam.Row{Key: "yew", Values: map[string][]float64{"height": {12}}})
	results, _, err := swellbeam.Apply(s, rows, graphfile.Port{Name: "above", Node: above})
	if err != nil {
		log.Fatal(err)
	}
	beam.ParDo0(s, show, results)
	if _, err := prism.Execute(context.Background(), p); err != nil {
		log.Fatal(err)
	}
	// Unordered output:
	// oak map[above:[9]]
	// yew map[above:[-9]]
}
