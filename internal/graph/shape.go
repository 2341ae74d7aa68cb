package graph

import (
	"errors"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
)

// MaxRank is the most axes that an array may have.
const MaxRank = 8

// Shape is the size of each axis. Shapes are shared, and so never changed.
type Shape []Size

// ErrTooLarge says that an array would have more than MaxElements.
var ErrTooLarge = errors.New("too many elements")

func (s Shape) String() string { return "[" + join(s, Size.String) + "]" }

// Ints returns the sizes, with Any for those that are not fixed.
func (s Shape) Ints() []int {
	ints := make([]int, len(s))
	for i, size := range s {
		ints[i] = size.N
		if size.Sym != nil {
			ints[i] = Any
		}
	}
	return ints
}

// Elements returns the product of the sizes.
func (s Shape) Elements() Size {
	total := Fixed(1)
	for _, size := range s {
		total = Product.Of(total, size)
	}
	return total
}

// In returns the number of elements in a Run whose symbols have the given values.
func (s Shape) In(values []int) int {
	total := 1
	for _, size := range s {
		total = Times(total, size.In(values))
	}
	return total
}

// Only returns the sizes of the given axes.
func (s Shape) Only(axes AxisSet) Shape {
	var only Shape
	for axis, size := range s {
		if axes.Has(axis) {
			only = append(only, size)
		}
	}
	return only
}

func (s Shape) validate() error {
	if len(s) > MaxRank {
		return fmt.Errorf("rank %d is above the limit of %d", len(s), MaxRank)
	}
	total := 1
	for _, size := range s {
		total = Times(total, max(size.N, 1)) // an empty array has strides too
	}
	if total > MaxElements {
		return ErrTooLarge
	}
	return nil
}

// axis turns an axis that may count from the end into one from the start.
func axis(a, rank int) (int, error) {
	if a < -rank || a >= rank {
		return 0, fmt.Errorf("axis %s is out of range for rank %d", formatInt(a), rank)
	}
	return (a + rank) % rank, nil
}

// AxisSet is a set of axes, one bit each.
type AxisSet uint16

// Has reports whether the axis is in the set.
func (s AxisSet) Has(axis int) bool { return s>>axis&1 != 0 }

// First returns the lowest axis of the set, or 16 if it is empty.
func (s AxisSet) First() int { return bits.TrailingZeros16(uint16(s)) }

// Ints lists the axes in order.
func (s AxisSet) Ints() []int {
	var axes []int
	for ; s != 0; s &= s - 1 {
		axes = append(axes, s.First())
	}
	return axes
}

// FormatInts writes sizes as a shape does: [?, 3].
func FormatInts(sizes []int) string {
	return strings.ReplaceAll("["+join(sizes, formatInt)+"]", "Any", "?")
}

func formatInt(n int) string {
	switch n {
	case Any:
		return "Any"
	case End:
		return "End"
	}
	return strconv.Itoa(n)
}

func join[E Size | int](items []E, format func(E) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = format(item)
	}
	return strings.Join(texts, ", ")
}
