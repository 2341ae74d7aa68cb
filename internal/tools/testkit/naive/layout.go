package naive

import (
	"slices"

	"github.com/swell-go/swell/dtype"
)

// Transpose makes axis i of the result axis perm[i] of a. With no perm it
// reverses the axes.
func Transpose[E any](a Array[E], perm ...int) Array[E] {
	rank := len(a.Shape)
	from, shape, source := make([]int, rank), make([]int, rank), make([]int, rank)
	for i := range from {
		if from[i] = rank - 1 - i; len(perm) > 0 {
			from[i] = Axis(perm[i], rank)
		}
		shape[i] = a.Shape[from[i]]
	}
	return Make(shape, func(index []int) E {
		for i, axis := range from {
			source[axis] = index[i]
		}
		return a.At(source...)
	})
}

// Reshape gives the elements a new shape, in which one negative size is inferred.
func Reshape[E any](a Array[E], shape ...int) Array[E] {
	shape = append([]int{}, shape...)
	if open := slices.IndexFunc(shape, func(size int) bool { return size < 0 }); open >= 0 {
		shape[open] = 1
		shape[open] = len(a.Data) / Size(shape)
	}
	return Array[E]{a.Data, shape}
}

// Unsqueeze inserts an axis of size 1.
func Unsqueeze[E any](a Array[E], axis int) Array[E] {
	return Reshape(a, slices.Insert(slices.Clone(a.Shape), Axis(axis, len(a.Shape)+1), 1)...)
}

// Take keeps the given positions along an axis.
func Take[E any](a Array[E], axis int, positions []int) Array[E] {
	axis = Axis(axis, len(a.Shape))
	shape, source := slices.Clone(a.Shape), make([]int, len(a.Shape))
	shape[axis] = len(positions)
	return Make(shape, func(index []int) E {
		copy(source, index)
		source[axis] = positions[index[axis]]
		return a.At(source...)
	})
}

// Slice is Python's a[start:stop] along an axis.
func Slice[E any](a Array[E], axis, start, stop int) Array[E] {
	size := a.Shape[Axis(axis, len(a.Shape))]
	if start < 0 {
		start += size
	}
	if stop < 0 {
		stop += size
	}
	var positions []int
	for i := range size {
		if start <= i && i < stop {
			positions = append(positions, i)
		}
	}
	return Take(a, axis, positions)
}

// MatMul is NumPy's matmul, with each sum made by [Sum].
func MatMul[T dtype.Float](a, b Array[T]) Array[T] {
	if len(a.Shape) == 1 {
		return Pick(MatMul(Unsqueeze(a, 0), b), -min(len(b.Shape), 2), 0)
	}
	if len(b.Shape) == 1 {
		return Pick(MatMul(a, Unsqueeze(b, 1)), -1, 0)
	}
	batch := Broadcast(a.Shape[:len(a.Shape)-2], b.Shape[:len(b.Shape)-2])
	row, col := len(batch), len(batch)+1
	terms := make([]float64, a.Shape[len(a.Shape)-1])
	return Make(append(batch, a.Shape[len(a.Shape)-2], b.Shape[len(b.Shape)-1]), func(index []int) T {
		left, right := slices.Clone(index), slices.Clone(index)
		for k := range terms {
			left[col], right[row] = k, k
			terms[k] = float64(a.At(left...)) * float64(b.At(right...))
		}
		return T(Sum(terms))
	})
}

// Pick takes one position along an axis, and drops the axis.
func Pick[E any](a Array[E], axis, position int) Array[E] {
	axis = Axis(axis, len(a.Shape))
	taken := Take(a, axis, []int{Axis(position, a.Shape[axis])})
	return Reshape(taken, slices.Delete(taken.Shape, axis, axis+1)...)
}

// Step is Python's a[::step] along an axis.
func Step[E any](a Array[E], axis, step int) Array[E] {
	size := a.Shape[Axis(axis, len(a.Shape))]
	var positions []int
	for i := range size {
		switch {
		case i%step != 0:
		case step > 0:
			positions = append(positions, i)
		default:
			positions = append(positions, size-1-i)
		}
	}
	return Take(a, axis, positions)
}

// Stretch broadcasts an array to a shape.
func Stretch[E any](a Array[E], shape ...int) Array[E] {
	return Make(shape, func(i []int) E { return a.At(i...) })
}

// Diag makes a matrix of a vector, and otherwise takes the diagonal of the last
// two axes.
func Diag[E any](a Array[E]) Array[E] {
	last := len(a.Shape) - 1
	if last == 0 {
		return Make([]int{a.Shape[0], a.Shape[0]}, func(i []int) (v E) {
			if i[0] == i[1] {
				v = a.At(i[0])
			}
			return v
		})
	}
	shape := append(slices.Clone(a.Shape[:last-1]), min(a.Shape[last-1], a.Shape[last]))
	return Make(shape, func(i []int) E { return a.At(append(slices.Clone(i), i[last-1])...) })
}

// Concat joins arrays along an axis.
func Concat[E any](axis int, arrays ...Array[E]) Array[E] {
	shape := slices.Clone(arrays[0].Shape)
	axis = Axis(axis, len(shape))
	for _, a := range arrays[1:] {
		shape[axis] += a.Shape[axis]
	}
	return Make(shape, func(i []int) E {
		rest := arrays
		for i = slices.Clone(i); i[axis] >= rest[0].Shape[axis]; rest = rest[1:] {
			i[axis] -= rest[0].Shape[axis]
		}
		return rest[0].At(i...)
	})
}

// Strided returns the elements that lie in data at the given strides.
func Strided[E any](data []E, offset int, shape, strides []int) Array[E] {
	return Make(shape, func(index []int) E {
		at := offset
		for axis, i := range index {
			at += i * strides[axis]
		}
		return data[at]
	})
}
