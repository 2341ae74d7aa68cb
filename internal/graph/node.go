package graph

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
)

// Node is one operation and its result. A node that a user holds never changes.
type Node struct {
	Op    Op
	Type  dtype.DType
	Shape Shape
	Args  []*Node
	Attr

	// Checks are the conditions on sizes that only a Run can test.
	Checks []Check
	// Err is the first mistake in this node or in any that it is built from.
	Err *Error
	// Site is where the user built the node.
	Site Site
	// ID numbers the planner's private copies from 1. It is 0 in all others.
	ID int
	// Origin is set in the nodes that the planner has written another out as.
	Origin *Origin
	// GradCall is set in a result of expr.Grad, and Part says which result.
	GradCall *Node
}

// Origin is an operation that was written out as many, so that it can still be
// described as one.
type Origin struct {
	Op    Op
	Name  string
	Axes  AxisSet
	Shape Shape // that it ran over
}

var errZero = errors.New("the zero value is not an expression: build one with expr.Input, expr.Of or expr.Const")

// New completes n, which has its operation, arguments and parameters, by the
// operation's shape rule. A mistake is recorded in the node's Err.
func New(n Node) *Node {
	for _, arg := range n.Args {
		switch {
		case arg == nil:
			return &Node{Op: n.Op, Err: &Error{What: n.Op.String(), Cause: errZero}}
		case arg.Err != nil:
			return &Node{Op: n.Op, Err: arg.Err}
		}
	}
	if n.Type == 0 {
		n.Type = n.Args[len(n.Args)-1].Type
	}
	err := ops[n.Op].rule(&n)
	if err == nil {
		err = n.Shape.validate()
	}
	if err != nil {
		return &Node{Op: n.Op, Err: &Error{What: n.Describe(), Cause: err}}
	}
	return &n
}

// Apply returns the node of an operation that has no parameters but integers.
func Apply(op Op, ints []int, args ...*Node) *Node {
	return New(Node{Op: op, Type: op.Gives(), Args: args, Attr: Attr{Ints: append([]int(nil), ints...)}})
}

// Each returns the node of an element-wise operation.
func Each(op Op, args ...*Node) *Node { return Apply(op, nil, args...) }

// Literal returns a scalar constant: v, rounded to the type.
func Literal(t dtype.DType, v float64) *Node {
	if elem.IsFloat(t) {
		v = elem.Of(t).Storage.Round(v)
	}
	return New(Node{Op: Const, Type: t, Attr: Attr{Value: v}})
}

// Constant returns v in the type and the shape of another node.
func Constant(like *Node, v float64) *Node {
	n := Literal(like.Type, v)
	n.Shape = like.Shape
	return n
}

// CountOf returns a size as a scalar.
func CountOf(t dtype.DType, size Size) *Node {
	return &Node{Op: Count, Type: t, Attr: Attr{Size: size}}
}

// Convert returns x in another type.
func Convert(t dtype.DType, x *Node) *Node { return New(Node{Op: Cast, Type: t, Args: []*Node{x}}) }

// Failure returns the mistake in n, which may be nil for a zero value.
func (n *Node) Failure() error {
	switch {
	case n == nil:
		return errZero
	case n.Err != nil:
		return n.Err
	}
	return nil
}

// Unnamed returns the node that n is only a name for, or else n.
func (n *Node) Unnamed() *Node {
	for n != nil && n.Op == Named && n.Err == nil {
		n = n.Args[0]
	}
	return n
}

// String gives the name, type and shape of the result: "x" float32[?, 3].
func (n *Node) String() string {
	if n.Name == "" {
		return n.Type.String() + n.Shape.String()
	}
	return fmt.Sprintf("%q %v%v", n.Name, n.Type, n.Shape)
}

// Describe gives the operation with its parameters and operands, for errors.
func (n *Node) Describe() string {
	if n.Op == Input {
		return fmt.Sprintf("Input %q", n.Name)
	}
	const most = 6
	var operands []string
	for _, arg := range n.Args[:min(len(n.Args), most)] {
		operands = append(operands, arg.String())
	}
	if len(n.Args) > most {
		operands = append(operands, fmt.Sprint(len(n.Args)-most, " more"))
	}
	if len(operands) == 0 {
		return n.Call()
	}
	return n.Call() + " of " + strings.Join(operands, " and ")
}

// Call gives the operation as the user wrote it: Sum(0, -1).
func (n *Node) Call() string {
	if len(n.Ints) == 0 {
		return n.Op.String()
	}
	return n.Op.String() + "(" + join(n.Ints, formatInt) + ")"
}

// FormatFloat writes a constant with the digits that its type needs.
func FormatFloat(v float64, t dtype.DType) string { return strconv.FormatFloat(v, 'g', -1, 8*t.Size()) }

// Epsilon returns the gap between 1 and the next float of a type.
func Epsilon(t dtype.DType) float64 { return elem.Of(t).Compute.Epsilon() }
