package graph

import "slices"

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
		case !x.Shape[len(indexes)].Is(1) || size.Is(1):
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

// At returns the view of x at one position along an axis, without that axis.
func At(x *Node, axis, position int) *Node {
	n := NewView(x, nil, nil)
	n.identity()
	n.drop(axis, Fixed(position))
	return n
}

// drop makes a view take one position along an axis, and removes the axis.
func (n *Node) drop(axis int, position Size) {
	n.Shape, n.Map[axis] = slices.Delete(n.Shape, axis, axis+1), Index{Start: position}
	for a := axis + 1; a < len(n.Map); a++ {
		n.Map[a].Axis--
	}
}

// Window returns the view of x that has a length of one axis, from a start on.
func Window(x *Node, axis int, start, length Size) *Node {
	n := NewView(x, nil, nil)
	n.identity()
	n.Shape[axis], n.Map[axis].Start = length, start
	return n
}

// Transposed returns x with its last two axes exchanged.
func Transposed(x *Node) *Node {
	n, last := NewView(x, nil, nil), len(x.Shape)-1
	n.identity()
	slices.Reverse(n.Shape[last-1:])
	slices.Reverse(n.Map[last-1:])
	return n
}

// Reshaped returns x in a shape that is known to have as many elements.
func Reshaped(x *Node, shape Shape) *Node {
	if x.Shape.Equal(shape) {
		return x
	}
	return &Node{Op: Reshape, Type: x.Type, Shape: shape, Args: []*Node{x}}
}
