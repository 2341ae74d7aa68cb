package randgraph

import (
	"math"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the reductions that round on the way whatever their operands, and their oracles.

func (p *pool[T]) statistic(op func(expr.Expr[T], ...int) expr.Expr[T], want func([]float64) float64) reducer[T] {
	return func(x number[T], axes ...int) (number[T], bool) {
		x = p.known(x)
		return p.settle(near(op(x.node, axes...), naive.Reduce(want, x.floats(), axes...), 1, x)), true
	}
}

// along is for an operation that replaces each line along an axis. For leastSize, see near.
func (p *pool[T]) along(op func(expr.Expr[T], int) expr.Expr[T], want func([]float64) []float64, leastSize float64) step[T] {
	return func(x number[T]) number[T] {
		if len(x.Shape) == 0 || len(x.Data) == 0 {
			return x
		}
		x, axis := p.known(x), p.oftenLastAxis(x)
		return p.settle(near(op(x.node, axis), naive.Along(want, x.floats(), axis), leastSize, x))
	}
}

// regression fits y against a permutation of 0, 1, 2 and so on, which is never constant.
func (p *pool[T]) regression(y number[T]) number[T] {
	if len(y.Shape) == 0 || y.Shape[len(y.Shape)-1] < 2 {
		return y
	}
	y, n := p.known(y), y.Shape[len(y.Shape)-1]
	order := p.Perm(n)
	x := p.input(p.laidOut(naive.Make([]int{n}, func(i []int) T { return T(order[i[0]]) })))
	centre, spread := float64(n-1)/2, variance(0)(x.floats().Data)
	slopeOf := func(line []float64) (covariance float64) {
		for i, v := range line {
			covariance += (float64(order[i]) - centre) * v
		}
		return covariance / float64(n) / spread
	}
	interceptOf := func(line []float64) float64 { return naive.Mean(line) - slopeOf(line)*centre }
	slope, intercept := expr.LinRegress(x.node, y.node)
	return p.settleSome(
		near(slope, naive.Reduce(slopeOf, y.floats(), -1), maxWhole/float64(n), x, y),
		near(intercept, naive.Reduce(interceptOf, y.floats(), -1), maxWhole, x, y))
}

// variance divides by the count less some. The sums are exact for whole numbers.
func variance(less int) func([]float64) float64 {
	return func(line []float64) float64 {
		var sum, squares float64
		for _, v := range line {
			sum, squares = sum+v, squares+v*v
		}
		n := float64(len(line))
		return (n*squares - sum*sum) / (n * (n - float64(less)))
	}
}

func deviation(less int) func([]float64) float64 {
	return func(line []float64) float64 { return math.Sqrt(variance(less)(line)) }
}

func logSumExp(line []float64) float64 { return math.Log(naive.Sum(each(math.Exp, line))) }

func logSoftmax(line []float64) []float64 { return each(math.Log, naive.Softmax(line)) }

const layerNormEpsilon = 0.25

func layerNorm(line []float64) []float64 {
	mean, scale := naive.Mean(line), math.Sqrt(variance(0)(line)+layerNormEpsilon)
	return each(func(v float64) float64 { return (v - mean) / scale }, line)
}
