package expr_test

import (
	"math"
	"slices"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the references and the properties of linear algebra.

type matrix = whole[float64]

func epsilon[T dtype.Float]() float64 {
	return map[dtype.DType]float64{dtype.Float32: 0x1p-23, dtype.Float64: 0x1p-52}[dtype.Of[T]()]
}

func widened[T dtype.Float](x whole[T]) matrix { return naive.Map1(cast[float64, T], x) }

func frobenius(m matrix) float64 { return math.Sqrt(sumSq(m.Data)) }

// product multiplies two matrices, which have no batch.
func product(a, b matrix) matrix {
	inner, cols := b.Shape[0], b.Shape[1]
	return naive.Make([]int{a.Shape[0], cols}, func(i []int) (total float64) {
		for k := range inner {
			total += a.Data[i[0]*inner+k] * b.Data[k*cols+i[1]]
		}
		return total
	})
}

func outer[T dtype.Float](x, y whole[T]) whole[T] {
	return naive.Map2(mul, naive.Unsqueeze(x, -1), naive.Unsqueeze(y, -2))
}

func trace[T dtype.Float](x whole[T]) whole[T] { return naive.Reduce(sum, naive.Diag(x), -1) }

// determinant eliminates with plane rotations, which need no pivots and keep it.
func determinant[T dtype.Float](x whole[T]) whole[T] {
	n := x.Shape[len(x.Shape)-1]
	return naive.Reduce(func(elements []T) T {
		a, det := each(cast[float64, T], elements), 1.0
		for k := range n {
			for i := k + 1; i < n; i++ {
				sin, cos := math.Sincos(math.Atan2(a[i*n+k], a[k*n+k]))
				for j := k; j < n; j++ {
					a[k*n+j], a[i*n+j] = cos*a[k*n+j]+sin*a[i*n+j], cos*a[i*n+j]-sin*a[k*n+j]
				}
			}
			det *= a[k*n+k]
		}
		return T(det)
	}, x, -2, -1)
}

// residuals checks one matrix of a batch.
type residuals struct {
	*trial
	unit float64 // epsilon times the longer side
}

// eachMatrix calls check with the matrices at each position of the trial's batch.
func eachMatrix[T dtype.Float](tr *trial, check func(r residuals, m []matrix), arrays ...whole[T]) {
	side := slices.Max(arrays[0].Shape[len(tr.batch()):])
	for position := range naive.Size(tr.batch()) {
		var ms []matrix
		for _, a := range arrays {
			shape := a.Shape[len(a.Shape)-2:]
			all, size := naive.Stretch(a, append(tr.batch(), shape...)...), naive.Size(shape)
			ms = append(ms, widened(whole[T]{Data: all.Data[position*size:][:size], Shape: shape}))
		}
		check(residuals{tr, float64(side) * epsilon[T]()}, ms)
	}
}

// near requires a difference of at most a few units of the scale.
func (r residuals) near(what string, want, got matrix, scale float64) {
	require.Equal(r, want.Shape, got.Shape, what)
	assert.LessOrEqual(r, frobenius(naive.Map2(sub, want, got)), 4*r.unit*scale, what)
}

func (r residuals) orthonormal(what string, columns matrix) {
	identity := eye[float64](columns.Shape[1])
	r.near(what+" is orthonormal", identity, product(naive.Transpose(columns), columns), frobenius(identity))
}

// upper and lower keep a triangle, with the diagonal.
func upper(m matrix) matrix {
	return naive.Make(m.Shape, func(i []int) float64 { return where(i[0] <= i[1], m.At(i...), 0) })
}

func lower(m matrix) matrix { return naive.Transpose(upper(naive.Transpose(m))) }

// mirrored is the symmetric matrix that has the lower triangle of m.
func mirrored(m matrix) matrix {
	return naive.Make(m.Shape, func(i []int) float64 { return m.At(slices.Max(i), slices.Min(i)) })
}

// asColumns makes matrices of a right side that is a vector, and of its solution.
func asColumns[T dtype.Float](b, z whole[T]) (_, _ whole[T]) {
	if len(b.Shape) == 1 {
		return naive.Unsqueeze(b, -1), naive.Unsqueeze(z, -1)
	}
	return b, z
}

func solves[T dtype.Float](tr *trial, x, b, z whole[T]) {
	b, z = asColumns(b, z)
	eachMatrix(tr, func(r residuals, m []matrix) {
		r.near("x z = b", m[1], product(m[0], m[2]), frobenius(m[0])*frobenius(m[2]))
	}, x, b, z)
}

func inverts[T dtype.Float](tr *trial, x, inverse whole[T]) { solves(tr, x, eyeLike(x), inverse) }

func isCholesky[T dtype.Float](tr *trial, x, l whole[T]) {
	eachMatrix(tr, func(r residuals, m []matrix) {
		r.near("l is lower", lower(m[1]), m[1], 0)
		r.near("l lᵀ = x", mirrored(m[0]), product(m[1], naive.Transpose(m[1])), frobenius(m[0]))
		assert.False(r, slices.ContainsFunc(naive.Diag(m[1]).Data, math.Signbit), "the diagonal is positive")
	}, x, l)
}

func isLU[T dtype.Float](tr *trial, x, p, l, u whole[T]) {
	eachMatrix(tr, func(r residuals, m []matrix) {
		x, p, l, u := m[0], m[1], m[2], m[3]
		r.near("p is a permutation", eye[float64](x.Shape[0]), product(naive.Map1(abs, p), naive.Transpose(p)), 0)
		r.near("l is lower", lower(l), l, 0)
		r.near("l has a unit diagonal", eyeLike(l), upper(l), 0)
		assert.False(r, slices.ContainsFunc(l.Data, func(v float64) bool { return math.Abs(v) > 1 }), "the pivots are the largest")
		r.near("u is upper", upper(u), u, 0)
		r.near("p l u = x", x, product(p, product(l, u)), frobenius(x))
	}, x, p, l, u)
}

func isQR[T dtype.Float](tr *trial, x, q, triangle whole[T]) {
	eachMatrix(tr, func(r residuals, m []matrix) {
		assert.Equal(r, slices.Min(m[0].Shape), m[1].Shape[1])
		r.orthonormal("q", m[1])
		r.near("r is upper", upper(m[2]), m[2], 0)
		r.near("q r = x", m[0], product(m[1], m[2]), frobenius(m[0]))
	}, x, q, triangle)
}

func isSVD[T dtype.Float](tr *trial, x, u, s, vt whole[T]) {
	eachMatrix(tr, func(r residuals, m []matrix) {
		x, u, s, vt := m[0], m[1], m[2], m[3]
		assert.Len(r, s.Data, slices.Min(x.Shape))
		assert.True(r, slices.IsSorted(append(each(neg, s.Data), 0)), "s falls towards 0")
		r.orthonormal("u", u)
		r.orthonormal("v", naive.Transpose(vt))
		r.near("u s vt = x", x, product(naive.Map2(mul, u, s), vt), frobenius(x))
	}, x, u, naive.Unsqueeze(s, -2), vt)
}

// isLeastSquares relies on singular values that are 0 or within a factor of 2. The
// shortest z is then one that x stretches by at least half of the largest.
func isLeastSquares[T dtype.Float](tr *trial, x, b, z whole[T]) {
	b, z = asColumns(b, z)
	eachMatrix(tr, func(r residuals, m []matrix) {
		x, b, z := m[0], m[1], m[2]
		xt, size := naive.Transpose(x), frobenius(x)
		r.near("the normal equations", product(xt, b), product(xt, product(x, z)), size*(frobenius(b)+size*frobenius(z)))
		typical := size / math.Sqrt(float64(max(1, slices.Min(x.Shape))))
		assert.GreaterOrEqual(r, frobenius(product(x, z)), 0.49*typical*frobenius(z), "z is short")
	}, x, b, z)
}

func isEigh[T dtype.Float](tr *trial, x, values, vectors whole[T]) {
	eachMatrix(tr, func(r residuals, m []matrix) {
		x := mirrored(m[0])
		assert.True(r, slices.IsSorted(m[1].Data), "the values rise")
		r.orthonormal("v", m[2])
		r.near("x v = λ v", naive.Map2(mul, m[2], m[1]), product(x, m[2]), frobenius(x))
	}, x, naive.Unsqueeze(values, -2), vectors)
}

func isEig[T dtype.Float](tr *trial, x, re, im, leftRe, leftIm, rightRe, rightIm whole[T]) {
	eachMatrix(tr, func(r residuals, m []matrix) {
		scale := frobenius(m[0]) * math.Sqrt(float64(tr.order()))
		arePairs := func(side string, x, re, im, vRe, vIm matrix) {
			times := func(a, b matrix) matrix { return naive.Map2(mul, a, b) }
			r.near(side+", real", naive.Map2(sub, times(vRe, re), times(vIm, im)), product(x, vRe), scale)
			r.near(side+", imaginary", naive.Map2(add, times(vRe, im), times(vIm, re)), product(x, vIm), scale)
			lengths := naive.Reduce(sumSq, naive.Concat(0, vRe, vIm), 0)
			r.near(side+" lengths", fullLike(lengths, 1), lengths, float64(tr.order()))
		}
		arePairs("left", naive.Transpose(m[0]), m[1], naive.Map1(neg, m[2]), m[3], m[4])
		arePairs("right", m[0], m[1], m[2], m[5], m[6])
		r.near("the values sum to the trace", trace(m[0]), naive.Reduce(sum, m[1]), scale)
	}, x, naive.Unsqueeze(re, -2), naive.Unsqueeze(im, -2), leftRe, leftIm, rightRe, rightIm)
}
