package scaling

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/formula"
	"github.com/swell-go/swell/expr/graphfile"
	"github.com/swell-go/swell/plan"
	"github.com/swell-go/swell/viz"
)

type array = expr.Expr[float64]

// patterns are formulas over any number of columns. What stands in braces is repeated for
// each column, with # for its number and $ for the next, and joined by the last character.
var patterns = map[string]string{
	"sum":         "s = {c# +}",
	"product":     "s = {c# *}",
	"weights":     "s = {#.5 * c# +}",
	"outputs":     "{y# = c# + c$;}",
	"copies":      "{y# = c0;}",
	"means":       "{m# = mean(c#);}",
	"zscores":     "{z# = (c# - mean(c#)) / std(c#);}",
	"sumOfMeans":  "s = c0 + {mean(c#) +}",
	"shares":      "_s = {c# +}; {y# = c# / _s;}",
	"statements":  "y0 = c0; {y$ = y# * 0.5 + c#;}",
	"maximum":     "m = c0; {m = maximum(m, c#);}",
	"conditions":  "ok = {(c# > 0) &}",
	"ascending":   "ok = {c# <}",
	"stack":       "s = sum(concatenate(({expand_dims(c#, 1),}), axis=1), axis=1)",
	"concatenate": "s = concatenate(({cumsum(c#),}))",
	"dots":        "{d# = c# @ c$;}",
}

var braces = regexp.MustCompile(`\{[^}]*\}`)

func expand(pattern string, columns int) string {
	return braces.ReplaceAllStringFunc(pattern, func(match string) string {
		var text strings.Builder
		for i := range columns {
			term := strings.ReplaceAll(match[1:len(match)-1], "#", strconv.Itoa(i))
			text.WriteString(strings.ReplaceAll(term, "$", strconv.Itoa(i+1)))
		}
		return text.String()[:text.Len()-1]
	})
}

// table is a formula, built on columns that all have the same values.
type table struct {
	tb      testing.TB
	text    string
	values  []float64
	columns map[string]array
	inputs  []array
	outputs []expr.Node
}

func newTable(tb testing.TB, pattern string, columns, rows int) *table {
	t := &table{tb: tb, text: expand(pattern, columns), values: slices.Repeat([]float64{1}, rows)}
	t.build()
	return t
}

// stages are all that a program does with a formula.
var stages = map[string]func(*table){
	"build": (*table).build, "misspell": (*table).misspell, "stream": (*table).stream, "run": (*table).run,
	"strided": (*table).strided, "describe": (*table).describe, "save": (*table).save, "grad": (*table).grad,
}

func (t *table) build() {
	f, err := formula.Parse(t.text)
	require.NoError(t.tb, err)
	t.columns, t.inputs, t.outputs = map[string]array{}, nil, nil
	for _, name := range f.Variables() {
		t.columns[name] = expr.Vector[float64](name, expr.Any)
		t.inputs = append(t.inputs, t.columns[name])
	}
	outputs, err := formula.Build(f, t.columns)
	require.NoError(t.tb, err)
	for _, output := range outputs {
		t.outputs = append(t.outputs, output.Node)
	}
}

// misspell builds the formula on other names than it uses.
func (t *table) misspell() {
	f, err := formula.Parse(t.text)
	require.NoError(t.tb, err)
	renamed := map[string]array{}
	for name, x := range t.columns {
		renamed[strings.ToUpper(name)] = x
	}
	_, err = formula.Build(f, renamed)
	require.ErrorContains(t.tb, err, "did you mean C0?")
}

func (t *table) bindInputs() (bindings []exec.Binding) {
	for _, x := range t.inputs {
		bindings = append(bindings, exec.In(x, t.values))
	}
	return bindings
}

func (t *table) bindOutput(output expr.Node) exec.Binding {
	if m, ok := output.(expr.Mask); ok {
		return exec.OutMask(m, make([]bool, len(t.values)))
	}
	return exec.Into(output.(array), new(exec.Array[float64]))
}

