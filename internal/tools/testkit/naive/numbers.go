package naive

import (
	"math"
	"math/big"
	"slices"

	"github.com/swell-go/swell/dtype"
)

// Specials returns the values that code tends to get wrong.
func Specials[T dtype.Float]() []T {
	tiny, normal, huge := math.SmallestNonzeroFloat64, 0x1p-1022, math.MaxFloat64
	if dtype.Of[T]() == dtype.Float32 {
		tiny, normal, huge = math.SmallestNonzeroFloat32, 0x1p-126, math.MaxFloat32
	}
	specials := []T{T(math.NaN())}
	for _, v := range []float64{0, 0.5, 1, 2.5, tiny, normal, huge, math.Inf(1)} {
		specials = append(specials, T(v), -T(v))
	}
	return specials
}

// Sum is a compensated (Neumaier) sum in float64.
func Sum[T dtype.Float](xs []T) T {
	if len(xs) == 0 {
		return 0
	}
	return CumSum(xs)[len(xs)-1]
}

// CumSum returns the Sum of each prefix.
func CumSum[T dtype.Float](xs []T) []T {
	var sum, lost float64
	sums := make([]T, len(xs))
	for i, x := range xs {
		small, large := float64(x), sum
		if math.Abs(small) > math.Abs(large) {
			small, large = large, small
		}
		sum = large + small
		if isFinite(sum) {
			lost += small - (sum - large)
		}
		sums[i] = T(sum + lost)
	}
	return sums
}

// Mean is Sum over the count.
func Mean[T dtype.Float](xs []T) T { return Sum(xs) / T(len(xs)) }

// Var is the mean squared distance from the mean, exact until it is rounded.
func Var[T dtype.Float](xs []T) T {
	if len(xs) == 0 || slices.ContainsFunc(xs, func(x T) bool { return !isFinite(x) }) {
		return T(math.NaN())
	}
	sum, squares, n := exact(0), exact(0), exact(float64(len(xs)))
	for _, x := range xs {
		v := exact(float64(x))
		sum.Add(sum, v)
		squares.Add(squares, v.Mul(v, v))
	}
	squares.Sub(squares.Mul(squares, n), sum.Mul(sum, sum))
	return rounded[T](squares.Quo(squares, n.Mul(n, n)))
}

// ArgMax is the position of the first NaN, or else of the first largest element.
func ArgMax[T dtype.Float](xs []T) int {
	best := 0
	for i, x := range xs {
		if math.IsNaN(float64(x)) {
			return i
		}
		if x > xs[best] {
			best = i
		}
	}
	return best
}

// Softmax is the definition, after subtracting the maximum in T.
func Softmax[T dtype.Float](xs []T) []T {
	top, terms := T(math.Inf(-1)), make([]float64, len(xs))
	for _, x := range xs {
		top = max(top, x)
	}
	for i, x := range xs {
		terms[i] = math.Exp(float64(x - top))
	}
	result, total := make([]T, len(xs)), Sum(terms)
	for i := range result {
		result[i] = T(terms[i] / total)
	}
	return result
}

// FMA is x*y + z, exact until it is rounded.
func FMA[T dtype.Float](x, y, z T) T {
	if !isFinite(x) || !isFinite(y) || !isFinite(z) || dtype.Of[T]() == dtype.Float64 {
		return T(math.FMA(float64(x), float64(y), float64(z)))
	}
	v := exact(float64(x) * float64(y))
	return rounded[T](v.Add(v, exact(float64(z))))
}

func isFinite[T dtype.Float](x T) bool { return math.Abs(float64(x)) < math.Inf(1) }

// exact returns v with room for the sums and products of any floats.
func exact(v float64) *big.Float { return big.NewFloat(v).SetPrec(4400) }

func rounded[T dtype.Float](v *big.Float) T {
	if dtype.Of[T]() == dtype.Float32 {
		narrow, _ := v.Float32()
		return T(narrow)
	}
	wide, _ := v.Float64()
	return T(wide)
}
