package formula_test

import (
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/formula"
)

func Example() {
	f, err := formula.Parse("_m = `height in cm` / 100; bmi = round(weight / _m**2, 1)")
	if err != nil {
		log.Fatal(err)
	}
	outputs, err := formula.Build(f, map[string]expr.Expr[float64]{
		"weight":       expr.Of([]float64{70, 90}),
		"height in cm": expr.Of([]float64{175, 200}),
	})
	if err != nil {
		log.Fatal(err)
	}
	bmi, err := exec.Eval(outputs[0].Node.(expr.Expr[float64]))
	fmt.Println(outputs[0].Name, bmi.Data, err)
	// Output: bmi [22.9 22.5] <nil>
}

// answer is what NumPy makes of a formula.
type answer struct {
	Shape  []int
	IsMask bool
	Data   []string
}

func answers(tb testing.TB) (byFormula map[string]answer) {
	tb.Helper()
	text, err := os.ReadFile("testdata/cases.json")
	require.NoError(tb, err)
	require.NoError(tb, json.Unmarshal(text, &byFormula))
	return byFormula
}

func numbers[T dtype.Float](tb testing.TB, a answer) (data []T) {
	tb.Helper()
	for _, text := range a.Data {
		v, err := strconv.ParseFloat(text, 64)
		require.NoError(tb, err)
		data = append(data, T(v))
	}
	return data
}

// variables are the vectors x and y of 4, the 2 by 2 matrices m, a and b, and the 2 by 4 matrix w.
func variables[T dtype.Float](tb testing.TB) map[string]expr.Expr[T] {
	tb.Helper()
	all, known := map[string]expr.Expr[T]{}, answers(tb)
	for _, name := range []string{"x", "y", "m", "a", "b", "w"} {
		all[name] = expr.Of(numbers[T](tb, known[name]), known[name].Shape...)
	}
	return all
}

func build[T dtype.Float](text string, variables map[string]expr.Expr[T]) ([]formula.Output, error) {
	f, err := formula.Parse(text)
	if err != nil {
		return nil, err
	}
	return formula.Build(f, variables)
}

// firstOutput builds a formula on the variables, in float64.
func firstOutput(t *testing.T, text string) expr.Node {
	t.Helper()
	outputs, err := build(text, variables[float64](t))
	require.NoError(t, err)
	return outputs[0].Node
}

func evaluate[T dtype.Float](t *testing.T, node expr.Node) []T {
	t.Helper()
	y, _ := node.(expr.Expr[T])
	switch node := node.(type) {
	case expr.Mask:
		y = expr.Where(node, expr.Const[T](1), expr.Const[T](0))
	case expr.Index:
		y = expr.FromIndex[T](node)
	}
	result, err := exec.Eval(y)
	require.NoError(t, err)
	return result.Data
}

func TestAgreesWithNumPy(t *testing.T) {
	for _, b := range backend.Available() {
		t.Setenv("SWELL_BACKEND", b.Name())
		t.Run("float32", agreesWithNumPy[float32](approx.Rel(2e-6)))
		t.Run("float64", agreesWithNumPy[float64](approx.Rel(4e-15)))
	}
}

func agreesWithNumPy[T dtype.Float](tolerance approx.Tolerance) func(*testing.T) {
	return func(t *testing.T) {
		given := variables[T](t)
		for text, want := range answers(t) {
			outputs, err := build(text, given)
			require.NoError(t, err)
			got := outputs[0].Node
			assert.Equal(t, text, outputs[0].Name)
			assert.Equal(t, want.Shape, got.Shape(), text)
			assert.Equal(t, want.IsMask, got.DType() == dtype.Bool, text)
			if !approx.EqualSlice(t, numbers[T](t, want), evaluate[T](t, got), tolerance) {
				t.Log("in", text)
			}
		}
	}
}