func (t *table) stream() {
	prog, err := stream.Compile(t.outputs...)
	if err != nil {
		require.ErrorIs(t.tb, err, stream.ErrNotStreamable)
		return
	}
	read := func(results *stream.Results, withRows bool) error {
		for _, output := range t.outputs {
			if y, ok := output.(array); ok && slices.Contains(y.Shape(), expr.Any) == withRows {
				if _, err := stream.Values(results, y); err != nil {
					return err
				}
			}
		}
		return nil
	}
	source := stream.Source{Repeatable: true, Batches: func(yield func([]exec.Binding, error) bool) { yield(t.bindInputs(), nil) }}
	totals, err := prog.Run(t.tb.Context(), source, func(results *stream.Results) error { return read(results, true) })
	require.NoError(t.tb, err)
	require.NoError(t.tb, read(totals, false))
}

func (t *table) run() {
	prog, err := exec.Config{Relaxed: true}.Compile(t.outputs...)
	require.NoError(t.tb, err)
	bindings := t.bindInputs()
	for _, output := range t.outputs {
		bindings = append(bindings, t.bindOutput(output))
	}
	for range 2 { // the second has memory to reuse
		require.NoError(t.tb, prog.Run(t.tb.Context(), bindings...))
	}
}

// strided binds the inputs and the outputs with rows as the columns of one row-major matrix.
func (t *table) strided() {
	rows, width := len(t.values), len(t.inputs)+len(t.outputs)
	matrix, shape, strides := make([]float64, rows*width), []int{rows}, []int{width}
	prog, err := exec.Compile(t.outputs...)
	require.NoError(t.tb, err)
	var bindings []exec.Binding
	for i, x := range t.inputs {
		bindings = append(bindings, exec.InStrided(x, matrix, i, shape, strides))
	}
	for i, output := range t.outputs {
		b := t.bindOutput(output)
		if y, ok := output.(array); ok && len(t.outputs) > 1 && len(y.Shape()) == 1 {
			b = exec.OutStrided(y, matrix, len(t.inputs)+i, shape, strides)
		}
		bindings = append(bindings, b)
	}
	profiled, err := prog.Profile(t.tb.Context(), bindings...)
	require.NoError(t.tb, err)
	require.Contains(t.tb, profiled.String(), "took")
}

func (t *table) describe() {
	p, err := plan.New(plan.Options{}, t.outputs...)
	require.NoError(t.tb, err)
	require.NotEmpty(t.tb, p.String())
	require.NotEmpty(t.tb, viz.Plan(p).String())
	require.NotEmpty(t.tb, viz.Graph(t.outputs...).String())
}

func (t *table) save() {
	var ports []graphfile.Port
	for i, output := range t.outputs {
		ports = append(ports, graphfile.Port{Name: strconv.Itoa(i), Node: output})
	}
	var file bytes.Buffer
	require.NoError(t.tb, graphfile.Save(&file, ports...))
	g, err := graphfile.Load(&file)
	require.NoError(t.tb, err)
	require.Len(t.tb, g.Inputs, len(t.inputs))
}

// grad plans the gradient of all the outputs in every column.
func (t *table) grad() {
	loss := expr.Const(0.0)
	for _, output := range t.outputs {
		if y, ok := output.(array); ok {
			loss = loss.Add(y.Sum())
		}
	}
	_, err := plan.New(plan.Options{}, expr.Nodes(expr.Grad(loss, t.inputs...)...)...)
	require.NoError(t.tb, err)
}

// The time for each column should not grow with the table.
func BenchmarkWide(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(patterns)) {
		for _, stage := range slices.Sorted(maps.Keys(stages)) {
			for _, columns := range []int{1000, 10_000} {
				b.Run(fmt.Sprint(name, "/", stage, "/", columns), func(b *testing.B) {
					t := newTable(b, patterns[name], columns, 500)
					for b.Loop() {
						stages[stage](t)
					}
					b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*columns), "µs/column")
				})
			}
		}
	}
}
