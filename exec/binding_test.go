package exec_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

func TestBadBindingsChangeNothing(t *testing.T) {
	x, v := expr.Matrix[float64]("x", expr.Any, 3), expr.Vector[float64]("v", expr.Any)
	sum := x.Add(v.Unsqueeze(1)).Named("sum")
	top := x.Max(0)
	prog := engine{T: t}.compile(sum, top)

	data, dst, array := count[float64](6), cycle(9, -1.0), exec.Array[float64]{}
	inX, inV, outSum, outTop := exec.In(x, data), exec.In(v, data[:2]), exec.Out(sum, dst[:6]), exec.Out(top, dst[6:])
	withX := func(b exec.Binding) []exec.Binding { return []exec.Binding{b, inV, outSum, outTop} }
	strided := func(offset int, shape []int, strides ...int) []exec.Binding {
		return withX(exec.InStrided(x, data, offset, shape, strides))
	}
	for _, c := range []struct {
		want     string
		bindings []exec.Binding
	}{
		{`input "x" float64[?, 3] has no binding`, nil},
		{`output 1, float64[3], has no binding`, []exec.Binding{inX, inV, outSum}},
		{`input "v" float64[?] is bound twice`, []exec.Binding{inX, inV, inV, outSum, outTop}},
		{`is not an input of this program`, withX(exec.In(expr.Matrix[float64]("x", expr.Any, 3), data))},
		{`is not an input of this program`, withX(exec.In(sum, data))},
		{`is not an output of this program`, withX(exec.Out(x, data))},
		{`binding 0: the zero value is not an expression`, withX(exec.Binding{})},
		{`axis 7 is out of range`, withX(exec.In(x.Sum(7), data))},
		{`has 5 elements, which is not a multiple of 3`, withX(exec.In(x, data[:5]))},
		{`has 6 elements, which is not what shape [1, 3] takes`, withX(exec.In(x, data, 1, 3))},
		{`has 0 elements, which is not what shape [2, 3] takes`, withX(exec.In(x, nil, 2, 3))},
		{`but its slice has 0`, []exec.Binding{inX, inV, exec.Out(sum, nil), outTop}},
		{`and 2 do not match`, strided(0, []int{math.MaxInt / 4, 3}, 0, 0)},
		{`binding 2: the zero value is not an expression`, []exec.Binding{inX, inV, exec.Out(wide{}, dst[:6]), outTop}},
		{`it is bound with shape [3, 2]`, withX(exec.In(x, data, 3, 2))},
		{`it is bound with shape [-2, 3]`, withX(exec.In(x, data, -2, 3))},
		{`it is bound with a shape of rank 9`, withX(exec.In(x, data, 1, 1, 1, 1, 1, 1, 1, 2, 3))},
		{`not what shape`, withX(exec.In(x, data, math.MaxInt/3*2+2, 3))},
		{`and float64[?, 1]: sizes 1 and 2 do not match`, withX(exec.In(x, data[:3]))},
		{`Max(0) of "x" float64[?, 3]: an empty axis`, []exec.Binding{exec.In(x, nil), exec.In(v, nil), exec.Out(sum, nil), outTop}},
		{`1 strides for 2 axes`, strided(0, []int{2, 3}, 1)},
		{`a shape of rank 0`, strided(0, nil)},
		{`reach outside its slice of 6 elements`, strided(1, []int{2, 3}, 3, 1)},
		{`reach outside`, strided(2, []int{2, 3}, -3, 1)},
		{`reach outside`, strided(-1, []int{2, 3}, 0, 0)},
		{`reach outside`, strided(0, []int{2, 3}, 1, math.MinInt)},
		{`reach outside`, strided(0, []int{2, 3}, math.MaxInt, math.MaxInt)},
		{`output 0, "sum" float64[?, 3], has 6 elements, in shape [2, 3], but its slice has 5`, []exec.Binding{inX, inV, exec.Out(sum, dst[:5]), outTop}},
		{`but its slice has 4`, []exec.Binding{inX, inV, exec.Into(sum, &array), exec.Out(top, dst[5:])}},
		{`has shape [2, 3]: it is bound with shape [3, 2]`, []exec.Binding{inX, inV, exec.OutStrided(sum, dst, 0, []int{3, 2}, []int{2, 1}), outTop}},
		{`under strides [2, 1] its elements run into each other`, []exec.Binding{inX, inV, exec.OutStrided(sum, dst, 0, []int{2, 3}, []int{2, 1}), outTop}},
		{`run into each other`, []exec.Binding{inX, inV, outSum, exec.OutStrided(top, dst, 7, []int{3}, []int{0})}},
		{`reach outside`, []exec.Binding{inX, inV, outSum, exec.OutStrided(top, dst, 6, []int{3}, []int{2})}},
		{`overlap in memory`, []exec.Binding{inX, inV, exec.OutStrided(sum, dst, 0, []int{2, 3}, []int{1, 3}), exec.OutStrided(top, dst, 1, []int{3}, []int{3})}},
		{`overlap in memory`, []exec.Binding{inX, inV, outSum, exec.Out(top, dst[5:8])}},
		{`is bound to a nil *Array`, []exec.Binding{inX, inV, outSum, exec.Into(top, nil)}},
		{`the same *Array`, []exec.Binding{inX, inV, exec.Into(sum, &array), exec.Into(top, &array)}},
	} {
		for range 2 { // a Run remembers the last one
			require.ErrorContains(t, prog.Run(t.Context(), c.bindings...), c.want)
			require.Equal(t, cycle(9, -1.0), dst, c.want)
			require.Zero(t, array, c.want)
		}
		require.NoError(t, prog.Run(t.Context(), withX(inX)...))
		approx.EqualSlice(t, []float64{2, 3, 4, 6, 7, 8, 4, 5, 6}, dst)
		copy(dst, cycle(9, -1.0))
	}
}

