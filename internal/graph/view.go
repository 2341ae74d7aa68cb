package graph

import (
	"errors"
	"fmt"
	"slices"
)

// Index says how a view indexes one axis of its argument: at Start + Step*i,
// where i is the index along the view's own axis Axis. An axis of the view that
// no Index names repeats the argument. Every view but Reshape is one Index for
// each axis of its argument.
type Index struct {
	Start Size
	Step  int // 0: the view takes only the element at Start
	Axis  int
}

// Follow returns the Index that takes all of an axis to the given one of the view.
func Follow(axis int) Index { return Index{Step: 1, Axis: axis} }

// NewView returns the view of x that has the given shape and indexes.
func NewView(x *Node, shape Shape, indexes []Index) *Node {
	return &Node{Op: Strided, Type: x.Type, Shape: shape, Args: []*Node{x}, Attr: Attr{Map: indexes}}
}

// Spread returns x repeated along the given axes of shape. The other axes of
// shape are those of x, or stretch a size of 1.
func Spread(x *Node, shape Shape, axes AxisSet) *Node {
	indexes := make([]Index, 0, len(x.Shape))
	for a, size := range shape {
		switch {
		case axes.Has(a):
		case x.Shape[len(indexes)] == size:
			indexes = append(indexes, Follow(a))
		default:
			indexes = append(indexes, Index{})
		}
	}
	return NewView(x, shape, indexes)
}

// Broadcast returns x in a shape that it broadcasts to.
func Broadcast(x *Node, shape Shape) *Node {
	if x.Shape.Equal(shape) {
		return x
	}
	return Spread(x, shape, 1<<(len(shape)-len(x.Shape))-1)
}

// identity makes n the view that shows its argument as it is, for a rule to alter.
func (n *Node) identity() {
	n.Shape = slices.Clone(n.Args[0].Shape)
	n.Map = make([]Index, len(n.Shape))
	for a := range n.Map {
		n.Map[a] = Follow(a)
	}
}

func reverseRule(n *Node) error {
	n.identity()
	slices.Reverse(n.Shape)
	slices.Reverse(n.Map)
	return nil
}

func unsqueezeRule(n *Node) error {
	n.identity()
	a, err := axis(n.Ints[0], len(n.Shape)+1)
	n.Shape = slices.Insert(n.Shape, a, Fixed(1))
	for i := a; i < len(n.Map); i++ {
		n.Map[i].Axis++
	}
	return err
}

func sliceRule(n *Node) error {
	n.identity()
	a, err := axis(n.Ints[0], len(n.Shape))
	if err != nil {
		return err
	}
	if slices.Contains(n.Ints, Any) {
		return errors.New("a bound cannot be expr.Any: the end of an axis is expr.End")
	}
	start, stop := bound(n.Ints[1], n.Shape[a]), bound(n.Ints[2], n.Shape[a])
	n.Shape[a], n.Map[a].Start = Excess.Of(stop, start), start
	return nil
}

// bound places a slice's bound as Python does: from the end if it is negative,
// and never outside the axis.
func bound(i int, size Size) Size {
	switch {
	case i == End:
		return size
	case i < 0:
		return Excess.Of(size, Fixed(-i))
	}
	return Least.Of(size, Fixed(i))
}

func reshapeRule(n *Node) error {
	open, known := -1, 1
	for a, size := range n.Ints {
		switch {
		case size >= 0:
			known = Times(known, size)
		case size != -1 && size != Any:
			return fmt.Errorf("size %d is negative", size)
		case open >= 0:
			return errors.New("only one size can be inferred")
		default:
			open, size = a, 0
		}
		n.Shape = append(n.Shape, Fixed(size))
	}
	from := n.Args[0].Shape
	switch {
	case known > MaxElements:
		return errTooLarge
	case open < 0:
		return n.require(SameSize, from.Elements(), Fixed(known))
	case known == 0:
		return errors.New("no size can be inferred beside a size of 0")
	}
	// Cancel the fixed sizes first, so that an Any which only passes through
	// stays the same size.
	fixed, symbolic := 1, Fixed(1)
	for _, size := range from {
		if size.Sym == nil {
			fixed *= size.N
		} else {
			symbolic = Product.Of(symbolic, size)
		}
	}
	if fixed%known == 0 {
		n.Shape[open] = Product.Of(symbolic, Fixed(fixed/known))
		return nil
	}
	total := from.Elements()
	n.Shape[open] = Quotient.Of(total, Fixed(known))
	return n.require(Multiple, total, Fixed(known))
}
