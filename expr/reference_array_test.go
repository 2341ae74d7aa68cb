package expr_test

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the reference functions on whole arrays.

type whole[T dtype.Float] = naive.Array[T]

func ramp[T dtype.Float](_ string, shape ...int) whole[T] {
	next := T(0)
	return naive.Make(shape, func([]int) T { next++; return next })
}

func constant[T dtype.Float](v T) whole[T] { return naive.Scalar(v) }

func arrayOf[T dtype.Float](data []T, shape ...int) whole[T] {
	return whole[T]{Data: data, Shape: shape}
}

func named[T dtype.Float](x whole[T], _ string) whole[T] { return x }

func reshape[T dtype.Float](x whole[T], shape ...int) whole[T] {
	return naive.Reshape(x, shape...)
}

func transposed[T dtype.Float](x whole[T]) whole[T] { return naive.Transpose(x) }

func unsqueeze[T dtype.Float](x whole[T], axis int) whole[T] {
	return naive.Unsqueeze(x, axis)
}

func slice[T dtype.Float](x whole[T], axis, start, stop int) whole[T] {
	return naive.Slice(x, axis, start, stop)
}

func matMul[T dtype.Float](x, y whole[T]) whole[T] { return naive.MatMul(x, y) }

func layerNorm[T dtype.Float](x whole[T], axis int, eps T) whole[T] {
	return naive.Along(func(line []T) []T {
		xs := each(cast[float64, T], line)
		centre, scale := mean(xs), math.Sqrt(variance(xs)+float64(eps))
		return each(func(x float64) T { return T((x - centre) / scale) }, xs)
	}, x, axis)
}

func dot[T dtype.Float](x, y whole[T]) whole[T] { return naive.Reduce(sum, naive.Map2(mul, x, y), -1) }
func distSq[T dtype.Float](x, y whole[T]) whole[T] {
	return naive.Reduce(sumSq, naive.Map2(sub, x, y), -1)
}
func dist[T dtype.Float](x, y whole[T]) whole[T] { return naive.Map1(sqrt, distSq(x, y)) }

// slope is by the textbook formula, which is good enough for an x around 0.
func slope[T dtype.Float](x, y whole[T]) whole[T] {
	means := func(a whole[float64]) whole[float64] { return naive.Reduce(mean, a, -1) }
	xs, ys := naive.Map1(cast[float64, T], x), naive.Map1(cast[float64, T], y)
	covariance := naive.Map2(sub, means(naive.Map2(mul, xs, ys)), naive.Map2(mul, means(xs), means(ys)))
	return naive.Map1(cast[T, float64], naive.Map2(div, covariance, naive.Reduce(variance, xs, -1)))
}

func intercept[T dtype.Float](x, y whole[T]) whole[T] {
	return naive.Map2(sub, naive.Reduce(mean, y, -1), naive.Map2(mul, slope(x, y), naive.Reduce(mean, x, -1)))
}

func permuted[T dtype.Float](x whole[T], perm ...int) whole[T]   { return naive.Transpose(x, perm...) }
func squeeze[T dtype.Float](x whole[T], axis int) whole[T]       { return naive.Pick(x, axis, 0) }
func stepped[T dtype.Float](x whole[T], axis, step int) whole[T] { return naive.Step(x, axis, step) }
func flip[T dtype.Float](x whole[T], axis int) whole[T]          { return naive.Step(x, axis, -1) }
func row[T dtype.Float](x whole[T], i int) whole[T]              { return naive.Pick(x, -2, i) }
func col[T dtype.Float](x whole[T], j int) whole[T]              { return naive.Pick(x, -1, j) }
func diag[T dtype.Float](x whole[T]) whole[T]                    { return naive.Diag(x) }
func concat[T dtype.Float](axis int, xs ...whole[T]) whole[T]    { return naive.Concat(axis, xs...) }

func broadcastTo[T dtype.Float](x whole[T], shape ...int) whole[T] { return naive.Stretch(x, shape...) }
func broadcastLike[T dtype.Float](x, y whole[T]) whole[T]          { return naive.Stretch(x, y.Shape...) }

func full[T dtype.Float](v T, shape ...int) whole[T]   { return naive.Stretch(naive.Scalar(v), shape...) }
func fullLike[T dtype.Float](x whole[T], v T) whole[T] { return full(v, x.Shape...) }
func eye[T dtype.Float](n int) whole[T]                { return naive.Diag(full[T](1, n)) }
func arange[T dtype.Float](n int) whole[T]             { return arangeLike(full[T](0, n)) }

func eyeLike[T dtype.Float](x whole[T]) whole[T] {
	return naive.Make(x.Shape, func(i []int) T { return where[T](i[len(i)-1] == i[len(i)-2], 1, 0) })
}

func arangeLike[T dtype.Float](x whole[T]) whole[T] {
	return naive.Map1(func(v T) T { return v - 1 }, ramp[T]("", x.Shape...))
}