// These have no twin in NumPy, or one whose results are not unique.
func TestIdentities(t *testing.T) {
	for text, same := range map[string]string{
		"-1 < x <= y < 3":                                       "(-1 < x) & (x <= y) & (y < 3)",
		"rsqrt(4) + relu(x) + logb(9)":                          "3.5 + maximum(x, 0)",
		"softplus(x) + gelu(x) + sigmoid(x)":                    "log1p(exp(x)) + x * (1 + erf(x / sqrt(2))) / 2 + expit(x)",
		"asin(.3) + 2*acos(.3) + 4*atan(x)":                     "arcsin(.3) + 2*arccos(.3) + 4*arctan(x)",
		"asinh(x) + 2*acosh(2) + 4*atanh(.3)":                   "arcsinh(x) + 2*arccosh(2) + 4*arctanh(.3)",
		"atan2(x, y) + pow(2, x) + vecdot(x, y)":                "arctan2(x, y) + 2**x + x @ y",
		"_p, _l, _u = lu(w); _p @ _l @ _u":                      "w",
		"_q, _r = qr(w); _q @ _r":                               "w",
		"_u, _s, _v = svd(w); _u * _s @ _v":                     "w",
		"_e, _v = eigh(m); _v * _e @ _v.T":                      "m",
		"m @ lstsq(m, w)":                                       "w",
		"_a, _b = rfft(x); irfft(_a, _b) + irfft(_a, _b, None)": "2 * x",
		"vecdot(x > -1, y > 0) + (y > 1)":                       "1 + 0 * x",
		"_a, _b = rfft(x); irfft(_a, _b, 4)":                    "x",
		"_a, _ = np.fft.fft(x); sum(_a) + 0*x":                  "-10 + 0*x",
		"_a, _b = fft(x, im=y); _, c = ifft(_a, im=_b)":         "y",
		"_a, _b = (x, y); _a, _b = (_b, _a); _a - _b":           "y - x",
	} {
		got, want := firstOutput(t, text), firstOutput(t, same)
		if !approx.EqualSlice(t, evaluate[float64](t, want), evaluate[float64](t, got), approx.Abs(1e-13)) {
			t.Log("in", text)
		}
	}
}

// NumPy refuses these, but their meaning is plain.
func TestBeyondNumPy(t *testing.T) {
	for text, same := range map[string]string{
		"-(a > 0).T":                          "-1 * (a.T > 0)",
		"-(maximum(a > 0, b > 0) * True)":     "-ones_like(a)",
		"(a > 0).T - (b > 0)":                 "1 * (a.T > 0) - (b > 0)",
		"+(a > 0).T + (b > 0)":                "1 * (a.T > 0) + (b > 0)",
		"round(x, None)":                      "round(x)",
		"std(w, 1, keepdims=None, ddof=None)": "std(w, 1)",
		"convolve(x, y, None)":                "convolve(x, y, 'full')",
		"correlate(x, y, None)":               "correlate(x, y, 'valid')",
		"c, _ = fft(x, im=None)":              "c, _ = fft(x, im=0)",
	} {
		got, want := firstOutput(t, text), firstOutput(t, same)
		assert.Equal(t, fmt.Sprint(want.DType(), want.Shape()), fmt.Sprint(got.DType(), got.Shape()), text)
		assert.Equal(t, evaluate[float64](t, want), evaluate[float64](t, got), text)
	}
}

// A convolution this long goes through Fourier transforms, whose zeros are not exact.
func TestLongConvolutionOfConditions(t *testing.T) {
	outputs, err := build[float32]("sum(convolve(arange(1000) < 300, arange(500) < 200))", nil)
	require.NoError(t, err)
	assert.Equal(t, []float32{499}, evaluate[float32](t, outputs[0].Node))
}

