package expr_test

import (
	"math"
	"testing"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the fixtures for the extremes of scale. A test multiplies ordinary data by
// powers of two, undoes what that should do to the results, and checks those as ordinary ones.

// inBothTypes runs the two instances of a generic test.
func inBothTypes(t *testing.T, narrow, wide func(*testing.T)) {
	t.Helper()
	t.Run("float32", narrow)
	t.Run("float64", wide)
}

// powers holds exponents of two. It broadcasts against the array that it scales.
type powers = naive.Array[int]

// extremePowers returns exponents from about that of 1e-300 to that of 1e300, or 1e-30 and
// 1e30, along the first of so many axes. They make a batch that mixes scales.
func extremePowers[T dtype.Float](rank int) powers {
	p := powers{Data: []int{-997, -540, -300, -54, 0, 54, 300, 540, 997}, Shape: []int{batchOfPowers}}
	if dtype.Of[T]() == dtype.Float32 {
		p.Data = []int{-100, -70, -40, -25, 0, 25, 40, 70, 100}
	}
	for len(p.Shape) < rank {
		p = naive.Unsqueeze(p, -1)
	}
	return p
}

const batchOfPowers = 9

// topPower returns the exponent of the first power of two that overflows.
func topPower[T dtype.Float]() int {
	return map[dtype.DType]int{dtype.Float32: 128, dtype.Float64: 1024}[dtype.Of[T]()]
}

// randomPowers returns exponents up to a fraction of the type's range, of either sign. Any two
// are equal or far apart, since Solve leaves rows as they are unless they differ by 2^10.
func randomPowers[T dtype.Float](tr *trial, fraction float64, shape ...int) powers {
	const step = 20
	most := int(fraction * float64(topPower[T]()) / step)
	return naive.Make(shape, func([]int) int { return step * (tr.IntN(2*most+1) - most) })
}

func timesPowers(p powers, by float64) powers {
	return naive.Map1(func(e int) int { return int(float64(e) * by) }, p)
}

func plusPowers(p, q powers) powers { return naive.Map2(func(a, b int) int { return a + b }, p, q) }

func scaledUp[T dtype.Float](x whole[T], p powers) whole[T] {
	return naive.Map2(func(v T, e int) T { return T(math.Ldexp(float64(v), e)) }, x, p)
}

func scaledDown[T dtype.Float](x whole[T], p powers) whole[T] { return scaledUp(x, timesPowers(p, -1)) }

// scaledInput returns an input that holds x times powers of two.
func scaledInput[T dtype.Float](tr *trial, x whole[T], p powers) expr.Expr[T] {
	x = scaledUp(x, p)
	return input(tr, x.Shape, func(position int) T { return x.Data[position] }).expr
}

// unbound returns the values that a fixture makes, without binding an input to them.
func unbound[T dtype.Float](tr *trial, fixture func(*trial) array[T]) whole[T] {
	aside := *tr
	aside.bindings, aside.leaves = nil, nil
	return fixture(&aside).Array
}

// textures returns random data, constant data, and data whose neighbours cancel.
func textures[T dtype.Float](tr *trial, shape ...int) map[string]whole[T] {
	return map[string]whole[T]{
		"random":   naive.Make(shape, func([]int) T { return T(2*tr.Float64() - 1) }),
		"constant": naive.Make(shape, func([]int) T { return 0.7 }),
		"cancelling": naive.Make(shape, func(i []int) T {
			return where[T]((i[len(i)-1]+i[len(i)-2])%2 == 0, 0.7, -0.7)
		}),
	}
}

// gradientsWith returns the gradients of the sum of y times weights.
func gradientsWith[T dtype.Float](y, weights expr.Expr[T], wrt ...expr.Expr[T]) []expr.Expr[T] {
	return expr.Grad(y.Mul(weights), wrt...)
}
