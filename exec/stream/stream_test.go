package stream_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/stream"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

const cols = 4

// batches cuts rows of data into batches of a size. It adds an empty one at each end, and
// reuses one buffer.
func batches[T dtype.Float](x expr.Expr[T], data []T, size int) stream.Source {
	return stream.Source{Repeatable: true, Batches: func(yield func([]exec.Binding, error) bool) {
		var buffer []T
		for _, rows := range slices.Concat([][]T{nil}, slices.Collect(slices.Chunk(data, size*cols)), [][]T{nil}) {
			if buffer = append(buffer[:0], rows...); !yield([]exec.Binding{exec.In(x, buffer)}, nil) {
				return
			}
			poison.Fill(buffer)
		}
	}}
}

func streamed[T dtype.Float](t *testing.T, prog *stream.Program, y expr.Expr[T], source stream.Source, fixed ...exec.Binding) (all []T) {
	t.Helper()
	hasRows, next := slices.Contains(y.Shape(), expr.Any), 0
	aggregates, err := prog.Run(t.Context(), source, func(r *stream.Results) error {
		assert.Equal(t, next, r.First)
		if next += r.Rows; !hasRows {
			return nil
		}
		rows, err := stream.Values(r, y)
		poison.Check(t, rows.Data)
		all = append(all, rows.Data...)
		poison.Fill(rows.Data) // the next batch reuses this memory
		return err
	}, fixed...)
	require.NoError(t, err)
	require.Equal(t, next, aggregates.Rows)
	if hasRows {
		return all
	}
	aggregate, err := stream.Values(aggregates, y)
	require.NoError(t, err)
	return aggregate.Data
}

type graphCase[T dtype.Float] struct {
	y      expr.Expr[T]
	passes int
	exact  bool
}

func graphs[T dtype.Float](x expr.Expr[T]) map[string]graphCase[T] {
	w, a, b := expr.Uniform[T](1, cols, 20), x.Col(0), x.Col(1)
	slope, intercept := expr.LinRegress(a, b)
	re, _ := x.RFFT()
	squares := x.Reshape(-1, 2, 2).Add(expr.Eye[T](2).MulScalar(9))
	centred := x.Sub(x.Mean(0))
	return map[string]graphCase[T]{
		"input":           {x, 1, true},
		"element-wise":    {expr.Where(x.Less(x.Sin()), x.Exp(), x.MulScalar(3)), 1, true},
		"views":           {expr.Concat(1, x.Flip(1).Step(1, 2), x.T().Row(2).Unsqueeze(1)), 1, true},
		"along rows":      {x.Softmax(1).CumSum(1).Add(re.Max(1).Unsqueeze(1)), 1, false},
		"positions":       {expr.ArangeLike(x).Add(expr.NormalLike(x, 5)).Add(expr.UniformLike(x, 6)), 1, true},
		"constant rows":   {expr.FullLike(x, 2), 1, true},
		"product":         {x.MatMul(w).Relu(), 1, false},
		"matrices":        {squares.Inv().Trace().Mul(squares.Det()), 1, false},
		"convolution":     {x.Convolve(expr.Of([]T{1, 2}), expr.ModeFull), 1, false},
		"row gradient":    {expr.Grad(x.Slice(1, 1, 3).Tanh(), x)[0], 1, true},
		"sum":             {x.Sum(0).Add(x.SumSq()).Add(x.T().Norm(1)).Add(a.Dot(b)), 1, false},
		"count":           {expr.FullLike(a, 1).Sum(), 1, true},
		"prod":            {x.MulScalar(0.01).AddScalar(1).Prod(0), 1, false},
		"extremes":        {x.Max(0).Sub(x.Min()), 1, true},
		"winners":         {expr.Concat(0, expr.FromIndex[T](x.Round().ArgMax(0)), expr.FromIndex[T](x.Round().ArgMin(0))), 1, true},
		"moments":         {x.Var(0).Add(x.SampleStd()).Add(x.Std(0)).Add(x.SampleVar(0)).Add(x.Mean(0)), 1, false},
		"log-sum-exp":     {x.MulScalar(500).LogSumExp(0), 1, false},
		"regression":      {slope.Add(intercept), 1, false},
		"normal equation": {x.T().MatMul(x).Solve(x.T().MatMul(a.Exp())), 1, false},
		"standardize":     {centred.Div(x.Std(0)), 2, false},
		"whiten":          {x.MatMul(centred.T().MatMul(centred).Inv()), 3, false},
		"softmax down":    {x.Softmax(0), 3, false},
		"third moment":    {centred.Abs().PowScalar(3).Mean(0), 2, false},
		"above the mean":  {expr.Where(x.Max().Greater(x.Mean()), x, x.Neg()), 2, true},
		"weight gradient": {expr.Grad(x.MatMul(w).Tanh().MeanSq(), w)[0], 2, false},
	}
}

