// Package expr builds typed graphs of array operations. Building computes
// nothing: package exec compiles a graph and runs it.
//
//	x := expr.Input[float32]("x", expr.Any, 784)
//	p := x.MatMul(expr.Of(weights, 784, 10)).Softmax(-1)
//
// Shapes broadcast, axes count (from the end when negative) and edge cases fall
// as in NumPy, unless an operation says otherwise. An array has at most 8 axes.
//
// No operation panics or returns an error. A bad shape or axis gives a node
// whose Err names the operation, the shapes and the caller's file and line.
// Every node built from it carries that error, and exec.Compile returns it.
package expr

//go:generate go run ./internal/gentests

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

const (
	// Any stands for a size that is known only at Run. Each Any is a size of
	// its own: an operation that needs two sizes equal ties them together, and
	// Run checks the tie. An Any never broadcasts, even if it turns out to be 1.
	Any = graph.Any

	// End is the end of the axis, as the stop of a Slice.
	End = graph.End
)

// Node is any node of a graph: an [Expr], a [Mask] or an [Index].
type Node interface {
	// Shape returns the size of each axis, with Any for those known only at
	// Run. It is empty for a scalar and nil after a mistake.
	Shape() []int
	// DType returns the element type.
	DType() dtype.DType
	// Err returns the first mistake in the node or in those it is built from.
	Err() error

	graph.Sealed
}

// Expr is an array of T that is yet to be computed. It is an immutable value,
// safe to copy and to share between goroutines.
type Expr[T dtype.Float] struct {
	_ [0]T // keeps one Expr type from converting to another
	handle
}

// Mask is an array of truth values, made by a comparison.
type Mask struct {
	_ [0]bool
	handle
}

// Index is an array of positions along an axis, exact at any length.
type Index struct {
	_ [0]int
	handle
}

// DType returns the element type, that of T.
func (Expr[T]) DType() dtype.DType { return dtype.Of[T]() }

// DType returns dtype.Bool.
func (Mask) DType() dtype.DType { return dtype.Bool }

// DType returns dtype.Int.
func (Index) DType() dtype.DType { return dtype.Int }

// String gives the name, type and shape, such as "x" float32[?, 3], or the mistake.
func (h handle) String() string {
	if err := h.Err(); err != nil {
		return err.Error()
	}
	return h.n().String()
}

// Shape returns the size of each axis, with [Any] for those known only at Run.
// It is empty for a scalar and nil after a mistake.
func (h handle) Shape() []int {
	if h.Err() != nil {
		return nil
	}
	return h.n().Shape.Ints()
}

// Err returns the first mistake in the node or in those it is built from.
func (h handle) Err() error { return h.n().Failure() }

// Nodes converts expressions for a call such as exec.Compile(expr.Nodes(ys...)...).
func Nodes[T dtype.Float](xs ...Expr[T]) []Node {
	nodes := make([]Node, len(xs))
	for i, x := range xs {
		nodes[i] = x
	}
	return nodes
}

type (
	handle struct{ ref }
	ref    = graph.Ref
)

func (h handle) n() *graph.Node { return graph.Of(h.ref) }

// The next three wrap a new node and note the user's line in it. An exported
// operation calls one of them directly, so that the user is two frames up.

func newExpr[T dtype.Float](n *graph.Node) Expr[T] {
	return Expr[T]{handle: handle{graph.RefTo(n.Locate(2))}}
}

func newMask(n *graph.Node) Mask { return Mask{handle: handle{graph.RefTo(n.Locate(2))}} }

func newIndex(n *graph.Node) Index { return Index{handle: handle{graph.RefTo(n.Locate(2))}} }

func literal[T dtype.Float](v T) *graph.Node { return graph.Literal(dtype.Of[T](), float64(v)) }

// parts returns a function that makes each result of an operation that has several.
func parts(op graph.Op, args ...*graph.Node) func(part int) *graph.Node {
	return func(part int) *graph.Node {
		return graph.New(graph.Node{Op: op, Args: args, Attr: graph.Attr{Part: part}})
	}
}
