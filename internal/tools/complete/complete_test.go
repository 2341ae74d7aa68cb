package complete_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math/bits"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/formula"
	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/grad"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tools/testkit/randgraph"
	"github.com/swell-go/swell/internal/wrap"
)

const root = "../../.."

// piece is something that every operation needs, or every public one.
type piece struct {
	name, remedy string
	publicOnly   bool
	has          func(graph.Op) bool
}

func pieces(t *testing.T) []piece {
	inFormulas, tests := opsInFormulas(t), generatedTests(t)
	return []piece{
		{"lowering", "give it a lane routine in lower, a kernel in compose, or a definition in composite", false, isLowered},
		{"gradient", "give it a rule in internal/grad, or list it there as having none", false, grad.Knows},
		{"streaming rule", "say in its descriptor what it couples, and give a reduction an aggregator in split", false, hasStreamingRule},
		{"signature", "state in its descriptor operands and attributes that a graph file and a loop can hold", false, hasSignature},
		{"formula", "name it in expr/formula and docs/formulas.md, or say in notInFormulas why not", true, func(op graph.Op) bool {
			return inFormulas[op] || notInFormulas[op] != ""
		}},
		{"reference", "give its method a //swell:test directive, and run go generate ./expr", true, func(op graph.Op) bool {
			return bytes.Contains(tests, fmt.Appendf(nil, "func Test%s(", strings.Fields(op.String())[0]))
		}},
		{"random-graph entry", "add a row to internal/tools/testkit/randgraph", true, randgraph.Covers},
	}
}

// missing returns a sentence for each piece that an operation lacks.
func missing(op graph.Op, all []piece) (lacks []string) {
	if op.Kind() == 0 || !op.HasShapeRule() {
		return []string{fmt.Sprintf("%v lacks a descriptor with a shape rule: add a row to a table in internal/graph", op)}
	}
	for _, p := range all {
		if (op.IsPublic() || !p.publicOnly) && !p.has(op) {
			lacks = append(lacks, fmt.Sprintf("%v lacks a %s: %s", op, p.name, p.remedy))
		}
	}
	return lacks
}

func TestEveryOperationIsComplete(t *testing.T) {
	all := pieces(t)
	for op := graph.Input; op < graph.NumOps; op++ {
		for _, sentence := range missing(op, all) {
			t.Error(sentence)
		}
	}
}

func TestNoExcuseIsStale(t *testing.T) {
	for op := range opsInFormulas(t) {
		assert.NotContains(t, notInFormulas, op)
	}
}

func isLowered(op graph.Op) bool {
	switch op.Kind() {
	case graph.Composite:
		return composite.IsDefined(op) || op == graph.Grad // whose results are other nodes
	case graph.Elementwise, graph.Routine, graph.Reduction:
		lowers := backend.Portable().(interface{ Lowers(graph.Op) bool }).Lowers
		return lowers(op) && (op.Kind() != graph.Reduction || lowers(op.Combines())) // for short rows
	case graph.View:
		return op.Attrs()&graph.HasMap != 0 || op == graph.Reshape
	case graph.Leaf, graph.Interleave, graph.Transfer: // the planner has code of its own for each
	}
	return slices.Contains([]graph.Op{graph.Input, graph.Data, graph.Const, graph.Count, graph.Iota, graph.Stack, graph.Load, graph.Store}, op)
}

func hasStreamingRule(op graph.Op) bool {
	if op.Kind() != graph.Reduction {
		return op.Couples() != 0
	}
	x := graph.Of(expr.Vector[float64]("x", expr.Any))
	n := graph.Reduce(op, 1, x)
	n.Args = slices.Repeat(n.Args, op.Arity())
	_, err := stream.Compile(wrap.Node(n))
	return err == nil
}

