package graph

import (
	"errors"
	"fmt"
	"slices"
)

// This file has the shape rules of the views.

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

func transposeRule(n *Node) error {
	from := n.Args[0].Shape
	if len(n.Ints) == 0 {
		return reverseRule(n)
	}
	if len(n.Ints) != len(from) {
		return fmt.Errorf("%d axes are given for rank %d", len(n.Ints), len(from))
	}
	if err := alongRule(n); err != nil {
		return err
	}
	n.identity()
	for to, given := range n.Ints {
		a := (given + len(from)) % len(from)
		n.Shape[to], n.Map[a] = from[a], Follow(to)
	}
	return nil
}

func squeezeRule(n *Node) error {
	n.identity()
	a, err := axis(n.Ints[0], len(n.Shape))
	if err != nil {
		return err
	}
	err = n.require(Same, n.Shape[a], Fixed(1))
	n.drop(a, Size{})
	return err
}

// stepRule also serves Flip, whose step is -1.
func stepRule(n *Node) error {
	n.identity()
	a, err := axis(n.Ints[0], len(n.Shape))
	if err != nil {
		return err
	}
	step := -1
	if n.Op == Step {
		step = n.Ints[1]
	}
	if step == 0 || step == Any {
		return errors.New("a step cannot be 0 or expr.Any")
	}
	size, stride := n.Shape[a], min(max(step, -step), MaxElements)
	if n.Map[a].Step = stride; step < 0 {
		n.Map[a].Start, n.Map[a].Step = Excess.Of(size, Fixed(1)), -stride
	}
	if stride > 1 { // the first element, if there is one, and a share of the rest
		n.Shape[a] = Total.Of(Least.Of(size, Fixed(1)), Quotient.Of(Excess.Of(size, Fixed(1)), Fixed(stride)))
	}
	return nil
}

// broadcastToRule reads an Any as the size that the argument has there.
func broadcastToRule(n *Node) error {
	from := n.Args[0].Shape
	added := len(n.Ints) - len(from)
	for a, size := range n.Ints {
		switch {
		case size >= 0:
			n.Shape = append(n.Shape, Fixed(size))
		case size == Any && a >= added && from[a-added].Sym != nil:
			n.Shape = append(n.Shape, from[a-added])
		default:
			return fmt.Errorf("size %s is not known: to take it from another array, use BroadcastLike", formatInt(size))
		}
	}
	if err := n.stretch(from); err != nil {
		return err
	}
	n.Map = make([]Index, len(from))
	for a, size := range from {
		if !size.Is(1) {
			n.Map[a] = Follow(a + added)
		}
	}
	return nil
}

// lineRule is for Row and Col.
func lineRule(n *Node) error {
	if err := matrixRule(n); err != nil {
		return err
	}
	n.identity()
	a, i := len(n.Shape)-1, n.Ints[0]
	if n.Op == Row {
		a--
	}
	size := n.Shape[a]
	if i < 0 {
		n.drop(a, Excess.Of(size, Fixed(-max(i, -MaxElements))))
		return n.require(Inside, size, Fixed(-(i + 1)))
	}
	n.drop(a, Fixed(i))
	return n.require(Inside, size, Fixed(i))
}

func diagRule(n *Node) error {
	if len(n.Args[0].Shape) == 0 {
		return errNoAxis
	}
	n.identity()
	last := len(n.Shape) - 1
	n.Shape[last-1], n.Map[last] = Least.Of(n.Shape[last-1], n.Shape[last]), Follow(last-1)
	n.Shape = n.Shape[:last]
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
