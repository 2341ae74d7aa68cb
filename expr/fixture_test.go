package expr_test

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the fixtures, which make the arguments of a trial.

// operand is a node, and the value that it has in the trial.
type operand[N expr.Node, E any] struct {
	expr N
	naive.Array[E]
}

type array[T dtype.Float] = operand[expr.Expr[T], T]

// input returns an input that is bound to guarded data.
func input[T dtype.Float](tr *trial, shape []int, element func(position int) T) array[T] {
	position := -1
	x := array[T]{Array: naive.Make(shape, func([]int) T { position++; return element(position) })}
	if tr.made++; tr.broken {
		return x
	}
	declared := slices.Clone(shape)
	for a, size := range shape {
		if tr.open && size != 1 {
			declared[a] = expr.Any
		}
	}
	x.expr = expr.Input[T]("x", declared...)
	bound := guard.Copy(tr, guard.After, x.Data)
	bind(tr, x.expr, bound, shape...)
	tr.leaves = append(tr.leaves, leafOf(x.expr, bound))
	return x
}

// elements returns an input of the trial's shape, with special values if the trial
// asks for them, and otherwise those that ordinary draws.
func elements[T dtype.Float](tr *trial, ordinary func() float64) array[T] {
	shape := slices.Clone(tr.shape)
	if tr.broadcast {
		shape = shape[tr.IntN(2):]
		shape[tr.IntN(len(shape))] = 1
	}
	specials := naive.Specials[T]()
	period, shift := []int{1, len(specials), 2}[tr.made%3], tr.IntN(len(specials))
	return input(tr, shape, func(position int) T {
		switch {
		case tr.specials:
			return specials[(position/period+shift)%len(specials)]
		case tr.smooth:
			return T(tr.number())
		}
		return T(ordinary())
	})
}

// number draws from all sizes, with halves and repeats among them. A smooth one
// is below 2, and stays away from quarters, where functions have their kinks.
func (tr *trial) number() float64 {
	if tr.smooth {
		return (float64(tr.IntN(16)-8) + 0.25 + tr.Float64()/2) / 4
	}
	if tr.IntN(3) == 0 {
		return float64(tr.IntN(13)-6) / 2
	}
	return math.Ldexp(tr.NormFloat64(), int(tr.NormFloat64()*12))
}

func values[T dtype.Float](tr *trial) array[T] { return elements[T](tr, tr.number) }

// exponents covers the whole range of Exp, and a little more.
func exponents[T dtype.Float](tr *trial) array[T] {
	reach := map[dtype.DType]float64{dtype.Float32: 106, dtype.Float64: 750}[dtype.Of[T]()]
	return elements[T](tr, func() float64 { return (2*tr.Float64() - 1) * []float64{reach, reach, 2, 1e-3}[tr.IntN(4)] })
}

// everywhere covers all sizes, and the short ranges that some functions have.
func everywhere[T dtype.Float](tr *trial) array[T] {
	return elements[T](tr, func() float64 { return []float64{tr.number(), tr.NormFloat64(), 1e9 * tr.number()}[tr.IntN(5)/2] })
}

func seeds(tr *trial) uint64 { return tr.Uint64() }

// positives do not cancel in a sum, so its relative error means something. In a
// trial of special values, one of them is NaN or infinite.
func positives[T dtype.Float](tr *trial) array[T] { return positivesOf[T](tr, tr.shape) }

func positivesOf[T dtype.Float](tr *trial, shape []int) array[T] {
	odd := tr.IntN(max(1, naive.Size(shape)))
	return input(tr, shape, func(position int) T {
		if tr.specials && position == odd {
			return T([]float64{math.NaN(), math.Inf(1), math.Inf(-1)}[tr.IntN(3)])
		}
		return T(0.5 + tr.Float64())
	})
}

// factors can multiply an array of the trial's shape from the right.
func factors[T dtype.Float](tr *trial) array[T] {
	inner := tr.shape[len(tr.shape)-1]
	return positivesOf[T](tr, [][]int{{inner, 67}, {inner}, {inner, 1}, {2, 1, inner, 3}}[tr.IntN(4)])
}

func masks[T dtype.Float](tr *trial) operand[expr.Mask, bool] {
	x := values[T](tr)
	return derived(tr, x.expr.Less(expr.Const[T](0)), naive.Map1(func(x T) bool { return x < 0 }, x.Array))
}

func indexes[T dtype.Float](tr *trial) operand[expr.Index, int] {
	x := input(tr, append([]int{9}, tr.shape...), func(int) T { return T(tr.number()) })
	return derived(tr, x.expr.ArgMax(0), naive.Reduce(naive.ArgMax, x.Array, 0))
}

func derived[N expr.Node, E any](tr *trial, node N, value naive.Array[E]) operand[N, E] {
	if tr.broken {
		return operand[N, E]{Array: value}
	}
	return operand[N, E]{node, value}
}

func scalars[T dtype.Float](tr *trial) T {
	if specials := naive.Specials[T](); !tr.smooth && tr.IntN(2) == 0 {
		return specials[tr.IntN(len(specials))]
	}
	return T(tr.number())
}

func oneAxis(tr *trial) int { return tr.IntN(2*len(tr.shape)) - len(tr.shape) }

