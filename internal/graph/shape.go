package graph

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// MaxRank is the most axes that an array may have.
const MaxRank = 8

// Shape is the size of each axis. Shapes are shared, and so never changed.
type Shape []Size

var errTooLarge = fmt.Errorf("an array cannot have more than %d elements", MaxElements)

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

// Long returns the sizes other than a fixed 1.
func (s Shape) Long() Shape { return s.Only(s.LongAxes()) }

// LongAxes returns the axes whose size is not a fixed 1.
func (s Shape) LongAxes() (axes AxisSet) {
	for axis, size := range s {
		if !size.Is(1) {
			axes |= 1 << axis
		}
	}
	return axes
}

// Equal reports whether two shapes are the same in every Run.
func (s Shape) Equal(t Shape) bool { return slices.Equal(s, t) }

// Fits returns an error if the shape is too large in a Run whose symbols have
// the given values. Without values it looks at the fixed sizes alone.
func (s Shape) Fits(values []int) error {
	total := 1
	for _, size := range s {
		if values != nil {
			size.N = size.In(values)
		}
		total = Times(total, max(size.N, 1)) // an empty array has strides too
	}
	if total > MaxElements {
		return errTooLarge
	}
	return nil
}

func (s Shape) validate() error {
	if len(s) > MaxRank {
		return fmt.Errorf("rank %d is above the limit of %d", len(s), MaxRank)
	}
	return s.Fits(nil)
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

// Last returns the highest axis of the set, or -1 if it is empty.
func (s AxisSet) Last() int { return bits.Len16(uint16(s)) - 1 }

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
