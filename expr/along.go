package expr

import "github.com/swell-go/swell/internal/graph"

// ArgMax returns the position of the largest element along an axis, and drops
// the axis. The first of equals wins, a NaN wins over all, and an empty axis is
// an error.
//
//swell:numpy argmax
//swell:test expected=argMax
//swell:bench
func (x Expr[T]) ArgMax(axis int) Index {
	return newIndex(graph.Apply(graph.ArgMax, []int{axis}, x.n()))
}

// Softmax returns exp(x) over its sum along an axis. It subtracts the maximum
// first, so it does not overflow. A line that is all -Inf, or that holds +Inf or
// NaN, gives NaN throughout.
//
//swell:numpy scipy.special.softmax
//swell:test expected=softmax accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) Softmax(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.Softmax, []int{axis}, x.n()))
}

// ArgMin is [Expr.ArgMax] for the smallest element. A NaN wins here too.
//
//swell:numpy argmin
//swell:test expected=argMin
//swell:bench
func (x Expr[T]) ArgMin(axis int) Index {
	return newIndex(graph.Apply(graph.ArgMin, []int{axis}, x.n()))
}

// LogSoftmax returns the logarithm of [Expr.Softmax], and stays finite where that
// underflows.
//
//swell:numpy scipy.special.log_softmax
//swell:test expected=logSoftmax accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) LogSoftmax(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.LogSoftmax, []int{axis}, x.n()))
}

// CumSum returns the running sum along an axis. It keeps what each addition rounds
// away, so it does not drift.
//
//swell:numpy cumsum
//swell:test expected=cumSum accuracy=1ulp arg0=positives
//swell:bench
func (x Expr[T]) CumSum(axis int) Expr[T] {
	return newExpr[T](graph.Apply(graph.CumSum, []int{axis}, x.n()))
}

// LayerNorm returns (x - mean) / sqrt(variance + eps) along an axis, where the
// variance divides by n. Multiply and add to give it a gain and a bias.
//
//swell:numpy (x - mean(x)) / sqrt(var(x) + eps)
//swell:test expected=layerNorm accuracy=8ulp arg0=farFromMean arg2=epsilons
//swell:bench
func (x Expr[T]) LayerNorm(axis int, eps T) Expr[T] {
	attr := graph.Attr{Ints: []int{axis}, Value: float64(eps)}
	return newExpr[T](graph.New(graph.Node{Op: graph.LayerNorm, Args: []*graph.Node{x.n()}, Attr: attr}))
}