func TestNoneWithOpenSizes(t *testing.T) {
	x := expr.Matrix[float64]("x", expr.Any, 1)
	for text, want := range map[string][]float64{
		"concatenate((x, x.T + 2), axis=None)": {1, 1, 3, 3}, "softmax(x, None)": {0.5, 0.5}, "squeeze(x) * [1, 2]": {1, 2},
	} {
		outputs, err := build(text, map[string]expr.Expr[float64]{"x": x})
		require.NoError(t, err)
		got, err := exec.Eval(outputs[0].Node.(expr.Expr[float64]), exec.In(x, []float64{1, 1}))
		require.NoError(t, err)
		assert.Equal(t, want, got.Data, text)
	}
	_, err := build("irfft(x.T, x.T)", map[string]expr.Expr[float64]{"x": x})
	assert.ErrorContains(t, err, "irfft needs n")
}

func TestStatements(t *testing.T) {
	const text = "\ufeffa = `pi` + größe # a comment; not = 1\r\n\r\n_t = a * \\\n 2;; `b c` = max(\n_t,\n); größe = größe + 1; a = a + größe\n_t +  ( # why\n 1)"
	f, err := formula.Parse(text)
	require.NoError(t, err)
	assert.Equal(t, []string{"pi", "größe"}, f.Variables())
	assert.Equal(t, text, f.String())

	outputs, err := formula.Build(f, map[string]expr.Expr[float32]{"pi": expr.Const[float32](3), "größe": expr.Const[float32](4), "unused": {}})
	require.NoError(t, err)
	var got []string
	for _, output := range outputs {
		got = append(got, fmt.Sprint(output.Name, ": ", evaluate[float32](t, output.Node)))
	}
	assert.Equal(t, []string{"a: [12]", "b c: [14]", "größe: [5]", "_t + ( 1): [15]"}, got)
}

func TestOutputsShareOneLoop(t *testing.T) {
	x := expr.Vector[float32]("x", expr.Any)
	outputs, err := build("a = x; b = a; c = exp(b) > 2; d = c", map[string]expr.Expr[float32]{"x": x})
	require.NoError(t, err)
	prog, err := exec.Compile(outputs[0].Node, outputs[1].Node, outputs[2].Node, outputs[3].Node)
	require.NoError(t, err)
	assert.Len(t, prog.Plan().Steps(), 1)

	a, b, c, d := make([]float32, 2), make([]float32, 2), make([]bool, 2), make([]bool, 2)
	require.NoError(t, prog.Run(t.Context(), exec.In(x, []float32{0, 1}),
		exec.Out(outputs[0].Node.(expr.Expr[float32]), a), exec.Out(outputs[1].Node.(expr.Expr[float32]), b),
		exec.OutMask(outputs[2].Node.(expr.Mask), c), exec.OutMask(outputs[3].Node.(expr.Mask), d)))
	assert.Equal(t, "[0 1] [0 1] [false true] [false true]", fmt.Sprint(a, b, c, d))
}

func TestNumbersMeetInFloat64(t *testing.T) {
	outputs, err := build[float32]("1e60 / 1e50; 1e999", nil)
	require.NoError(t, err)
	assert.Equal(t, []float32{1e10}, evaluate[float32](t, outputs[0].Node))
	assert.True(t, math.IsInf(float64(evaluate[float32](t, outputs[1].Node)[0]), 1))
}

func TestLongFormulas(t *testing.T) {
	outputs, err := build("total = 0"+strings.Repeat(" + x.T.T", 5000), variables[float64](t))
	require.NoError(t, err)
	assert.Equal(t, []float64{-12500, -2500, 1250, 15000}, evaluate[float64](t, outputs[0].Node))
}

func TestOnePositionUnderTwoNames(t *testing.T) {
	outputs, err := build("i = argmax(x); j = i", variables[float64](t))
	require.NoError(t, err)
	i, j, got := outputs[0].Node.(expr.Index), outputs[1].Node.(expr.Index), make([]int, 2)
	prog, err := exec.Compile(i, j)
	require.NoError(t, err)
	require.NoError(t, prog.Run(t.Context(), exec.OutIndex(i, got[:1]), exec.OutIndex(j, got[1:])))
	assert.Equal(t, []int{3, 3}, got)
}
