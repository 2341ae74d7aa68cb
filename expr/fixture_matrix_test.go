package expr_test

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the fixtures of linear algebra. The last size of a trial's shape is
// the number of rows, and the others are a batch.

// flaw is what makes a matrix hard.
type flaw int

const (
	sound          flaw = iota
	illConditioned      // its singular values span two thirds of the digits
	rankDeficient       // half of them are 0, if the operation allows that
	tiny                // all are about 1e-15
	flaws
)

func matrixShapes() (settings []setting) {
	for i, n := range []int{0, 1, 2, 3, 5, 8, 9, 16, 17, 33, 67} {
		for f := range flaws {
			batch := [][]int{{}, {3}, {}, {2, 1}}[(i+int(f))%4]
			settings = append(settings, setting{shape: append(batch, n), flaw: f, open: (i+int(f))%3 == 0})
		}
	}
	return slices.Concat(settings, smoothShapes([]int{1}, []int{4}, []int{2, 3}), []setting{{shape: []int{0, 3}}, {shape: []int{150}}, {shape: []int{64}}})
}

func (tr *trial) order() int   { return tr.shape[len(tr.shape)-1] }
func (tr *trial) batch() []int { return slices.Clip(tr.shape[:len(tr.shape)-1]) }

// spectrum returns k singular values that have the given flaw.
func spectrum[T dtype.Float](tr *trial, f flaw, k int) []float64 {
	values := make([]float64, k)
	for i := range values {
		values[i] = (1 + tr.Float64()) * [flaws]float64{
			sound: 1, illConditioned: math.Pow(epsilon[T](), float64(2*i)/float64(3*k)), rankDeficient: float64(1 - i%2), tiny: 1e-15,
		}[f]
	}
	return values
}

// conditioned returns matrices with the singular values of a flaw. It reflects a
// diagonal on each side, and in the same way if they are to be symmetric.
func conditioned[T dtype.Float](tr *trial, f flaw, cols int, symmetric bool) array[T] {
	var data []T
	rows := tr.order()
	for range naive.Size(tr.batch()) {
		values := spectrum[T](tr, f, min(rows, cols))
		m := naive.Make([]int{rows, cols}, func(i []int) float64 {
			if i[0] != i[1] {
				return 0
			}
			return values[i[0]]
		})
		for range 3 {
			left, right := tr.direction(rows), tr.direction(cols)
			if symmetric {
				right = left
			}
			m = naive.Transpose(reflected(naive.Transpose(reflected(m, left)), right))
		}
		data = append(data, each(cast[T, float64], m.Data)...)
	}
	return input(tr, append(tr.batch(), rows, cols), func(position int) T { return data[position] })
}

func (tr *trial) direction(n int) whole[float64] {
	v := naive.Make([]int{n, 1}, func([]int) float64 { return tr.NormFloat64() })
	return naive.Map2(div, v, naive.Scalar(frobenius(v)))
}

func reflected(m, v whole[float64]) whole[float64] {
	along := product(naive.Transpose(v), m)
	return naive.Map3(func(x, v, along float64) float64 { return x - 2*v*along }, m, v, along)
}

// without returns the trial's flaw, unless it is the given one.
func (tr *trial) without(f flaw) flaw {
	if tr.flaw == f {
		return sound
	}
	return tr.flaw
}

func (tr *trial) anyColumns() int {
	return []int{tr.order(), tr.order() / 2, tr.order() + 3}[tr.IntN(3)]
}

func squareMatrices[T dtype.Float](tr *trial) array[T] {
	return conditioned[T](tr, tr.without(rankDeficient), tr.order(), false)
}

func definiteMatrices[T dtype.Float](tr *trial) array[T] {
	return conditioned[T](tr, tr.without(rankDeficient), tr.order(), true)
}

func anySquareMatrices[T dtype.Float](tr *trial) array[T] {
	return conditioned[T](tr, tr.flaw, tr.order(), false)
}

func anyMatrices[T dtype.Float](tr *trial) array[T] {
	return conditioned[T](tr, tr.flaw, tr.anyColumns(), false)
}

// evenMatrices have a plain rank: no singular value is small unless it is 0.
func evenMatrices[T dtype.Float](tr *trial) array[T] {
	return conditioned[T](tr, tr.without(illConditioned), tr.anyColumns(), false)
}

// nearIdentities have a determinant near 1 or -1, and rows that need exchanging.
func nearIdentities[T dtype.Float](tr *trial) array[T] {
	n := tr.order()
	column := tr.Perm(n)
	return input(tr, append(tr.batch(), n, n), func(position int) T {
		return T(tr.NormFloat64()/float64(4*n)) + where[T](column[position/n%n] == position%n, 1, 0)
	})
}

func positiveMatrices[T dtype.Float](tr *trial) array[T] {
	return positivesOf[T](tr, append(tr.batch(), tr.order(), tr.anyColumns()))
}

func rightSides[T dtype.Float](tr *trial) array[T] {
	n := tr.order()
	return positivesOf[T](tr, [][]int{{n}, {n, 1}, append(tr.batch(), n, 3), {n, n/2 + 2}}[tr.IntN(4)])
}
