package expr_test

import (
	"math"
	"math/big"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the reference functions, for the directives to name, on elements
// and on lines.

func add[T dtype.Float](x, y T) T       { return x + y }
func sub[T dtype.Float](x, y T) T       { return x - y }
func mul[T dtype.Float](x, y T) T       { return x * y }
func div[T dtype.Float](x, y T) T       { return x / y }
func minimum[T dtype.Float](x, y T) T   { return min(x, y) }
func maximum[T dtype.Float](x, y T) T   { return max(x, y) }
func copySign[T dtype.Float](x, y T) T  { return T(math.Copysign(float64(x), float64(y))) }
func mulAdd[T dtype.Float](x, y, z T) T { return naive.FMA(x, y, z) }

func neg[T dtype.Float](x T) T          { return -x }
func abs[T dtype.Float](x T) T          { return T(math.Abs(float64(x))) }
func square[T dtype.Float](x T) T       { return x * x }
func sqrt[T dtype.Float](x T) T         { return T(math.Sqrt(float64(x))) }
func rsqrt[T dtype.Float](x T) T        { return T(1 / math.Sqrt(float64(x))) }
func recip[T dtype.Float](x T) T        { return 1 / x }
func floor[T dtype.Float](x T) T        { return T(math.Floor(float64(x))) }
func ceil[T dtype.Float](x T) T         { return T(math.Ceil(float64(x))) }
func trunc[T dtype.Float](x T) T        { return T(math.Trunc(float64(x))) }
func round[T dtype.Float](x T) T        { return T(math.RoundToEven(float64(x))) }
func clip[T dtype.Float](x, lo, hi T) T { return min(max(x, lo), hi) }
func relu[T dtype.Float](x T) T         { return max(x, 0) }
func degrees[T dtype.Float](x T) T      { return times(x, "57.295779513082320876798154814105") }
func radians[T dtype.Float](x T) T      { return times(x, "0.017453292519943295769236907684886") }

func times[T dtype.Float](x T, factor string) T {
	if isNaN(x) {
		return x
	}
	f, _ := new(big.Float).SetPrec(128).SetString(factor)
	product, _ := f.Mul(f, big.NewFloat(float64(x))).Float64()
	return T(product)
}

func sign[T dtype.Float](x T) T {
	switch {
	case x > 0:
		return 1
	case x < 0:
		return -1
	case x == 0:
		return 0
	}
	return x
}

func less[T dtype.Float](x, y T) bool      { return x < y }
func lessEq[T dtype.Float](x, y T) bool    { return x <= y }
func greater[T dtype.Float](x, y T) bool   { return x > y }
func greaterEq[T dtype.Float](x, y T) bool { return x >= y }
func equal[T dtype.Float](x, y T) bool     { return x == y }
func notEqual[T dtype.Float](x, y T) bool  { return x != y }
func isNaN[T dtype.Float](x T) bool        { return math.IsNaN(float64(x)) }
func isInf[T dtype.Float](x T) bool        { return math.IsInf(float64(x), 0) }

func and(x, y bool) bool { return x && y }
func or(x, y bool) bool  { return x || y }
func xor(x, y bool) bool { return x != y }
func not(x bool) bool    { return !x }

func where[T dtype.Float](m bool, a, b T) T {
	if m {
		return a
	}
	return b
}

func cast[To, From dtype.Float](x From) To { return To(x) }
func fromIndex[T dtype.Float](i int) T     { return T(i) }

func sum[T dtype.Float](xs []T) T       { return naive.Sum(xs) }
func smallest[T dtype.Float](xs []T) T  { return slices.Min(xs) }
func largest[T dtype.Float](xs []T) T   { return slices.Max(xs) }
func mean[T dtype.Float](xs []T) T      { return naive.Mean(xs) }
func variance[T dtype.Float](xs []T) T  { return naive.Var(xs) }
func std[T dtype.Float](xs []T) T       { return sqrt(naive.Var(xs)) }
func argMax[T dtype.Float](xs []T) int  { return naive.ArgMax(xs) }
func softmax[T dtype.Float](xs []T) []T { return naive.Softmax(xs) }

func argMin[T dtype.Float](xs []T) int { return naive.ArgMax(each(neg, xs)) }
func sampleVar[T dtype.Float](xs []T) T {
	return T(float64(naive.Var(xs)) * float64(len(xs)) / float64(len(xs)-1))
}
func sampleStd[T dtype.Float](xs []T) T { return sqrt(sampleVar(xs)) }
func sumAbs[T dtype.Float](xs []T) T    { return sum(each(abs, xs)) }
func sumSq[T dtype.Float](xs []T) T     { return sum(each(square, xs)) }
func meanAbs[T dtype.Float](xs []T) T   { return mean(each(abs, xs)) }
func meanSq[T dtype.Float](xs []T) T    { return mean(each(square, xs)) }
func rms[T dtype.Float](xs []T) T       { return sqrt(meanSq(xs)) }
func norm[T dtype.Float](xs []T) T      { return sqrt(sumSq(xs)) }

func each[From, To dtype.Float](f func(From) To, xs []From) []To {
	return naive.Map1(f, naive.Array[From]{Data: xs, Shape: []int{len(xs)}}).Data
}

func prod[T dtype.Float](xs []T) T {
	product := T(1)
	for _, x := range xs {
		product *= x
	}
	return product
}

func logSumExp[T dtype.Float](xs []T) T {
	return T(math.Log(sum(each(func(x T) float64 { return math.Exp(float64(x)) }, xs))))
}

func logSoftmax[T dtype.Float](xs []T) []T {
	top := slices.Max(xs)
	shifted := each(func(x T) float64 { return float64(x - top) }, xs)
	total := logSumExp(shifted)
	return each(func(x float64) T { return T(x - total) }, shifted)
}

func cumSum[T dtype.Float](xs []T) []T { return naive.CumSum(xs) }
