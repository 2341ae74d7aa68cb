// Package foreign is what the adapters share: another library's array, as nodes and
// as bindings. An adapter's exported function calls these directly, so that a node
// gets the line of that function's caller.
package foreign

import (
	"context"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// Array is elements in any layout, or the reason why there are none.
type Array[T dtype.Float] struct {
	Data           []T
	Shape, Strides []int
	Err            error
}

// node returns n, or the array's error, at the user's line.
func (a Array[T]) node(what string, n graph.Node) (x expr.Expr[T]) {
	result := &graph.Node{Err: &graph.Error{What: what, Cause: a.Err}}
	if n.Type, n.Ints = dtype.Of[T](), slices.Clone(a.Shape); a.Err == nil {
		result = graph.New(n)
	}
	graph.Set(&x, result.Locate(3))
	return x
}

// Input returns an input of the array's shape.
func (a Array[T]) Input(name string) expr.Expr[T] {
	return a.node("Input", graph.Node{Op: graph.Input, Attr: graph.Attr{Name: name}})
}

// Constant returns the array as a constant. It is copied unless it is row-major.
func (a Array[T]) Constant() expr.Expr[T] {
	size := 1
	for axis, length := range slices.Backward(a.Shape) {
		if a.Err == nil && length != 1 && a.Strides[axis] != size {
			a.Data, a.Err = a.rowMajor()
			size = len(a.Data)
			break
		}
		size *= length
	}
	if a.Err == nil && len(a.Shape) == 0 {
		return a.node("Of", graph.Node{Op: graph.Const, Attr: graph.Attr{Value: float64(a.Data[0])}})
	}
	return a.node("Of", graph.Node{Op: graph.Data, Attr: graph.Attr{Data: mem.Of(a.Data), Size: graph.Fixed(min(size, len(a.Data)))}})
}

func (a Array[T]) rowMajor() ([]T, error) {
	x := expr.Input[T]("constant", a.Shape...)
	prog, err := exec.Compile(x)
	if err != nil {
		return nil, err
	}
	var copied exec.Array[T]
	err = prog.Run(context.Background(), a.In(x), exec.Into(x, &copied))
	return copied.Data, err
}

// In binds an input to the array. Run returns the array's error, if it has one.
func (a Array[T]) In(x expr.Expr[T]) exec.Binding {
	if a.Err != nil {
		return exec.In(a.node("In", graph.Node{}), nil)
	}
	return exec.InStrided(x, a.Data, 0, a.Shape, a.Strides)
}

// Out is In for an output.
func (a Array[T]) Out(y expr.Expr[T]) exec.Binding {
	if a.Err != nil {
		return exec.Out(a.node("Out", graph.Node{}), nil)
	}
	return exec.OutStrided(y, a.Data, 0, a.Shape, a.Strides)
}
