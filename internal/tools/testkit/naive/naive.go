// Package naive is the tests' oracle for arrays. It computes one element at a
// time, in the plainest way, and shares no code with the engine.
//
// An [Array] is always row-major and owns no strides. Nearly every function is a call
// of [Make], which visits each index of the result, with [Array.At], which broadcasts.
package naive

import "slices"

// Array is elements in row-major order, and their shape.
type Array[E any] struct {
	Data  []E
	Shape []int
}

// Size returns the number of elements in a shape.
func Size(shape []int) int {
	n := 1
	for _, size := range shape {
		n *= size
	}
	return n
}

// Make returns the array that has f's value at each index.
func Make[E any](shape []int, f func(index []int) E) Array[E] {
	a := Array[E]{make([]E, Size(shape)), append([]int{}, shape...)}
	index := make([]int, len(shape))
	for i := range a.Data {
		a.Data[i] = f(index)
		for axis := len(shape) - 1; axis >= 0; axis-- {
			if index[axis]++; index[axis] < shape[axis] {
				break
			}
			index[axis] = 0
		}
	}
	return a
}

// Scalar returns an array with no axes.
func Scalar[E any](v E) Array[E] { return Array[E]{[]E{v}, []int{}} }

// At returns the element at an index of a shape that the array broadcasts to.
func (a Array[E]) At(index ...int) E {
	position := 0
	for axis, i := range index[len(index)-len(a.Shape):] {
		if a.Shape[axis] == 1 {
			i = 0
		}
		position = position*a.Shape[axis] + i
	}
	return a.Data[position]
}

// Broadcast returns the shape that the given ones stretch to, if they do.
func Broadcast(shapes ...[]int) []int {
	var result []int
	for _, shape := range shapes {
		for len(result) < len(shape) {
			result = slices.Insert(result, 0, 1)
		}
		for axis, size := range shape {
			if size != 1 {
				result[len(result)-len(shape)+axis] = size
			}
		}
	}
	return result
}

// Map1 applies f to each element.
func Map1[A, R any](f func(A) R, a Array[A]) Array[R] {
	return Make(a.Shape, func(i []int) R { return f(a.At(i...)) })
}

// Map2 applies f to the elements of two arrays that broadcast.
func Map2[A, B, R any](f func(A, B) R, a Array[A], b Array[B]) Array[R] {
	return Make(Broadcast(a.Shape, b.Shape), func(i []int) R { return f(a.At(i...), b.At(i...)) })
}

// Map3 applies f to the elements of three arrays that broadcast.
func Map3[A, B, C, R any](f func(A, B, C) R, a Array[A], b Array[B], c Array[C]) Array[R] {
	return Make(Broadcast(a.Shape, b.Shape, c.Shape), func(i []int) R { return f(a.At(i...), b.At(i...), c.At(i...)) })
}

// Axis returns an axis that may count from the end as one from the start.
func Axis(axis, rank int) int { return (axis + rank) % rank }

// Reduce applies f to the elements along the given axes, or along all.
func Reduce[E, R any](f func([]E) R, a Array[E], axes ...int) Array[R] {
	var kept, reduced []int
	for axis := range a.Shape {
		if len(axes) == 0 || slices.Contains(axes, axis) || slices.Contains(axes, axis-len(a.Shape)) {
			reduced = append(reduced, axis)
		} else {
			kept = append(kept, axis)
		}
	}
	lines := Transpose(a, append(kept, reduced...)...)
	length, next := Size(lines.Shape[len(kept):]), 0
	return Make(lines.Shape[:len(kept)], func([]int) R {
		next += length
		return f(lines.Data[next-length : next])
	})
}

// Along replaces each line along an axis with what f makes of it.
func Along[E any](f func([]E) []E, a Array[E], axis int) Array[E] {
	axis = Axis(axis, len(a.Shape))
	lines := Reduce(f, a, axis)
	return Make(a.Shape, func(i []int) E { return lines.At(slices.Delete(slices.Clone(i), axis, axis+1)...)[i[axis]] })
}
