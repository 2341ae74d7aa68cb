// Package approx has test assertions for floating-point results, in the manner of
// testify: each takes the test, the wanted value and the one that was got, reports
// a failure at the caller's line, and returns whether it passed.
//
//	approx.Equal(t, want, got) // exactly
//	approx.EqualSlice(t, want, got, approx.ULP(2))
//	approx.EqualArray(t, want, got, approx.Abs(1e-5), approx.Rel(1e-3))
//
// A failure names the first bad element and takes one line, however large the array:
//
//	at index [4, 1]: got 4, want 42 ± 1e-05
//
// With several tolerances, meeting one is enough. With none, values must be
// identical, so -0 is not 0. Whatever the tolerance, NaN matches only NaN, and an
// infinity only itself.
package approx

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/swell-go/swell/dtype"
)

// TestingT is the part of *testing.T that the assertions use.
type TestingT interface {
	Helper()
	Errorf(format string, args ...any)
}

// Equal asserts that got is within a tolerance of want.
func Equal[T dtype.Float](t TestingT, want, got T, tolerances ...Tolerance) bool {
	t.Helper()
	return scalars[T](tolerances)(want, got).report(t)
}

// EqualSlice is [Equal] for each element of two slices of the same length.
func EqualSlice[T dtype.Float](t TestingT, want, got []T, tolerances ...Tolerance) bool {
	t.Helper()
	return slicesOf(scalars[T](tolerances))(want, got).report(t)
}

// EqualNested is [EqualSlice] for each of several slices, whose lengths may differ.
func EqualNested[T dtype.Float](t TestingT, want, got [][]T, tolerances ...Tolerance) bool {
	t.Helper()
	return slicesOf(slicesOf(scalars[T](tolerances)))(want, got).report(t)
}

// EqualNested3 is [EqualNested] one level deeper.
func EqualNested3[T dtype.Float](t TestingT, want, got [][][]T, tolerances ...Tolerance) bool {
	t.Helper()
	return slicesOf(slicesOf(slicesOf(scalars[T](tolerances))))(want, got).report(t)
}

// EqualArray is [Equal] for shaped, row-major arrays such as exec.Array.
func EqualArray[T dtype.Float, A ~struct {
	Data  []T
	Shape []int
}](t TestingT, want, got A, tolerances ...Tolerance) bool {
	t.Helper()
	w, g := array[T](want), array[T](got)
	if !slices.Equal(w.Shape, g.Shape) {
		return (&mismatch{problem: fmt.Sprintf("got shape %s, want %s", list(g.Shape), list(w.Shape))}).report(t)
	}
	m := slicesOf(scalars[T](tolerances))(w.Data, g.Data)
	if m != nil && len(m.index) == 1 {
		m.index = unravel(m.index[0], w.Shape)
	}
	return m.report(t)
}

type array[T dtype.Float] struct {
	Data  []T
	Shape []int
}

// mismatch is the first difference between two values, or nil if there is none.
type mismatch struct {
	index   []int
	problem string
}

func (m *mismatch) report(t TestingT) bool {
	t.Helper()
	switch {
	case m == nil:
	case len(m.index) == 0:
		t.Errorf("%s", m.problem)
	default:
		t.Errorf("at index %s: %s", list(m.index), m.problem)
	}
	return m == nil
}

// comparison finds the mismatch between two values.
type comparison[V any] func(want, got V) *mismatch

func slicesOf[V any](compare comparison[V]) comparison[[]V] {
	return func(want, got []V) *mismatch {
		if len(want) != len(got) {
			return &mismatch{problem: fmt.Sprintf("got length %d, want %d", len(got), len(want))}
		}
		for i := range want {
			if m := compare(want[i], got[i]); m != nil {
				m.index = slices.Insert(m.index, 0, i)
				return m
			}
		}
		return nil
	}
}

// unravel turns a row-major position into an index.
func unravel(position int, shape []int) []int {
	index := make([]int, len(shape))
	for a, size := range slices.Backward(shape) {
		index[a], position = position%max(size, 1), position/max(size, 1)
	}
	return index
}

func list(ints []int) string {
	texts := make([]string, len(ints))
	for i, n := range ints {
		texts[i] = strconv.Itoa(n)
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
