package expr

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// Dot returns the sum of x*y along the last axis, whose sizes must match. The
// other axes broadcast.
//
//swell:numpy vecdot
//swell:surge dot
//swell:test expected=dot accuracy=4ulp arg0=positives arg1=partners
//swell:bench
func (x Expr[T]) Dot(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Dot, x.n(), y.n())) }

// DistSq returns the sum of (x-y)² along the last axis, with shapes as in [Expr.Dot].
//
//swell:numpy sum((x - y)**2, -1)
//swell:surge distSq
//swell:test expected=distSq accuracy=4ulp arg0=positives arg1=partners
//swell:bench
func (x Expr[T]) DistSq(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Each(graph.DistSq, x.n(), y.n()))
}

// Dist returns the Euclidean distance, the square root of [Expr.DistSq].
//
//swell:numpy linalg.norm(x - y, axis=-1)
//swell:surge dist
//swell:test expected=dist accuracy=4ulp arg0=positives arg1=partners
//swell:bench
func (x Expr[T]) Dist(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Dist, x.n(), y.n())) }

// LinRegress fits the line y = slope*x + intercept by least squares along the last
// axis, with shapes as in [Expr.Dot]. If all x are equal there is no such line,
// and both are NaN or mean nothing.
//
//swell:numpy polyfit(x, y, 1)
//swell:surge linregress
//swell:test expected=slope,intercept float32Accuracy=2e-5 float64Accuracy=4e-14 arg0=rising arg1=nearLine
//swell:bench
func LinRegress[T dtype.Float](x, y Expr[T]) (slope, intercept Expr[T]) {
	return newExpr[T](graph.Each(graph.Slope, x.n(), y.n())), newExpr[T](graph.Each(graph.Intercept, x.n(), y.n()))
}