func hasSignature(op graph.Op) bool {
	const (
		inPayload = graph.HasName | graph.HasValue | graph.HasData | graph.HasSeed // of which a record holds one
		inInts    = graph.HasInts | graph.HasPart | graph.HasMode
		derived   = graph.HasAxes | graph.HasMap // by the shape rule
	)
	attrs := op.Attrs()
	if attrs&graph.HasData != 0 {
		attrs &^= graph.HasSize // its length
	}
	switch {
	case strings.Trim(op.Operands(), "fcmn+") != "":
		return false
	case op.Arity() == 0 && op.Kind() != graph.Leaf && op.Kind() != graph.Composite && op != graph.Load:
		return false
	case op.Kind() == graph.Elementwise:
		return attrs == 0
	case !op.IsPublic():
		return true
	}
	for other := range op {
		if other.IsPublic() && other.SavedAs() == op.SavedAs() {
			return false
		}
	}
	return attrs&^(inPayload|inInts|derived) == 0 && bits.OnesCount(uint(attrs&inPayload)) <= 1
}

// notInFormulas has the operations that no formula builds, and how a formula says the same if it can.
var notInFormulas = map[graph.Op]string{
	graph.MulAdd: "x*y + z", graph.Clip: "clip takes arrays as bounds", graph.Remainder: "NumPy's remainder is FloorMod",
	graph.SumAbs: "sum(abs(x))", graph.SumSq: "sum(x**2)", graph.MeanAbs: "mean(abs(x))", graph.MeanSq: "mean(x**2)",
	graph.RMS: "sqrt(mean(x**2))", graph.Dist: "norm(x - y)", graph.DistSq: "sum((x - y)**2)", graph.LayerNorm: "mean and var",
	graph.Slope: "lstsq", graph.Intercept: "lstsq", graph.Spectrum: "fft and hypot", graph.Autocorrelate: "correlate(x, x, 'full')",
	graph.Full: "full_like", graph.EyeLike: "eye", graph.ArangeLike: "arange", graph.T: "x.T is a Transpose",

	graph.Eig: "no complex numbers", graph.Slice: noSubscripts, graph.Step: noSubscripts, graph.Row: noSubscripts, graph.Col: noSubscripts,
	graph.Uniform: noSeeds, graph.UniformLike: noSeeds, graph.Normal: noSeeds, graph.NormalLike: noSeeds,
}

const noSubscripts, noSeeds = "no subscripts", "NumPy's generators give other numbers"

// opsInFormulas returns the operations of the formulas that are checked against NumPy, and
// those that each function of the manual builds on square matrices.
func opsInFormulas(t *testing.T) map[graph.Op]bool {
	var cases map[string]struct{ Shape []int }
	require.NoError(t, json.Unmarshal(read(t, root+"/expr/formula/testdata/cases.json"), &cases))
	texts := slices.Collect(maps.Keys(cases))
	_, functions, _ := strings.Cut(string(read(t, root+"/docs/formulas.md")), "## Functions")
	for _, name := range regexp.MustCompile(`\b[a-z]\w+`).FindAllString(functions, -1) {
		for _, results := range []string{"p", "p, q", "p, q, r"} {
			texts = append(texts, results+" = "+name+"(m)", results+" = "+name+"(m, m)", results+" = "+name+"(m, m, m)")
		}
	}
	variables := map[string]expr.Expr[float64]{}
	for _, name := range []string{"x", "y", "m", "a", "b", "w"} {
		variables[name] = expr.Input[float64](name, cases[name].Shape...)
	}
	found := map[graph.Op]bool{}
	for _, text := range texts {
		f, _ := formula.Parse(text)
		outputs, _ := formula.Build(f, variables) // most of the guesses are mistakes, and give none
		for _, output := range outputs {
			nodes, _ := graph.Sorted([]*graph.Node{graph.Of(output.Node)})
			for _, n := range nodes {
				found[n.Op] = true
			}
		}
	}
	return found
}

func read(t *testing.T, name string) []byte {
	text, err := os.ReadFile(name)
	require.NoError(t, err)
	return text
}

// generatedTests returns the text of the tests that compare each method with its reference.
func generatedTests(t *testing.T) (text []byte) {
	names, err := filepath.Glob(root + "/expr/*_gen_test.go")
	require.NoError(t, err)
	for _, name := range names {
		text = append(text, read(t, name)...)
	}
	return text
}
