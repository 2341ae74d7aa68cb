package split

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/sysmem"
	"github.com/swell-go/swell/internal/wrap"
)

// Array is the value of a node, in the one field that suits its type.
type Array struct {
	Float32 exec.Array[float32]
	Float64 exec.Array[float64]
	Mask    []bool
	Index   []int
}

// FromFloats returns numbers as an array of float32, or else shares them as one of float64.
func FromFloats(t dtype.DType, values []float64) (a Array) {
	switch t {
	case dtype.Float32:
		a.Float32.Data = convert[float32](values)
	case dtype.Float64:
		a.Float64.Data = values
	case dtype.Bool, dtype.Int:
		panic("split: FromFloats of type " + t.String())
	}
	return a
}

// Floats returns a copy of the elements as numbers, with 1 for true.
func (a *Array) Floats() []float64 {
	values := slices.Concat(convert[float64](a.Float32.Data), a.Float64.Data, convert[float64](a.Index), make([]float64, len(a.Mask)))
	for i, holds := range a.Mask {
		if holds {
			values[i] = 1
		}
	}
	return values
}

func convert[To dtype.Float, From dtype.Float | int](from []From) []To {
	to := make([]To, len(from))
	for i, v := range from {
		to[i] = To(v)
	}
	return to
}

// Rows returns the first size of an array that an [Intake] has filled.
func (a *Array) Rows() int {
	if a.Float32.Shape != nil {
		return a.Float32.Shape[0]
	}
	return a.Float64.Shape[0]
}

func (a *Array) in(n *graph.Node, rows int) exec.Binding {
	shape := make([]int, len(n.Shape))
	for axis, size := range n.Shape {
		shape[axis] = sizeFor(size, rows)
	}
	switch n.Type {
	case dtype.Float32:
		return exec.In(wrap.As[expr.Expr[float32]](n), a.Float32.Data, shape...)
	case dtype.Float64:
		return exec.In(wrap.As[expr.Expr[float64]](n), a.Float64.Data, shape...)
	case dtype.Bool, dtype.Int: // package expr has no such inputs
	}
	panic("split: no binding for an input of type " + n.Type.String())
}

func (a *Array) out(n *graph.Node, rows int) exec.Binding {
	switch n.Type {
	case dtype.Float32:
		return exec.Into(wrap.As[expr.Expr[float32]](n), &a.Float32)
	case dtype.Float64:
		return exec.Into(wrap.As[expr.Expr[float64]](n), &a.Float64)
	case dtype.Bool:
		return exec.OutMask(wrap.As[expr.Mask](n), resize(&a.Mask, n, rows))
	case dtype.Int:
		return exec.OutIndex(wrap.As[expr.Index](n), resize(&a.Index, n, rows))
	}
	panic("split: no binding for an output of type " + n.Type.String())
}

// resize makes room for the elements of a node. If there is none to be had, it makes none,
// and leaves it to the Run to refuse.
func resize[E bool | int](s *[]E, n *graph.Node, rows int) []E {
	length := sizeFor(n.Shape.Elements(), rows)
	bytes := float64(length) * float64(n.Type.Size())
	if length > cap(*s) && (bytes > float64(sysmem.Limit()) || sysmem.Check(bytes) != nil) {
		length = 0
	}
	*s = slices.Grow((*s)[:0], length)[:length]
	return *s
}