func TestStreamEqualsOneRun(t *testing.T) {
	t.Run("float32", func(t *testing.T) { streamEqualsOneRun[float32](t, 2e-5) })
	t.Run("float64", func(t *testing.T) { streamEqualsOneRun[float64](t, 1e-13) })
}

func streamEqualsOneRun[T dtype.Float](t *testing.T, tolerance float64) {
	x := expr.Matrix[T]("x", expr.Any, cols)
	random, data := rand.New(rand.NewPCG(1, 2)), make([]T, 101*cols)
	for i := range data {
		data[i] = T(random.NormFloat64())
	}
	for name, c := range graphs(x) {
		t.Run(name, func(t *testing.T) {
			want, err := exec.Eval(c.y, exec.In(x, data))
			require.NoError(t, err)
			within := approx.Abs(0)
			if !c.exact {
				within = approx.Abs(tolerance * float64(max(slices.Max(want.Data), -slices.Min(want.Data))))
			}
			for _, b := range backend.Available() {
				prog, err := stream.Config{Backend: b}.Compile(c.y)
				require.NoError(t, err)
				assert.Equal(t, c.passes, prog.Passes())
				for _, size := range []int{1, 2, 7, 50, 101, 1000} {
					approx.EqualSlice(t, want.Data, streamed(t, prog, c.y, batches(x, data, size)), within)
				}
			}
		})
	}
}

func TestAggregatesOfHardRows(t *testing.T) {
	x, inf, nan := expr.Matrix[float64]("x", expr.Any, cols), math.Inf(1), math.NaN()
	data := []float64{1, -inf, 5, 1e200, nan, -inf, inf, 3e200, 7, -inf, 5, 3, nan, -inf, inf, 1e200}
	for i, y := range []expr.Expr[float64]{
		x.Sum(0), x.Prod(0), x.Max(0), x.Min(0), x.Var(0), x.LogSumExp(0), x.Mean(0), x.Softmax(0),
		expr.FromIndex[float64](x.ArgMax(0)), expr.FromIndex[float64](x.ArgMin(0)),
	} {
		prog, err := stream.Compile(y)
		require.NoError(t, err)
		for rows := range 5 {
			want, err := exec.Eval(y, exec.In(x, data[:rows*cols]))
			if err != nil {
				_, got := prog.Run(t.Context(), batches(x, nil, 1), nil)
				assert.EqualError(t, got, err.Error())
				continue
			}
			for size := 1; size <= 3; size++ {
				got := streamed(t, prog, y, batches(x, data[:rows*cols], size))
				assert.True(t, approx.EqualSlice(t, want.Data, got, approx.Rel(1e-15)), "output %d, %d rows, by %d", i, rows, size)
			}
		}
	}
}

func TestManySmallBatchesKeepTheirAccuracy(t *testing.T) {
	x := expr.Matrix[float32]("x", expr.Any, cols)
	data := slices.Repeat([]float32{0.1, 10000, 0, 0, 0.1, 10001, 0, 0, 0.1, 10002, 0, 0}, 10_000)
	y := expr.Concat(0, x.Sum(0).Slice(0, 0, 1), x.Var(0).Slice(0, 1, 2))
	prog, err := stream.Compile(y)
	require.NoError(t, err)
	approx.EqualSlice(t, []float32{3000, 2.0 / 3}, streamed(t, prog, y, batches(x, data, 2)), approx.ULP(2))
}

