package approx_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/dtype/approx"
)

// recorder notes a failure, and its place as package testing would find it: the
// nearest caller that has not called Helper.
type recorder struct {
	helpers  []string
	messages []string
	line     int
}

func caller(skip int) (function string, line int) {
	var pcs [16]uintptr
	frames := runtime.CallersFrames(pcs[:runtime.Callers(skip+2, pcs[:])])
	frame, _ := frames.Next()
	return frame.Function, frame.Line
}

func (r *recorder) Helper() {
	function, _ := caller(1)
	r.helpers = append(r.helpers, function)
}

func (r *recorder) Errorf(format string, args ...any) {
	r.messages = append(r.messages, fmt.Sprintf(format, args...))
	for skip := 1; ; skip++ {
		if function, line := caller(skip); !slices.Contains(r.helpers, function) {
			r.line = line
			return
		}
	}
}

type shaped struct {
	Data  []float32
	Shape []int
}

func TestMessages(t *testing.T) {
	nan, inf, negativeZero := math.NaN(), math.Inf(1), math.Copysign(0, -1)
	large, wrong := make([]float32, 1<<20), make([]float32, 1<<20)
	large[9], wrong[9], wrong[10] = 42, 4, 7

	type T = approx.TestingT
	for _, c := range []struct {
		assertion func(T) bool
		want      string // "" if it passes
	}{
		{func(t T) bool { return approx.Equal(t, 1.5, 1.5) }, ""},
		{func(t T) bool { return approx.Equal(t, nan, nan) }, ""},
		{func(t T) bool { return approx.Equal(t, inf, inf, approx.Rel(1)) }, ""},
		{func(t T) bool { return approx.Equal(t, 0, negativeZero) }, "got -0, want 0"},
		{func(t T) bool { return approx.Equal(t, 0, negativeZero, approx.ULP(0)) }, ""},
		{func(t T) bool { return approx.Equal(t, 1, nan, approx.Abs(inf)) }, "got NaN, want 1 ± +Inf"},
		{func(t T) bool { return approx.Equal(t, nan, 1, approx.Abs(1)) }, "got 1, want NaN"},
		{func(t T) bool { return approx.Equal(t, inf, 1e308, approx.Rel(1)) }, "got 1e+308, want +Inf"},
		{func(t T) bool { return approx.Equal(t, -inf, inf) }, "got +Inf, want -Inf"},
		{func(t T) bool { return approx.Equal(t, 100, 101.0, approx.Rel(0.01)) }, ""},
		{func(t T) bool { return approx.Equal(t, 100, 102.0, approx.Abs(1), approx.Rel(0.01)) }, "got 102, want 100 ± 1 or 0.01 relative"},
		{func(t T) bool { return approx.Equal(t, 0, 1e-9, approx.Rel(0.01), approx.Abs(1e-8)) }, ""},
		{func(t T) bool { return approx.Equal[float32](t, 1, 1+0x1p-22, approx.ULP(2)) }, ""},
		{func(t T) bool { return approx.Equal[float32](t, 1, 1+0x1p-22, approx.ULP(1)) }, "got 1.0000002, want 1 ± 1 ULP"},
		{func(t T) bool { return approx.Equal(t, 1, 1+0x1p-50, approx.ULP(3.5)) }, "got 1.0000000000000009, want 1 ± 3.5 ULP"},
		{func(t T) bool { return approx.Equal(t, 0, 1e-323, approx.ULP(2)) }, ""},
		{func(t T) bool { return approx.Equal(t, 0, 2e-323, approx.ULP(2)) }, "got 2e-323, want 0 ± 2 ULP"},
		{func(t T) bool { return approx.EqualSlice(t, large, wrong) }, "at index [9]: got 4, want 42"},
		{func(t T) bool { return approx.EqualSlice(t, large, wrong[:3]) }, "got length 3, want 1048576"},
		{func(t T) bool { return approx.EqualSlice(t, []float64{}, nil) }, ""},
		{func(t T) bool { return approx.EqualNested(t, [][]float64{{1}, {2, 3}}, [][]float64{{1}, {2}}) }, "at index [1]: got length 1, want 2"},
		{func(t T) bool { return approx.EqualNested3(t, [][][]float32{{{1}, {2}}}, [][][]float32{{{1}, {3}}}) }, "at index [0, 1, 0]: got 3, want 2"},
		{func(t T) bool {
			return approx.EqualArray(t, shaped{large, []int{1 << 19, 2}}, shaped{wrong, []int{1 << 19, 2}}, approx.Abs(1e-5))
		}, "at index [4, 1]: got 4, want 42 ± 1e-05"},
		{func(t T) bool {
			return approx.EqualArray(t, shaped{large[:6], []int{2, 3}}, shaped{large[:6], []int{3, 2}})
		}, "got shape [3, 2], want [2, 3]"},
	} {
		var r recorder
		assert.Equal(t, c.want == "", c.assertion(&r), c.want)
		if c.want == "" {
			assert.Empty(t, r.messages)
		} else {
			assert.Equal(t, []string{c.want}, r.messages)
		}
	}
}

func TestFailureIsAtTheCallersLine(t *testing.T) {
	var r recorder
	_, line := caller(0)
	approx.EqualSlice(&r, []float64{1}, []float64{2})
	assert.Equal(t, line+1, r.line)
	approx.EqualArray(&r, shaped{}, shaped{Shape: []int{1}})
	assert.Equal(t, line+3, r.line)
}
