package expr

import "github.com/swell-go/swell/internal/graph"

// Sum adds the elements along the given axes, or along all if none is given.
// Like every reduction, it drops those axes: Unsqueeze puts one back. The sum is
// pairwise along any axis, and an empty sum is 0. No reduction overflows or
// underflows on the way to a result that is in range.
//
//swell:numpy sum
//swell:surge sum
//swell:test expected=sum accuracy=4ulp arg0=positives
//swell:bench
func (x Expr[T]) Sum(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Sum, axes, x.n())) }

// Min returns the smallest element along the given axes, or along all. A NaN
// wins, and an empty axis is an error.
//
//swell:numpy min
//swell:test expected=smallest
//swell:bench
func (x Expr[T]) Min(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Min, axes, x.n())) }

// Max returns the largest element along the given axes, or along all. A NaN
// wins, and an empty axis is an error.
//
//swell:numpy max
//swell:test expected=largest
//swell:bench
func (x Expr[T]) Max(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Max, axes, x.n())) }

// Mean returns the average along the given axes, or along all. An empty mean is
// NaN.
//
//swell:numpy mean
//swell:surge mean
//swell:test expected=mean accuracy=4ulp arg0=positives
//swell:bench
func (x Expr[T]) Mean(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Mean, axes, x.n())) }

// Var returns the mean squared distance from the mean along the given axes, or
// along all: it divides by n. It subtracts the mean first, so a large offset
// costs no accuracy.
//
//swell:numpy var
//swell:surge variance
//swell:test expected=variance accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) Var(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Var, axes, x.n())) }

// Std returns the square root of [Expr.Var].
//
//swell:numpy std
//swell:surge std
//swell:test expected=std accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) Std(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Std, axes, x.n())) }

// SampleVar is [Expr.Var] with n-1 for n. It is NaN for fewer than two elements.
//
//swell:numpy var(x, ddof=1)
//swell:test expected=sampleVar accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) SampleVar(axes ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.SampleVar, axes, x.n()))
}

// SampleStd returns the square root of [Expr.SampleVar].
//
//swell:numpy std(x, ddof=1)
//swell:test expected=sampleStd accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) SampleStd(axes ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.SampleStd, axes, x.n()))
}

// Prod multiplies the elements along the given axes, or along all. An empty
// product is 1.
//
//swell:numpy prod
//swell:test expected=prod arg0=powersOfTwo
//swell:bench
func (x Expr[T]) Prod(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Prod, axes, x.n())) }

// SumAbs returns the sum of |x| along the given axes, or along all.
//
//swell:numpy sum(abs(x))
//swell:surge asum
//swell:test expected=sumAbs accuracy=4ulp arg0=signed
//swell:bench
func (x Expr[T]) SumAbs(axes ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.SumAbs, axes, x.n()))
}

// SumSq returns the sum of x² along the given axes, or along all.
//
//swell:numpy sum(x**2)
//swell:surge sumsq
//swell:test expected=sumSq accuracy=4ulp arg0=signed
//swell:bench
func (x Expr[T]) SumSq(axes ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.SumSq, axes, x.n()))
}

// MeanAbs returns the mean of |x| along the given axes, or along all.
//
//swell:numpy mean(abs(x))
//swell:surge meamg
//swell:test expected=meanAbs accuracy=4ulp arg0=signed
//swell:bench
func (x Expr[T]) MeanAbs(axes ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.MeanAbs, axes, x.n()))
}

// MeanSq returns the mean of x² along the given axes, or along all.
//
//swell:numpy mean(x**2)
//swell:surge measq
//swell:test expected=meanSq accuracy=4ulp arg0=signed
//swell:bench
func (x Expr[T]) MeanSq(axes ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.MeanSq, axes, x.n()))
}

// RMS returns the square root of [Expr.MeanSq].
//
//swell:numpy sqrt(mean(x**2))
//swell:surge rmsq
//swell:test expected=rms accuracy=4ulp arg0=signed
//swell:bench
func (x Expr[T]) RMS(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.RMS, axes, x.n())) }

// Norm returns the Euclidean length, the square root of [Expr.SumSq]. Unlike
// NumPy's, it is right even where the squares overflow or underflow.
//
//swell:numpy linalg.norm
//swell:test expected=norm accuracy=4ulp arg0=signed
//swell:bench
func (x Expr[T]) Norm(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Norm, axes, x.n())) }

// LogSumExp returns the logarithm of the sum of exp(x) along the given axes, or
// along all, without overflow. For no elements it is -Inf.
//
//swell:numpy scipy.special.logsumexp
//swell:test expected=logSumExp accuracy=4ulp arg0=positives
//swell:bench
func (x Expr[T]) LogSumExp(axes ...int) Expr[T] {
	return newExpr[T](graph.Apply(graph.LogSumExp, axes, x.n()))
}
