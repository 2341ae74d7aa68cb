package viz_test

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/emicklei/dot"
	"github.com/goccy/go-graphviz"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/plan"
	"github.com/swell-go/swell/viz"
)

// render has Graphviz draw a graph, and returns the text of each node, edge and
// cluster, with its lines joined by "|".
func render(t *testing.T, g *dot.Graph) map[string][]string {
	t.Helper()
	engine, err := graphviz.New(t.Context())
	require.NoError(t, err)
	defer func() { require.NoError(t, engine.Close()) }()
	parsed, err := graphviz.ParseBytes([]byte(g.String()))
	require.NoError(t, err)
	var picture bytes.Buffer
	require.NoError(t, engine.Render(t.Context(), parsed, graphviz.SVG, &picture))

	var svg struct {
		Groups []struct {
			Class string   `xml:"class,attr"`
			Lines []string `xml:"text"`
		} `xml:"g>g"`
	}
	require.NoError(t, xml.Unmarshal(picture.Bytes(), &svg))
	texts := map[string][]string{}
	for _, group := range svg.Groups {
		texts[group.Class] = append(texts[group.Class], strings.Join(group.Lines, "|"))
	}
	return texts
}

func planOf(t *testing.T, outputs ...expr.Node) *plan.Plan {
	t.Helper()
	p, err := plan.New(plan.Options{}, outputs...)
	require.NoError(t, err)
	return p
}

func layer() expr.Node {
	x := expr.Matrix[float32]("x", expr.Any, 4)
	w := expr.Of(make([]float32, 8), 2, 4).Named("w")
	return x.MatMul(w.T()).MulScalar(0.1).Exp().Sum(1).Named("score")
}

func TestGraph(t *testing.T) {
	drawn := render(t, viz.Graph(layer()))
	assert.ElementsMatch(t, []string{
		"x|float32[?, 4]", "w|float32[2, 4]", "T|float32[4, 2]", "MatMul|float32[?, 2]", "0.1|float32",
		"Mul|float32[?, 2]", "Exp|float32[?, 2]", "score|Sum(1)|float32[?]",
	}, drawn["node"])
	assert.Len(t, drawn["edge"], 7)
}

func TestPlan(t *testing.T) {
	drawn := render(t, viz.Plan(planOf(t, layer())))
	assert.Equal(t, []string{"step 1: matmul [?, 4] by [4, 2]", "step 2: loop over [?, 2], unrolled"}, drawn["cluster"])
	assert.ElementsMatch(t, []string{
		"x|float32[?, 4]", "w|float32[2, 4]", "MatMul", "tmp3|float32[?, 2], slot 0",
		"Mul(·, 0.1)", "Exp", "score|Sum along [1]", "score|float32[?]",
	}, drawn["node"])
	assert.Len(t, drawn["edge"], 7)
}

func TestNamesArePlainText(t *testing.T) {
	for name, want := range map[string]string{
		`a"b\`: "", `\N\n\l\G`: "", "<b>x</b>": "", "&amp; &#65;": "", "a\tb": "", "größe 温度 🌊": "", `"]; n9 -> n8; //`: "",
		"two\nlines":                "two|lines",
		"nul\x00 bad\xff":           "nul␀ bad�",
		strings.Repeat("x", 20_000): strings.Repeat("x", 1000) + "…",
	} {
		if want == "" {
			want = name
		}
		sum := expr.Scalar[float64](name).Add(expr.Scalar[float64](name))
		for _, g := range []*dot.Graph{viz.Graph(sum), viz.Plan(planOf(t, sum))} {
			nodes := strings.Join(render(t, g)["node"], "\n") + "\n"
			assert.Equal(t, 2, strings.Count("\n"+nodes, "\n"+want+"|float64[]"), "two nodes named %q in:\n%s", name, nodes)
		}
	}
}

func TestMistakesAreDrawn(t *testing.T) {
	nodes := render(t, viz.Graph(expr.Vector[float32]("x", 2).Sum(3), nil, (*expr.Mask)(nil)))["node"]
	require.Len(t, nodes, 3)
	assert.Contains(t, nodes[0], "axis 3 is out of range")
	assert.Contains(t, nodes[1], "not an expression")
	assert.Empty(t, render(t, viz.Plan(nil)))
}

func ExampleGraph() {
	y := expr.Vector[float32]("x", 3).Exp()
	text := viz.Graph(y).String() // DOT, for Graphviz
	fmt.Println(strings.Count(text, "->"), "arrow")
	// Output: 1 arrow
}

func TestProfileIsDrawn(t *testing.T) {
	x := expr.Matrix[float32]("x", expr.Any, 20)
	y := x.CumSum(0).Softmax(1)
	prog, err := exec.Compile(y)
	require.NoError(t, err)
	profiled, err := prog.Profile(t.Context(), exec.In(x, make([]float32, 60)), exec.Out(y, make([]float32, 60)))
	require.NoError(t, err)

	clusters := render(t, viz.Plan(profiled))["cluster"]
	require.Len(t, clusters, 2)
	assert.Regexp(t, `^step 1: cumsum to \[3, 20\]\|[\d.]+.?s, \d+%$`, clusters[0])
	assert.Regexp(t, `^step 2: row pipeline over \[3, 20\]\|[\d.]+.?s, \d+%$`, clusters[1])
}

func TestRoutinesAndGradientsDraw(t *testing.T) {
	x := expr.Matrix[float64]("x", 4, 4)
	_, s, _ := x.Inv().SVD()
	re, _ := s.Convolve(x, expr.ModeSame).RFFT()
	outputs := []expr.Node{re, expr.Grad(x.Cholesky().Det(), x)[0]}
	graph := strings.Join(render(t, viz.Graph(outputs...))["node"], " ")
	steps := strings.Join(render(t, viz.Plan(planOf(t, outputs...)))["node"], " ")
	for _, name := range []string{"Solve", "SVD", "Convolve", "RFFT", "Cholesky", "Cofactors"} {
		assert.Contains(t, graph, name)
		assert.Contains(t, steps, name)
	}
}