func TestMasksIndexesAndFixedInputs(t *testing.T) {
	x, limit := expr.Matrix[float64]("x", expr.Any, cols), expr.Scalar[float64]("limit")
	high, best, anyHigh, peak := x.Max(1).Greater(limit), x.ArgMax(1), x.Max().Greater(limit), x.Max(1).ArgMax(0)
	prog, err := stream.Compile(high, best, anyHigh, peak, peak)
	require.NoError(t, err)
	var lines []string
	aggregates, err := prog.Run(t.Context(), batches(x, []float64{1, 2, 3, 4, 0, 9, 0, 0, 2, 1, 1, 1}, 2), func(r *stream.Results) error {
		_, err := r.Index(peak)
		assert.ErrorContains(t, err, "not among these results")
		mask, maskErr := r.Mask(high)
		index, indexErr := r.Index(best)
		lines = append(lines, fmt.Sprint(mask, index))
		return errors.Join(maskErr, indexErr)
	}, exec.In(limit, []float64{3}))
	require.NoError(t, err)
	mask, maskErr := aggregates.Mask(anyHigh)
	index, indexErr := aggregates.Index(peak)
	require.NoError(t, errors.Join(maskErr, indexErr))
	assert.Equal(t, []string{"[true true] [3 1]", "[false] [0]", "[true] [1]"}, append(lines, fmt.Sprint(mask, index)))
}

func TestRefusalsNameTheOperation(t *testing.T) {
	x, v := expr.Matrix[float64]("x", expr.Any, cols), expr.Vector[float64]("v", expr.Any)
	q, _ := x.QR()
	re, _ := v.RFFT()
	for operation, y := range map[string]expr.Expr[float64]{
		"CumSum(0)": x.CumSum(0), "Flip(0)": x.Flip(0), "Slice(0, 1, End)": x.Slice(0, 1, expr.End), "Step(0, 2)": x.Step(0, 2),
		"Row(0)": x.Row(0), "Reshape(-1)": x.Reshape(-1), "Reshape(4, -1)": x.Reshape(cols, -1).Sum(), "T of": x.T(), "Concat(0)": expr.Concat(0, x, x),
		"MatMul": x.MatMul(x.T()).Sum(), "Outer": v.Outer(v), "QR": q, "LstSq": x.LstSq(v), "RFFT": re, "Spectrum": v.Spectrum(), "Trace": x.Trace(),
		"Convolve": v.Convolve(expr.Of([]float64{1, 1}), expr.ModeSame), "Add": v.Add(expr.Of([]float64{1, 2})), "Squeeze": v.Squeeze(0),
		"Solve":     expr.Eye[float64](cols).Solve(x.T()).Sum(),
		`Input "t"`: expr.Matrix[float64]("t", 3, expr.Any).Sum(),
	} {
		_, err := stream.Compile(y)
		assert.ErrorIs(t, err, stream.ErrNotStreamable, operation)
		assert.ErrorContains(t, err, ": "+operation)
		assert.ErrorContains(t, err, "stream_test.go:")
	}

	prog, err := stream.Compile(x.Sub(x.Mean(0)))
	require.NoError(t, err)
	once := stream.Source{Batches: func(func([]exec.Binding, error) bool) { t.Error("the source was read") }}
	_, err = prog.Run(t.Context(), once, func(*stream.Results) error { return nil })
	assert.ErrorIs(t, err, stream.ErrNotStreamable)
	assert.ErrorContains(t, err, "Mean(0)")
}