func TestBadCalls(t *testing.T) {
	x := expr.Scalar[float32]("x")
	for want, compile := range map[string]func() (*exec.Program, error){
		"nothing to compute":       func() (*exec.Program, error) { return exec.Compile() },
		"output 1: the zero value": func() (*exec.Program, error) { return exec.Compile(x, nil) },
		"output 0: the zero value": func() (*exec.Program, error) { return exec.Compile((*expr.Mask)(nil)) },
		"Threads is -1":            func() (*exec.Program, error) { return exec.Config{Threads: -1}.Compile(x) },
	} {
		prog, err := compile()
		require.ErrorContains(t, err, want)
		require.ErrorContains(t, prog.Run(t.Context()), "make one with Compile")
		assert.Nil(t, prog.Plan())
	}
	_, err := new(exec.Program).ShapeOf(x)
	require.ErrorContains(t, err, "make one with Compile")
	var none context.Context
	require.ErrorContains(t, engine{T: t}.compile(x).Run(none), "the context is nil")
}

func TestShapeOf(t *testing.T) {
	x, w := expr.Matrix[float32]("x", expr.Any, expr.Any), expr.Vector[float32]("w", 4)
	y := x.Slice(0, 1, expr.End).Reshape(-1, 4).Mul(w)
	prog := engine{T: t}.compile(y)

	shape, err := prog.ShapeOf(y, exec.In(x, make([]float32, 30), 5, 6))
	require.NoError(t, err)
	assert.Equal(t, []int{6, 4}, shape)

	for want, inputs := range map[string][]exec.Binding{
		"has no binding":                            nil,
		"give the shape to In":                      {exec.In(x, make([]float32, 30))},
		"25 elements do not divide into parts of 4": {exec.In(x, make([]float32, 30), 6, 5)},
	} {
		_, err = prog.ShapeOf(y, inputs...)
		require.ErrorContains(t, err, want)
	}
	_, err = prog.ShapeOf(w)
	require.ErrorContains(t, err, "is not an output")
}

func TestNamesDoNotGetInTheWay(t *testing.T) {
	x := expr.Vector[float64]("x", 2)
	y := x.Neg()
	a, b := y.Named("a"), y.Named("b")
	got := [][]float64{{0, 0}, {0, 0}}
	e := engine{T: t}
	e.run(e.compile(a, b, b), exec.In(x.Named("other"), []float64{1, 2}), exec.Out(a, got[0]), exec.Out(b, got[1]))
	approx.EqualNested(t, [][]float64{{-1, -2}, {-1, -2}}, got)
	e.run(e.compile(a), exec.In(x, []float64{3, 4}), exec.Out(y, got[0]))
	approx.EqualSlice(t, []float64{-3, -4}, got[0])
}

