package expr

import "github.com/swell-go/swell/internal/graph"

// Sum adds the elements along the given axes, or along all if none is given.
// Like every reduction, it drops those axes: Unsqueeze puts one back. The sum is
// pairwise along any axis, and an empty sum is 0.
//
//swell:test expected=sum accuracy=4ulp arg0=positives
//swell:bench
func (x Expr[T]) Sum(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Sum, axes, x.n())) }

// Min returns the smallest element along the given axes, or along all. A NaN
// wins, and an empty axis is an error.
//
//swell:test expected=smallest
//swell:bench
func (x Expr[T]) Min(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Min, axes, x.n())) }

// Max returns the largest element along the given axes, or along all. A NaN
// wins, and an empty axis is an error.
//
//swell:test expected=largest
//swell:bench
func (x Expr[T]) Max(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Max, axes, x.n())) }

// Mean returns the average along the given axes, or along all. An empty mean is
// NaN.
//
//swell:test expected=mean accuracy=4ulp arg0=positives
//swell:bench
func (x Expr[T]) Mean(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Mean, axes, x.n())) }

// Var returns the mean squared distance from the mean along the given axes, or
// along all: it divides by n. It subtracts the mean first, so a large offset
// costs no accuracy.
//
//swell:test expected=variance accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) Var(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Var, axes, x.n())) }

// Std returns the square root of [Expr.Var].
//
//swell:test expected=std accuracy=8ulp arg0=positives
//swell:bench
func (x Expr[T]) Std(axes ...int) Expr[T] { return newExpr[T](graph.Apply(graph.Std, axes, x.n())) }
