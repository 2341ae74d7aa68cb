package formula_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/formula"
	"github.com/swell-go/swell/plan"
)

func ExampleError() {
	f, _ := formula.Parse("bmi = wieght / height**2")
	_, err := formula.Build(f, map[string]expr.Expr[float64]{"weight": expr.Const(70.0), "height": expr.Const(1.75)})
	fmt.Println(err)
	// Output:
	// line 1, column 7: there is no variable wieght; did you mean weight?
	//   bmi = wieght / height**2
	//         ^
}

// mistakes has the line, the column and a part of the problem of each formula.
var mistakes = map[string]string{
	"":                               "1:1 is empty",
	" ;\n# nothing":                  "1:1 is empty",
	"_a = x":                         "1:1 no output",
	"x +":                            "1:4 expected a value, but found the end",
	"a = 1\nb = (x":                  `2:7 "," or ")", but found the end`,
	"x)":                             `1:2 found ")"`,
	"2x":                             `1:2 found "x"`,
	"é + $":                          "1:5 unexpected character '$'",
	"x + \xff":                       "1:5 unexpected character",
	"`x":                             "1:1 not closed",
	"``":                             "1:1 cannot be empty",
	"body mass * 2":                  "1:6 needs backquotes",
	"body_mass":                      "1:1 did you mean `Body Mass`?",
	"X":                              "1:1 did you mean x?",
	"sqr(x)":                         "1:1 did you mean sqrt?",
	"broken + 1":                     "1:1 zero",
	"x > 0 and y > 0":                "1:7 write & for and",
	"x > 0 || y > 0":                 "1:7 write | for or",
	"not x":                          "1:1 write ~",
	"!x":                             "1:1 write ~",
	"~x":                             "1:1 negates a condition",
	"-(x > 0)":                       "1:1 has no sign",
	"x > 0 & y > 0":                  "1:7 write (a < b) & (c < d)",
	"x^2":                            "1:2 write ** for a power",
	"x // 2":                         "1:3 write floor(a / b)",
	"x[0]":                           "1:2 cannot index",
	"x.mean()":                       "1:3 the only attribute is T",
	"np.tau":                         "1:4 no constant tau",
	"x + 1 = 2":                      "1:7 write == to compare",
	"pi = 3":                         "1:1 write `pi`",
	"x * 2 + m":                      "1:7 [4]",
	"sum(x, axis=3)":                 "1:1 axis",
	"max(x, y)":                      "1:8 expected a whole number, but this is an array; the second argument of max is an axis: for two operands write maximum(a, b)",
	"min(x, 0.5)":                    "1:8 write minimum(a, b)",
	"max(x, 100)":                    "1:1 write maximum(a, b)",
	"sum(x, x, x)":                   "1:11 write a + b",
	"sum(x, 0.5)":                    "1:8 whole number",
	"sum(x, ())":                     "1:8 tuple is empty",
	"sum(x, axes=0)":                 "1:8 has no parameter axes",
	"sum(x, 0, axis=0)":              "1:11 got axis twice",
	"sum(axis=0, x)":                 "1:13 without a name",
	"sum(x, 0, True)":                "1:11 too many arguments",
	"hypot(x)":                       "1:1 hypot(x, y) needs its argument y",
	"std(x, ddof=2)":                 "1:13 0 or 1",
	"softmax(w)":                     "1:1 needs an axis",
	"broadcast_to(2, None)":          "1:17 expected a shape, but this is None",
	"expand_dims(x, None)":           "1:16 this is None",
	"expand_dims(x, (0, -3))":        "1:16 is repeated",
	"squeeze(w, (0, 2))":             "1:12 axis 2 is out of range",
	"squeeze(w, 0)":                  "1:1 Squeeze",
	"x + 'one'":                      "1:5 this is a string",
	"a = None":                       "1:5 this is None",
	"q = qr(m)":                      "1:5 2 results",
	"a, b = x":                       "1:8 as many names",
	"a, b = qr(x)":                   "1:8 QR",
	"convolve(x, y, 'all')":          "1:16 the mode must be",
	"concatenate(x)":                 "1:13 a tuple of arrays",
	"trace([1] * expand_dims(m, 0))": "1:7 at most two axes",

	strings.Repeat("(", 1000):        "1:201 nested more than 200 deep",
	strings.Repeat("-", 1000) + "x":  "1:201 nested",
	strings.Repeat("2**", 1000):      "1:601 nested",
	strings.Repeat(" ", 1<<20) + "x": "1:1 longer than",
}

func TestMistakes(t *testing.T) {
	given := variables[float64](t)
	given["Body Mass"], given["broken"] = given["x"], expr.Expr[float64]{}
	for text, want := range mistakes {
		_, err := build(text, given)
		var mistake *formula.Error
		require.ErrorAs(t, err, &mistake, want)
		position, problem, _ := strings.Cut(want, " ")
		assert.Equal(t, position, fmt.Sprintf("%d:%d", mistake.Line, mistake.Column), err)
		assert.Contains(t, mistake.Problem, problem)
		assert.NotContains(t, err.Error(), ".go:")
		assert.Less(t, len(err.Error()), 400)
	}
}

func TestNoFormula(t *testing.T) {
	_, err := formula.Build[float32](nil, nil)
	assert.ErrorContains(t, err, "no output")
}

// Any text gives a graph with no mistakes, which the planner takes, or an error that lies in the text.
func FuzzFormula(f *testing.F) {
	for text := range answers(f) {
		f.Add(text)
	}
	for text := range mistakes {
		f.Add(text[:min(len(text), 300)])
	}
	given := variables[float32](f)
	given["y"] = expr.Vector[float32]("y", expr.Any)
	f.Fuzz(func(t *testing.T, text string) {
		outputs, err := build(text, given)
		if err != nil {
			var mistake *formula.Error
			require.ErrorAs(t, err, &mistake)
			require.LessOrEqual(t, mistake.Column, 1+len(strings.Split(text, "\n")[mistake.Line-1]))
			return
		}
		for _, output := range outputs {
			require.NoError(t, output.Node.Err())
			_, err := plan.New(plan.Options{}, output.Node)
			require.NoError(t, err)
		}
	})
}
