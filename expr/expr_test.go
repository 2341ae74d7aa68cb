package expr_test

import (
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

func shaped(shape ...int) expr.Expr[float32] { return expr.Input[float32]("x", shape...) }

func TestShapeErrorNamesTheCallersLine(t *testing.T) {
	x, y := expr.Matrix[float32]("x", 2, 3), expr.Vector[float32]("y", 4).Exp().Named("growth")
	_, file, line, _ := runtime.Caller(0)
	bad := x.Add(y)
	want := fmt.Sprintf(`%s:%d: Add of "x" float32[2, 3] and "growth" float32[4]: sizes 3 and 4 do not match`, file, line+1)
	require.EqualError(t, bad.Err(), want)
	assert.Nil(t, bad.Shape())

	later := x.Mul(bad).Sum().Less(expr.Const[float32](1))
	require.EqualError(t, later.Err(), want)
	_, err := exec.Compile(x, later)
	require.EqualError(t, err, want)
}

func TestMistakes(t *testing.T) {
	const n = expr.Any
	for want, node := range map[string]expr.Node{
		`Input "x": size -1 is negative`:                                           shaped(2, -1),
		`Input "x": rank 9 is above the limit of 8`:                                shaped(1, 1, 1, 1, 1, 1, 1, 1, 1),
		`Input "x": an array cannot have more than`:                                shaped(math.MaxInt/2, 0, 4),
		`Of(2, 2): 3 elements do not fill a shape of 4`:                            expr.Of([]float64{1, 2, 3}, 2, 2),
		`Of(Any): size Any is not a fixed size`:                                    expr.Of([]float64{1}, n),
		`Sum(2) of "x" float32[?, 3]: axis 2 is out of range for rank 2`:           shaped(n, 3).Sum(2),
		`Mean(-3) of "x" float32[2, 3]: axis -3 is out of range`:                   shaped(2, 3).Mean(-3),
		`Var(1, -1) of "x" float32[2, 3]: axis 1 is repeated`:                      shaped(2, 3).Var(1, -1),
		`Softmax(Any) of "x" float32[2]: axis Any is out of range`:                 shaped(2).Softmax(n),
		`Max of "x" float32[2, 0]: an empty axis has no element to choose`:         shaped(2, 0).Max(),
		`ArgMax(0) of "x" float32[0]: an empty axis`:                               shaped(0).ArgMax(0),
		`ArgMax(0) of "x" float32[]: axis 0 is out of range for rank 0`:            shaped().ArgMax(0),
		`Reshape(4) of "x" float32[2, 3]: 6 elements do not fill a shape of 4`:     shaped(2, 3).Reshape(4),
		`Reshape(4, -1) of "x" float32[6]: 6 elements do not divide into parts`:    shaped(6).Reshape(4, -1),
		`Reshape(-1, -1) of "x" float32[6]: only one size can be inferred`:         shaped(6).Reshape(-1, -1),
		`Reshape(-2) of "x" float32[6]: size -2 is negative`:                       shaped(6).Reshape(-2),
		`Reshape(0, -1) of "x" float32[0]: no size can be inferred`:                shaped(0).Reshape(0, -1),
		`Reshape(End, 2) of "x" float32[?]: an array cannot have more than`:        shaped(n).Reshape(expr.End, 2),
		`Unsqueeze(3) of "x" float32[2]: axis 3 is out of range`:                   shaped(2).Unsqueeze(3),
		`rank 9 is above the limit`:                                                shaped(1, 1, 1, 1, 1, 1, 1, 1).Unsqueeze(0),
		`Slice(0, 0, Any) of "x" float32[2]: a bound cannot be expr.Any`:           shaped(2).Slice(0, 0, n),
		`MatMul of "x" float32[2, 3] and "x" float32[2, 3]: inner sizes 3 and 2`:   shaped(2, 3).MatMul(shaped(2, 3)),
		`MatMul of "x" float32[2, 1, 1] and "x" float32[3, 1, 1]: sizes 2 and 3`:   shaped(2, 1, 1).MatMul(shaped(3, 1, 1)),
		`MatMul of "x" float32[] and "x" float32[3]: a scalar is not a matrix`:     shaped().MatMul(shaped(3)),
		`, 1] and "x" float32[64]: an array cannot have more than`:                 shaped(math.MaxInt>>5, 1).Mul(shaped(64)),
		`Transpose(0) of "x" float32[2, 3]: 1 axes are given for rank 2`:           shaped(2, 3).Transpose(0),
		`Transpose(1, -1) of "x" float32[2, 3]: axis 1 is repeated`:                shaped(2, 3).Transpose(1, -1),
		`Squeeze(0) of "x" float32[2]: sizes 2 and 1 do not match`:                 shaped(2).Squeeze(0),
		`Step(0, 0) of "x" float32[2]: a step cannot be 0`:                         shaped(2).Step(0, 0),
		`Row(2) of "x" float32[2, 3]: the index is out of range for size 2`:        shaped(2, 3).Row(2),
		`Col(-4) of "x" float32[2, 3]: the index is out of range for size 3`:       shaped(2, 3).Col(-4),
		`Col(Any) of "x" float32[2, 3]: the index is out of range`:                 shaped(2, 3).Col(n),
		`Row(0) of "x" float32[2]: it needs a matrix`:                              shaped(2).Row(0),
		`Diag of "x" float32[]: a scalar has no axis`:                              shaped().Diag(),
		`BroadcastTo(3) of "x" float32[2]: sizes 2 and 3 do not match`:             shaped(2).BroadcastTo(3),
		`BroadcastTo(3) of "x" float32[1, 3]: rank 2 does not broadcast to rank 1`: shaped(1, 3).BroadcastTo(3),
		`BroadcastTo(Any, 3) of "x" float32[3]: size Any is not known`:             shaped(3).BroadcastTo(n, 3),
		`Concat(0): there is nothing to join`:                                      expr.Concat[float32](0),
		`Concat(0) of "x" float32[1, 2] and "x" float32[1, 3]: sizes 2 and 3`:      expr.Concat(0, shaped(1, 2), shaped(1, 3)),
		`ranks 1 and 2 do not match`:                                               expr.Concat(0, shaped(1), shaped(1, 3)),
		`Dot of "x" float32[4] and "x" float32[1]: last sizes 4 and 1`:             shaped(4).Dot(shaped(1)),
		`Eye(-1, -1): size -1 is not a fixed size`:                                 expr.Eye[float64](-1),
		`Full(Any): size Any is not a fixed size`:                                  expr.Full(1.0, n),
		`the zero value is not an expression`:                                      expr.Expr[float64]{},
	} {
		assert.ErrorContains(t, node.Err(), want)
	}
}

func TestShapesWithAny(t *testing.T) {
	const n = expr.Any
	for i, c := range []struct {
		node expr.Node
		want []int
	}{
		{shaped(n, 3).Add(shaped(3)), []int{n, 3}},
		{shaped(n, 1).Add(shaped(n)), []int{n, n}},
		{shaped(n).Add(shaped(5)), []int{5}},
		{shaped(n, 6).Reshape(-1, 2, 3), []int{n, 2, 3}},
		{shaped(n, 6).Reshape(3, 4), []int{3, 4}},
		{shaped(n, 6).Slice(0, 1, expr.End).T(), []int{6, n}},
		{shaped(n, 6).MatMul(shaped(n, 2)), []int{n, 2}},
		{shaped(n, 6).Sum(), []int{}},
		{shaped(n, 6).ArgMax(1), []int{n}},
	} {
		assert.Equal(t, c.want, c.node.Shape(), "case %d", i)
	}
}

func TestNodesDescribeThemselves(t *testing.T) {
	x := expr.Matrix[float64]("x", expr.Any, 3)
	assert.Equal(t, `"x" float64[?, 3]`, x.String())
	assert.Equal(t, `bool[?, 3]`, x.IsNaN().String())
	assert.Equal(t, []dtype.DType{dtype.Float64, dtype.Float32, dtype.Bool, dtype.Int},
		[]dtype.DType{x.DType(), expr.Cast[float32](x).DType(), x.IsNaN().DType(), x.ArgMax(0).DType()})
	assert.Equal(t, []expr.Node{x, x}, expr.Nodes(x, x))
}

func TestArgumentsAreCopied(t *testing.T) {
	shape, axes := []int{2, 3}, []int{1}
	y := expr.Of([]float64{1, 2, 3, 4, 5, 6}, shape...).Sum(axes...)
	shape[0], axes[0], y.Shape()[0] = 6, 0, 9
	got, err := exec.Eval(y)
	require.NoError(t, err)
	assert.Equal(t, exec.Array[float64]{Data: []float64{6, 15}, Shape: []int{2}}, got)
}
