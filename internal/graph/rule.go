package graph

import (
	"errors"
	"fmt"
	"slices"
)

// This file has the shape rules of all operations but the views.

var (
	errEmpty  = errors.New("an empty axis has no element to choose")
	errNoAxis = errors.New("a scalar has no axis")
)

// givenRule is for operations whose builder knows the shape.
func givenRule(*Node) error { return nil }

// firstRule gives the type and the shape of the first argument.
func firstRule(n *Node) error {
	n.Type, n.Shape = n.Args[0].Type, n.Args[0].Shape
	return nil
}

func inputRule(n *Node) error {
	for _, size := range n.Ints {
		switch {
		case size == Any:
			n.Shape = append(n.Shape, Size{Sym: &Symbol{}})
		case size < 0:
			return fmt.Errorf("size %d is negative: a size known only at Run is expr.Any", size)
		default:
			n.Shape = append(n.Shape, Fixed(size))
		}
	}
	return nil
}

// fixedRule is for constructors, whose Ints are the shape.
func fixedRule(n *Node) error {
	for _, size := range n.Ints {
		if size < 0 {
			return fmt.Errorf("size %s is not a fixed size of 0 or more", formatInt(size))
		}
		n.Shape = append(n.Shape, Fixed(size))
	}
	return nil
}

// dataRule expects the length of the data in Size.
func dataRule(n *Node) error {
	if len(n.Ints) == 0 {
		n.Shape = Shape{n.Size}
		return nil
	}
	if err := fixedRule(n); err != nil {
		return err
	}
	if err := n.Shape.validate(); err != nil {
		return err
	}
	return n.require(SameSize, n.Size, n.Shape.Elements())
}

func broadcastRule(n *Node) (err error) {
	n.Shape = n.Args[0].Shape
	for _, arg := range n.Args[1:] {
		if n.Shape, err = n.broadcast(n.Shape, arg.Shape); err != nil {
			return err
		}
	}
	return nil
}

// broadcast lines two shapes up at their ends, and stretches the fixed sizes of 1.
func (n *Node) broadcast(a, b Shape) (_ Shape, err error) {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 || a.Equal(b) {
		return a, nil
	}
	shape := slices.Clone(a)
	for i, tail := 0, shape[len(a)-len(b):]; i < len(b) && err == nil; i++ {
		switch {
		case tail[i].Is(1):
			tail[i] = b[i]
		case !b[i].Is(1):
			tail[i], err = n.tie(tail[i], b[i])
		}
	}
	return shape, err
}

// alongRule reads the axes from Ints, where none means all, and keeps the shape.
func alongRule(n *Node) error {
	n.Shape = n.Args[0].Shape
	if len(n.Ints) == 0 {
		n.Axes = 1<<len(n.Shape) - 1
	}
	for _, given := range n.Ints {
		a, err := axis(given, len(n.Shape))
		if err != nil {
			return err
		}
		if n.Axes.Has(a) {
			return fmt.Errorf("axis %d is repeated", a)
		}
		n.Axes |= 1 << a
	}
	return nil
}

func reduceRule(n *Node) error {
	err := alongRule(n)
	n.Shape = n.Shape.Only(^n.Axes)
	return err
}

// chooseRule is for reductions that pick an element, and so need one.
func chooseRule(n *Node) error {
	err := reduceRule(n)
	for _, size := range n.Args[0].Shape.Only(n.Axes) {
		if err == nil {
			err = n.require(NonEmpty, size, Size{})
		}
	}
	return err
}

// Reduce returns a reduction that also accepts empty axes, where it gives its
// identity. Composites use it, since an empty softmax is no mistake.
func Reduce(op Op, axes AxisSet, x *Node) *Node {
	return &Node{Op: op, Type: x.Type, Shape: x.Shape.Only(^axes), Args: []*Node{x}, Attr: Attr{Axes: axes}}
}

// matMulRule is NumPy's: a vector is a row on the left and a column on the
// right, and the axes before the last two broadcast.
func matMulRule(n *Node) error {
	a, b := n.Args[0].Shape, n.Args[1].Shape
	if len(a) == 0 || len(b) == 0 {
		return errors.New("a scalar is not a matrix or a vector: use Mul")
	}
	aBatch, bBatch := max(len(a)-2, 0), max(len(b)-2, 0)
	if _, err := n.tie(a[len(a)-1], b[bBatch]); err != nil {
		return fmt.Errorf("inner %w", err)
	}
	batch, err := n.broadcast(a[:aBatch], b[:bBatch])
	n.Shape = slices.Concat(batch, a[aBatch:len(a)-1], b[bBatch+1:])
	return err
}

// pairRule is for reductions of two arrays along their last axes, which must
// match. The other axes broadcast.
func pairRule(n *Node) error {
	a, b := n.Args[0].Shape, n.Args[1].Shape
	if len(a) == 0 || len(b) == 0 {
		return errNoAxis
	}
	if _, err := n.tie(a[len(a)-1], b[len(b)-1]); err != nil {
		return fmt.Errorf("last %w", err)
	}
	shape, err := n.broadcast(a[:len(a)-1], b[:len(b)-1])
	n.Shape, n.Axes = shape, 1<<len(shape)
	return err
}

func matrixRule(n *Node) error {
	if n.Shape = n.Args[0].Shape; len(n.Shape) < 2 {
		return errors.New("it needs a matrix")
	}
	return nil
}

func squareRule(n *Node) error {
	n.Shape = slices.Repeat(n.Args[0].Shape, 2)
	return nil
}

func broadcastLikeRule(n *Node) error {
	n.Shape = n.Args[1].Shape
	return n.stretch(n.Args[0].Shape)
}

// stretch requires a shape to broadcast to that of n.
func (n *Node) stretch(from Shape) error {
	if len(from) > len(n.Shape) {
		return fmt.Errorf("rank %d does not broadcast to rank %d", len(from), len(n.Shape))
	}
	for i, size := range from {
		if size.Is(1) {
			continue
		}
		if _, err := n.tie(size, n.Shape[len(n.Shape)-len(from)+i]); err != nil {
			return err
		}
	}
	return nil
}

func concatRule(n *Node) error {
	if len(n.Args) == 0 {
		return errors.New("there is nothing to join")
	}
	if err := alongRule(n); err != nil {
		return err
	}
	n.Shape = slices.Clone(n.Shape)
	for _, arg := range n.Args[1:] {
		if len(arg.Shape) != len(n.Shape) {
			return fmt.Errorf("ranks %d and %d do not match", len(n.Shape), len(arg.Shape))
		}
		for a, size := range arg.Shape {
			var err error
			if n.Axes.Has(a) {
				n.Shape[a] = Total.Of(n.Shape[a], size)
			} else if n.Shape[a], err = n.tie(n.Shape[a], size); err != nil {
				return err
			}
		}
	}
	return nil
}