func TestFailuresEndTheRun(t *testing.T) {
	a, b := expr.Vector[float64]("a", expr.Any), expr.Vector[float64]("b", expr.Any)
	prog, err := stream.Compile(a.Sub(b.Mean()))
	require.NoError(t, err)
	ignore, good := func(*stream.Results) error { return nil }, []exec.Binding{exec.In(a, []float64{1}), exec.In(b, []float64{2})}
	isReading := false
	from := func(next func(i int) ([]exec.Binding, error)) stream.Source {
		calls := 0
		return stream.Source{Repeatable: true, Batches: func(yield func([]exec.Binding, error) bool) {
			isReading = true
			defer func() { isReading = false }()
			for {
				calls++
				if bindings, err := next(calls); bindings == nil && err == nil || !yield(bindings, err) {
					return
				}
			}
		}}
	}
	// passes gives so many batches in each pass.
	passes := func(first, second int) stream.Source {
		return from(func(i int) ([]exec.Binding, error) {
			if i == first+1 || i == first+second+2 {
				return nil, nil
			}
			return good, nil
		})
	}
	always := func(bindings ...exec.Binding) stream.Source {
		return from(func(int) ([]exec.Binding, error) { return bindings, nil })
	}
	fails := func(message string, source stream.Source, sink func(*stream.Results) error, fixed ...exec.Binding) {
		t.Helper()
		_, err := prog.Run(t.Context(), source, sink, fixed...)
		assert.ErrorContains(t, err, message)
		assert.False(t, isReading)
	}
	fails("bad disk", from(func(int) ([]exec.Binding, error) { return nil, errors.New("bad disk") }), ignore)
	fails("full disk", passes(50, 50), func(*stream.Results) error { return errors.New("full disk") })
	fails(`"b" float64[?] has no binding`, always(good[0]), ignore)
	fails(`has 1 rows, but input "b" float64[?] has 2`, always(good[0], exec.In(b, []float64{1, 2})), ignore)
	fails("3 rows in the first pass, and 0 in pass 2", passes(3, 0), ignore)
	fails("3 rows in the first pass, and more in pass 2", passes(3, 4), ignore)
	fails("the sink is nil", passes(1, 1), nil)
	fails("no Batches", stream.Source{}, ignore)
	fails("no such input", passes(1, 1), ignore, good[0])

	assert.PanicsWithValue(t, "oops", func() {
		_, _ = prog.Run(t.Context(), from(func(int) ([]exec.Binding, error) { panic("oops") }), ignore)
	})
	for _, after := range [][]exec.Binding{good, nil} { // whether or not the source heeds it
		ctx, cancel := context.WithCancel(t.Context())
		_, err = prog.Run(ctx, from(func(i int) ([]exec.Binding, error) {
			if i < 5 {
				return good, nil
			}
			cancel()
			return after, nil
		}), ignore)
		assert.ErrorIs(t, err, context.Canceled)
		cancel()
	}
	_, err = new(stream.Program).Run(t.Context(), passes(1, 1), ignore)
	assert.ErrorContains(t, err, "make one with Compile")
	_, err = stream.Compile(expr.Expr[float32]{})
	assert.ErrorContains(t, err, "zero value")
}

// The sink waits for the source to start on the third batch, which it does only if it is read ahead.
func TestSourceIsReadWhileTheSinkWorks(t *testing.T) {
	x, ahead := expr.Vector[float64]("x", expr.Any), make(chan struct{})
	prog, err := stream.Compile(x)
	require.NoError(t, err)
	aggregates, err := prog.Run(t.Context(), stream.Source{Batches: func(yield func([]exec.Binding, error) bool) {
		batch := []exec.Binding{exec.In(x, []float64{1})}
		for i := 1; i <= 3 && yield(batch, nil); i++ {
			if i == 2 {
				close(ahead)
			}
		}
	}}, func(*stream.Results) error { <-ahead; return nil })
	require.NoError(t, err)
	assert.Equal(t, 3, aggregates.Rows)
}

// These go through their definitions, in which each slow path is an aggregate of its own.
func TestRowsThatNeedExtremeAggregates(t *testing.T) {
	x := expr.Matrix[float32]("x", expr.Any, cols)
	data := []float32{3e38, 1e-30, 1e-25, 1e20, 1e38, 3e-30, 1e-25, 1e20}
	for y, want := range map[expr.Expr[float32]][]float32{
		x.Slice(1, 0, 2).LayerNorm(0, 0):          {1, -1, -1, 1},
		expr.Grad(x.Slice(1, 2, 4).Prod(0), x)[0]: {0, 0, 1e-25, 1e20, 0, 0, 1e-25, 1e20},
		expr.Grad(x.Slice(1, 2, 4).Norm(0), x)[0]: {0, 0, math.Sqrt2 / 2, math.Sqrt2 / 2, 0, 0, math.Sqrt2 / 2, math.Sqrt2 / 2},
	} {
		prog, err := stream.Compile(y)
		require.NoError(t, err)
		approx.EqualSlice(t, want, streamed(t, prog, y, batches(x, data, 1)), approx.ULP(4))
	}
}