func TestIntoReusesCapacity(t *testing.T) {
	x := expr.Matrix[float64]("x", expr.Any, 2)
	y, e := x.T().Neg(), engine{T: t}
	prog := e.compile(y)
	var result exec.Array[float64]
	e.run(prog, exec.In(x, count[float64](6)), exec.Into(y, &result))
	first := &result.Data[0]
	e.run(prog, exec.In(x, result.Data[:4]), exec.Into(y, &result))
	approx.EqualArray(t, exec.Array[float64]{Data: []float64{1, 5, 3, 2}, Shape: []int{2, 2}}, result)
	assert.Same(t, first, &result.Data[0])
}

func TestOverlapsOfEveryKind(t *testing.T) {
	const n = 40_000 // several tiles
	x := expr.Vector[float64]("x", n)
	double, centred := x.MulScalar(2), x.Sub(x.Max())
	onEveryBackend(t, func(e engine) {
		for _, y := range []wide{double, centred, x.Reshape(200, 200).T(), x} {
			want, prog := eval(e, y, exec.In(x, count[float64](n))), e.compile(y)
			for _, shift := range []int{0, 1, -1, 17, n - 1, 0} {
				memory := make([]float64, 3*n)
				copy(memory[n:], count[float64](n))
				e.run(prog, exec.In(x, memory[n:][:n]), exec.Out(y, memory[n+shift:][:n]))
				approx.EqualSlice(e, want, memory[n+shift:][:n])
			}
		}
		data := count[float64](4)
		overConstant := expr.Of(data, 2, 2).T()
		e.run(e.compile(overConstant), exec.Out(overConstant, data))
		approx.EqualSlice(e, []float64{1, 3, 2, 4}, data)
	})
}

func TestOutputsInColumnsOfOneMatrix(t *testing.T) {
	x := expr.Vector[float64]("x", 3)
	double, square, table := x.MulScalar(2), x.Square(), count[float64](12)
	column := []int{3}
	e := engine{T: t}
	e.run(e.compile(double, square), exec.InStrided(x, table, 0, column, []int{4}),
		exec.OutStrided(double, table, 1, column, []int{4}), exec.OutStrided(square, table, 11, column, []int{-4}))
	approx.EqualSlice(t, []float64{1, 2, 3, 81, 5, 10, 7, 25, 9, 18, 11, 1}, table)
}

// The outputs are random blocks of one matrix, and so is the input. Run must refuse whenever two
// outputs share an element, and accept blocks of the same rows that share none.
func TestManyBlocksOfOneMatrix(t *testing.T) {
	const rows, cols, width = 4, 24, 2
	x := expr.Matrix[float64]("x", rows, width)
	var outputs []expr.Expr[float64]
	for i := range 4 {
		outputs = append(outputs, x.AddScalar(float64(100*i)))
	}
	prog, err := exec.Compile(expr.Nodes(outputs...)...)
	require.NoError(t, err)

	random, shape, strides := rand.New(rand.NewPCG(3, 4)), []int{rows, width}, []int{cols, 1}
	refused := 0
	for range 500 {
		matrix, from := count[float64](2*rows*cols), random.IntN(rows*cols)
		input := naive.Strided(matrix, from, shape, strides)
		bindings, want := []exec.Binding{exec.InStrided(x, matrix, from, shape, strides)}, slices.Clone(matrix)
		written := map[int]bool{}
		for i, y := range outputs {
			to := random.IntN(cols) // a block may wrap around the end of a row
			bindings = append(bindings, exec.OutStrided(y, matrix, to, shape, strides))
			for k, v := range input.Data {
				place := to + k/width*cols + k%width
				want[place], written[place] = v+float64(100*i), true
			}
		}
		if err := prog.Run(t.Context(), bindings...); len(written) < len(outputs)*rows*width {
			require.ErrorContains(t, err, "overlap in memory")
			refused++
		} else {
			require.NoError(t, err)
			require.Equal(t, want, matrix)
		}
	}
	assert.InDelta(t, 250, refused, 200, "both outcomes are common")
}