func someAxes(tr *trial) (axes []int) {
	for _, axis := range tr.Perm(len(tr.shape)) {
		if tr.IntN(2) == 0 {
			axes = append(axes, axis-tr.IntN(2)*len(tr.shape))
		}
	}
	return axes
}

func bounds(tr *trial) int { return []int{0, 1, 2, 17, -1, -2, -40, 5000, expr.End}[tr.IntN(9)] }

func reshapes(tr *trial) []int {
	size, last := naive.Size(tr.shape), tr.shape[len(tr.shape)-1]
	return [][]int{{-1}, {size}, {1, size, 1}, {last, -1}, {expr.Any, 1, last}}[tr.IntN(5)]
}

// signed are positives with any sign.
func signed[T dtype.Float](tr *trial) array[T] {
	x := positives[T](tr)
	signs := naive.Make(x.Shape, func([]int) T { return T(2*tr.IntN(2) - 1) })
	return derived(tr, x.expr.Mul(expr.Of(signs.Data, signs.Shape...)), naive.Map2(mul, x.Array, signs))
}

// powersOfTwo have the same product in any order, as few of them are not ±1.
func powersOfTwo[T dtype.Float](tr *trial) array[T] {
	return input(tr, tr.shape, func(int) T {
		if tr.IntN(naive.Size(tr.shape)) < 20 {
			return []T{2, 0.5, -4, 0.25}[tr.IntN(4)]
		}
		return []T{1, -1}[tr.IntN(2)]
	})
}

// farFromMean alternate between two levels along every axis, so that subtracting
// a mean cancels little.
func farFromMean[T dtype.Float](tr *trial) array[T] {
	levels := naive.Make(tr.shape, func(index []int) T {
		parity := 0
		for _, i := range index {
			parity ^= i & 1
		}
		return T(float64(2*parity-1) * (1 + tr.Float64()/4))
	})
	return input(tr, tr.shape, func(position int) T { return levels.Data[position] })
}

func epsilons[T dtype.Float](tr *trial) T { return []T{1e-5, 0.5}[tr.IntN(2)] }

// partners have the last axis of the trial's shape, and perhaps the others.
func partners[T dtype.Float](tr *trial) array[T] {
	return positivesOf[T](tr, tr.shape[tr.IntN(len(tr.shape)):])
}

// rising goes from about -1 to 1 along the last axis, and nearLine is about 3 + 2*rising.
func rising[T dtype.Float](tr *trial) array[T]   { return line[T](tr, 1, 0) }
func nearLine[T dtype.Float](tr *trial) array[T] { return line[T](tr, 2, 3) }

func line[T dtype.Float](tr *trial, slope, intercept float64) array[T] {
	n := tr.shape[len(tr.shape)-1]
	return input(tr, tr.shape, func(position int) T {
		return T(intercept + slope*((2*float64(position%n)+tr.Float64()/2)/float64(n)-1))
	})
}

func shapedValues[T dtype.Float](tr *trial, shape ...int) array[T] {
	return input(tr, shape, func(int) T { return T(tr.number()) })
}

func matrices[T dtype.Float](tr *trial) array[T] { return shapedValues[T](tr, widerShapes(tr)[1:]...) }

func endsInOne[T dtype.Float](tr *trial) array[T] {
	return shapedValues[T](tr, append(slices.Clone(tr.shape), 1)...)
}

func wider[T dtype.Float](tr *trial) array[T] { return shapedValues[T](tr, widerShapes(tr)...) }

func widerShapes(tr *trial) []int { return slices.Concat([]int{2}, tr.shape, []int{3}) }

func lastAxis(*trial) int { return -1 }

func lastOrFirstAxis(tr *trial) int {
	tr.axis = -tr.IntN(2)
	return tr.axis
}

// pieces differ only along the axis that was chosen before them.
func pieces[T dtype.Float](tr *trial) (xs []array[T]) {
	shape := slices.Clone(tr.shape)
	for range 1 + tr.IntN(4) {
		xs = append(xs, shapedValues[T](tr, slices.Clone(shape)...))
		shape[naive.Axis(tr.axis, len(shape))] = tr.IntN(4)
	}
	return xs
}

func exprsOf[T dtype.Float](xs []array[T]) (exprs []expr.Expr[T]) {
	for _, x := range xs {
		exprs = append(exprs, x.expr)
	}
	return exprs
}

func arraysOf[T dtype.Float](xs []array[T]) (arrays []naive.Array[T]) {
	for _, x := range xs {
		arrays = append(arrays, x.Array)
	}
	return arrays
}

// positions are inside both of the last two axes of matrices.
func positions(tr *trial) int {
	size := min(3, tr.shape[len(tr.shape)-1])
	return tr.IntN(2*size) - size
}

func permutations(tr *trial) []int { return tr.Perm(len(tr.shape)) }

func steps(tr *trial) int { return []int{1, 2, 3, 100, expr.End, -1, -2, -7}[tr.IntN(8)] }

func names(*trial) string { return "name" }

func sizes(tr *trial) int { return tr.IntN(70) }

func ownShape(tr *trial) []int { return tr.shape }

func ownData[T dtype.Float](tr *trial) []T { return ramp[T]("", tr.shape...).Data }

// fed binds an input that the trial itself has made to what ramp expects.
func fed[T dtype.Float](tr *trial, x expr.Expr[T]) expr.Expr[T] {
	bind(tr, x, ramp[T]("", x.Shape()...).Data)
	return x
}
