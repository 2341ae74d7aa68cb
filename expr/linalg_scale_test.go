package expr_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file tries linear algebra and its gradients at the extremes of scale.

// eachOrder runs a test on batches of matrices within a leaf of the recursion, and beyond.
func eachOrder(t *testing.T, test func(t *testing.T, fresh func() *trial, n int)) {
	for _, n := range []int{1, 2, 5, 19} {
		t.Run(fmt.Sprint("order ", n), func(t *testing.T) {
			test(t, func() *trial { return newTrial(t, n, setting{shape: []int{batchOfPowers, n}}) }, n)
		})
	}
}

func TestFactorsAtAnyScale(t *testing.T) {
	inBothTypes(t, factorsAtAnyScale[float32], factorsAtAnyScale[float64])
}

func factorsAtAnyScale[T dtype.Float](t *testing.T) {
	p, perValue := extremePowers[T](3), extremePowers[T](2)
	eachOrder(t, func(_ *testing.T, fresh func() *trial, n int) {
		for _, cols := range []int{n, n + 2, max(n-2, 1)} {
			for _, a := range textures[T](fresh(), batchOfPowers, n, cols) {
				tr := fresh()
				x := scaledInput(tr, a, p)
				permutation, l, u := x.LU()
				q, triangle := x.QR()
				left, s, right := x.SVD()
				for r := range results(tr, permutation, l, u, q, triangle, left, s, right) {
					isLU(tr, a, r[0], r[1], scaledDown(r[2], p))
					isQR(tr, a, r[3], scaledDown(r[4], p))
					isSVD(tr, a, r[5], scaledDown(r[6], perValue), r[7])
				}
				if cols != n {
					continue
				}
				values, vectors := x.Eigh()
				re, im, leftRe, leftIm, rightRe, rightIm := x.Eig()
				for r := range results(tr, values, vectors, re, im, leftRe, leftIm, rightRe, rightIm) {
					isEigh(tr, a, scaledDown(r[0], perValue), r[1])
					isEig(tr, a, scaledDown(r[2], perValue), scaledDown(r[3], perValue), r[4], r[5], r[6], r[7])
				}
			}
		}
	})
}

func TestFactorsOfUnevenColumns(t *testing.T) {
	inBothTypes(t, factorsOfUnevenColumns[float32], factorsOfUnevenColumns[float64])
}

func factorsOfUnevenColumns[T dtype.Float](t *testing.T) {
	eachOrder(t, func(_ *testing.T, fresh func() *trial, n int) {
		tr := fresh()
		a, cols := unbound(tr, squareMatrices[T]), randomPowers[T](tr, 0.8, batchOfPowers, 1, n)
		x := scaledInput(tr, a, cols)
		p, l, u := x.LU()
		q, triangle := x.QR()
		for r := range results(tr, p, l, u, q, triangle) {
			isLU(tr, a, r[0], r[1], scaledDown(r[2], cols))
			isQR(tr, a, r[3], scaledDown(r[4], cols))
		}
	})
}

// The first column of each has a length that overflows, or its elements add up to one that does.
func TestMatricesNearOverflow(t *testing.T) {
	inBothTypes(t, matricesNearOverflow[float32], matricesNearOverflow[float64])
}

func matricesNearOverflow[T dtype.Float](t *testing.T) {
	tr, top := newTrial(t, 0, setting{shape: []int{2}}), naive.Scalar(topPower[T]()-1)
	a, b := arrayOf([]T{1.25, 1.25, -1.25, 1.25}, 2, 2), arrayOf([]T{1.5, 1.75}, 2)
	x, sides := scaledInput(tr, a, top), scaledInput(tr, b, top)
	q, triangle := x.QR()
	for r := range results(tr, x.Solve(sides), x.LstSq(sides), q, triangle) {
		solves(tr, a, b, r[0])
		solves(tr, a, b, r[1])
		isQR(tr, a, r[2], scaledDown(r[3], top))
	}
}

// grading is the exponents by which the rows and the columns of a batch are scaled.
type grading struct{ rows, cols powers }

func (g grading) both() powers { return plusPowers(g.rows, g.cols) }

// gradings returns one with a scale for each matrix, one with uneven rows, one with uneven
// columns, and last one with both. The uneven ones reach a fraction of the type's range.
func gradings[T dtype.Float](tr *trial, n int, reach float64) []grading {
	half, none := timesPowers(extremePowers[T](3), 0.5), naive.Reshape(naive.Scalar(0), 1, 1, 1)
	rows := func(fraction float64) powers { return randomPowers[T](tr, fraction, batchOfPowers, n, 1) }
	cols := func(fraction float64) powers { return randomPowers[T](tr, fraction, batchOfPowers, 1, n) }
	return []grading{{half, half}, {rows(reach), none}, {none, cols(reach)}, {rows(reach / 2), cols(reach / 2)}}
}

func swapped[E any](x naive.Array[E]) naive.Array[E] { return naive.Transpose(x, 0, 2, 1) }

// tridiagonals are sparse, and have a tiny diagonal that must not give the pivots.
func tridiagonals[T dtype.Float](tr *trial) array[T] {
	n := tr.order()
	return input(tr, append(tr.batch(), n, n), func(position int) T {
		switch i, j := position/n%n, position%n; {
		case i == j:
			return where[T](i == n-1, 1, 1e-3)
		case i == j+1 || j == i+1:
			return T(1 + tr.Float64()/4)
		}
		return 0
	})
}

func TestSolvingAtAnyScale(t *testing.T) {
	inBothTypes(t, solvingAtAnyScale[float32], solvingAtAnyScale[float64])
}

func solvingAtAnyScale[T dtype.Float](t *testing.T) {
	eachOrder(t, func(_ *testing.T, fresh func() *trial, n int) {
		for _, g := range gradings[T](fresh(), n, 0.7) {
			for _, b := range textures[T](fresh(), batchOfPowers, n, 3) {
				tr := fresh()
				a, sides := unbound(tr, squareMatrices[T]), randomPowers[T](tr, 0.2, 3)
				x := scaledInput(tr, a, g.both())
				for r := range results(tr, x.Solve(scaledInput(tr, b, plusPowers(g.rows, sides))), x.Inv()) {
					solves(tr, a, b, scaledDown(scaledUp(r[0], swapped(g.cols)), sides))
					inverts(tr, a, scaledUp(r[1], swapped(g.both())))
				}
			}
		}
		for _, g := range gradings[T](fresh(), n, 0.7)[:3] { // both at once can still mislead the pivoting of a sparse matrix
			tr := fresh()
			a := unbound(tr, tridiagonals[T])
			for r := range results(tr, scaledInput(tr, a, g.both()).Inv()) {
				inverts(tr, a, scaledUp(r[0], swapped(g.both())))
			}
		}
	})
}

// The matrix and the columns of the right side each have a scale of their own.
func TestRightSidesOfOtherScales(t *testing.T) {
	inBothTypes(t, rightSidesOfOtherScales[float32], rightSidesOfOtherScales[float64])
}

func rightSidesOfOtherScales[T dtype.Float](t *testing.T) {
	p := extremePowers[T](3)
	sides := naive.Map2(func(e, share int) int { return e * share / 2 }, p, powers{Data: []int{0, 1, 2}, Shape: []int{3}})
	eachOrder(t, func(_ *testing.T, fresh func() *trial, n int) {
		for _, b := range textures[T](fresh(), batchOfPowers, n, 3) {
			tr := fresh()
			a := unbound(tr, squareMatrices[T])
			tall := unbound(tr, func(tr *trial) array[T] { return conditioned[T](tr, rankDeficient, (n+1)/2, false) })
			y := scaledInput(tr, b, sides)
			for r := range results(tr, scaledInput(tr, a, p).Solve(y), scaledInput(tr, tall, p).LstSq(y)) {
				solves(tr, a, b, scaledUp(r[0], plusPowers(p, timesPowers(sides, -1))))
				isLeastSquares(tr, tall, b, scaledUp(r[1], plusPowers(p, timesPowers(sides, -1))))
			}
		}
	})
}

func TestDiagonalsThatSpanTheRange(t *testing.T) {
	for _, size := range []float64{0x1p-120, 0x1p-60} {
		tr, x := given[float32](t, []float64{1 / size, size})
		expect(tr, x.Diag().Solve(expr.Full[float32](1, 2)), arrayOf([]float32{float32(size), float32(1 / size)}, 2))
	}
	tr, x := given[float64](t, []float64{1e200, 1e-200})
	_, s, _ := x.Diag().SVD()
	values, _ := x.Diag().Eigh()
	re, _, _, _, _, _ := x.Diag().Eig()
	for r := range results(tr, s, values.Flip(0), re) {
		for _, got := range r {
			approx.EqualSlice(t, []float64{1e200, 1e-200}, got.Data, approx.ULP(4))
		}
	}
}

func TestSingularAtAnyScale(t *testing.T) {
	inBothTypes(t, singularAtAnyScale[float32], singularAtAnyScale[float64])
}

func singularAtAnyScale[T dtype.Float](t *testing.T) {
	a := arrayOf([]T{1, 2, 3, 4, 5, 6, 7, 8, 9}, 3, 3)
	for _, g := range gradings[T](newTrial(t, 0, setting{}), 3, 0.7) {
		tr := newTrial(t, 0, setting{})
		expect(tr, scaledInput(tr, a, g.both()).Det(), arrayOf(make([]T, batchOfPowers), batchOfPowers))
	}
}

// nearEach compares each matrix of a batch with what it should be, relative to the size of that.
func nearEach[T dtype.Float](tr *trial, what string, want, got whole[T]) {
	eachMatrix(tr, func(r residuals, m []matrix) { r.near(what, m[0], m[1], 4*frobenius(m[0])) }, want, got)
}

// cofactorsOf returns the cofactors by their definition, as determinants of minors.
func cofactorsOf[T dtype.Float](a whole[T]) whole[T] {
	n := a.Shape[1]
	others := func(i int) []int {
		return slices.Delete(naive.Make([]int{n}, func(k []int) int { return k[0] }).Data, i, i+1)
	}
	return naive.Make(a.Shape, func(i []int) T {
		minor := naive.Take(naive.Take(naive.Pick(a, 0, i[0]), 0, others(i[1])), 1, others(i[2]))
		return where[T]((i[1]+i[2])%2 == 0, 1, -1) * determinant(minor).Data[0]
	})
}

// Each row's scale is the inverse of a column's, so that the determinant is ordinary.
func TestDetOfUnevenMatrices(t *testing.T) {
	inBothTypes(t, detOfUnevenMatrices[float32], detOfUnevenMatrices[float64])
}

func detOfUnevenMatrices[T dtype.Float](t *testing.T) {
	eachOrder(t, func(t *testing.T, fresh func() *trial, n int) {
		for _, f := range []flaw{sound, rankDeficient} {
			tr := fresh()
			a, rows := unbound(tr, nearIdentities[T]), randomPowers[T](tr, 0.35, batchOfPowers, n, 1)
			if f == rankDeficient { // by a column of zeros, at any place
				a = naive.Make(a.Shape, func(i []int) T { return where(i[2] == i[0]%n, 0, a.At(i...)) })
			}
			p := plusPowers(rows, timesPowers(swapped(naive.Step(rows, 1, -1)), -1))
			x, want := scaledInput(tr, a, p), cofactorsOf(a)
			for r := range results(tr, x.Det(), expr.Grad(x.Det(), x)[0]) {
				approx.EqualSlice(t, determinant(a).Data, r[0].Data, approx.Abs(float64(8*n)*epsilon[T]()))
				nearEach(tr, "the cofactors", want, scaledUp(r[1], p))
			}
		}
	})
}

func TestGradientOfSingularDet(t *testing.T) {
	inBothTypes(t, gradientOfSingularDet[float32], gradientOfSingularDet[float64])
}

func gradientOfSingularDet[T dtype.Float](t *testing.T) {
	for _, c := range []struct{ a, want []float64 }{
		{[]float64{1e4, 0, 0, 0, 1e-3, 0, 0, 0, 0}, []float64{0, 0, 0, 0, 0, 0, 0, 0, 10}},
		{[]float64{0, 0, 0, 0, 1e30, 0, 0, 0, 1e-29}, []float64{10, 0, 0, 0, 0, 0, 0, 0, 0}},
		{[]float64{0, 2, 0, 0, 0, 3, 0, 0, 0}, []float64{0, 0, 0, 0, 0, 0, 6, 0, 0}}, // every pivot is zero, yet the rank is 2
		{[]float64{5, 0, 0, 0, 0, 0, 0, 0, 0}, make([]float64, 9)},
		{slices.Repeat([]float64{0.7}, 9), make([]float64, 9)},
	} {
		tr, x := given[T](t, c.a, 3, 3)
		expect(tr, expr.Grad(x.Det(), x)[0], arrayOf(each(cast[T, float64], c.want), 3, 3), approx.Rel(4*epsilon[T]()), approx.Rel(4*epsilon[T]()))
	}

	// Sparse matrices of small whole numbers have every rank, and zero pivots at every place.
	const count, n = 300, 4
	tr := newTrial(t, 0, setting{})
	a := input(tr, []int{count, n, n}, func(int) T { return T(tr.IntN(2) * (tr.IntN(3) - 1)) })
	near := approx.Abs(32 * epsilon[T]())
	expect(tr, expr.Grad(a.expr.Det(), a.expr)[0], cofactorsOf(a.Array), near, near)
}

// The inverse of this triangle overflows, and its determinant underflows.
func TestCofactorsOfASteepTriangle(t *testing.T) {
	const n = 12
	tr := newTrial(t, 0, setting{shape: []int{1, n}})
	a := input(tr, []int{1, n, n}, func(p int) float32 {
		return where[float32](p%n == p/n, 0x1p-14, 0) + where[float32](p%n == p/n+1, 1, 0)
	})
	for r := range results(tr, expr.Grad(a.expr.Det(), a.expr)[0]) {
		nearEach(tr, "the cofactors", cofactorsOf(a.Array), r[0])
	}
}

// For a diagonal matrix of order 3, the cofactors are products of two elements, and their
// derivatives single ones. So the cofactors can be out of range alone.
func TestCofactorsOutOfRange(t *testing.T) {
	for _, size := range []float64{1e-30, 1e30} {
		tr, d := given[float32](t, []float64{size, 2 * size, 3 * size})
		times := func(v ...float64) whole[float32] {
			return arrayOf(each(func(v float64) float32 { return float32(v * size) }, v), 3)
		}
		expect(tr, expr.Grad(d.Diag().Det().DivScalar(float32(size)), d)[0], times(6, 3, 2), approx.Rel(1e-6))
		expect(tr, expr.Grad(expr.Grad(d.Diag().Det(), d)[0], d)[0], times(5, 4, 3), approx.Rel(1e-6))
	}
}

func TestCholeskyAtAnyScale(t *testing.T) {
	inBothTypes(t, choleskyAtAnyScale[float32], choleskyAtAnyScale[float64])
}

// The gradients at ordinary scales are those that finite differences check.
func choleskyAtAnyScale[T dtype.Float](t *testing.T) {
	eachOrder(t, func(_ *testing.T, fresh func() *trial, n int) {
		half, none := timesPowers(extremePowers[T](3), 0.5), naive.Scalar(0)
		uneven := randomPowers[T](fresh(), 0.35, batchOfPowers, n, 1)
		for _, c := range []struct{ rows, loss powers }{{half, none}, {half, timesPowers(half, 2.5)}, {uneven, none}} {
			for _, w := range textures[T](fresh(), batchOfPowers, n, n) {
				tr := fresh()
				a, p := unbound(tr, definiteMatrices[T]), plusPowers(c.rows, swapped(c.rows))
				x, plain := scaledInput(tr, a, p), scaledInput(tr, a, none)
				got := gradientsWith(x.Cholesky(), scaledInput(tr, w, plusPowers(c.loss, timesPowers(c.rows, -1))), x)[0]
				want := gradientsWith(plain.Cholesky(), scaledInput(tr, w, none), plain)[0]
				for r := range results(tr, x.Cholesky(), want, got) {
					isCholesky(tr, a, scaledDown(r[0], c.rows))
					nearEach(tr, "the gradient", r[1], scaledUp(r[2], plusPowers(p, timesPowers(c.loss, -1))))
					assert.Equal(tr, naive.Pick(widened(r[2]), 0, 0), lower(naive.Pick(widened(r[2]), 0, 0)))
				}
			}
		}
	})
}

func TestCholeskyOfSubnormals(t *testing.T) {
	tr, x := given[float64](t, []float64{0x3p-1074, 0x1p-1074, 0x1p-1074, 0x2p-1074}, 2, 2)
	want := scaledUp(arrayOf([]float64{math.Sqrt(3), 0, 1 / math.Sqrt(3), math.Sqrt(5.0 / 3)}, 2, 2), naive.Scalar(-537))
	expect(tr, x.Cholesky(), want, approx.ULP(2), approx.ULP(2))
}

// The gradient of a square root is infinite at each zero above the diagonal.
func TestCholeskyIgnoresTheGradientInItsZeros(t *testing.T) {
	tr, x := given[float64](t, []float64{4, 2, 2, 10}, 2, 2)
	l := x.Cholesky()
	kept := expr.Concat(0, l.Row(0).Slice(0, 0, 1), l.Row(1))
	for r := range results(tr, expr.Grad(kept.Sqrt(), x)[0], expr.Grad(l.Sqrt(), x)[0]) {
		approx.EqualSlice(t, r[0].Data, r[1].Data, approx.ULP(2))
	}
}

func TestGradientsOfSolvingAtAnyScale(t *testing.T) {
	inBothTypes(t, gradientsOfSolvingAtAnyScale[float32], gradientsOfSolvingAtAnyScale[float64])
}

func gradientsOfSolvingAtAnyScale[T dtype.Float](t *testing.T) {
	eachOrder(t, func(_ *testing.T, fresh func() *trial, n int) {
		none := naive.Reshape(naive.Scalar(0), 1, 1, 1)
		// The gradient of Inv passes through the ratios of the rows' scales, which must be in range.
		for _, g := range gradings[T](fresh(), n, 0.45) {
			for _, w := range textures[T](fresh(), batchOfPowers, n, n) {
				tr := fresh()
				a, b := unbound(tr, squareMatrices[T]), unbound(tr, squareMatrices[T])
				gradients := func(g grading) []expr.Expr[T] { // of losses that the grading does not change
					x, y := scaledInput(tr, a, g.both()), scaledInput(tr, b, g.rows)
					return append(gradientsWith(x.Solve(y), scaledInput(tr, w, swapped(g.cols)), x, y), gradientsWith(x.Inv(), scaledInput(tr, w, swapped(g.both())), x)...)
				}
				for r := range results(tr, slices.Concat(gradients(grading{none, none}), gradients(g))...) {
					nearEach(tr, "Solve, in the matrix", r[0], scaledUp(r[3], g.both()))
					nearEach(tr, "Solve, in the right side", r[1], scaledUp(r[4], g.rows))
					nearEach(tr, "Inv", r[2], scaledUp(r[5], g.both()))
				}
			}
		}
	})
}

func TestProductsAtAnyScale(t *testing.T) {
	inBothTypes(t, productsAtAnyScale[float32], productsAtAnyScale[float64])
}

func productsAtAnyScale[T dtype.Float](t *testing.T) {
	p := extremePowers[T](3)
	eachOrder(t, func(_ *testing.T, fresh func() *trial, n int) {
		for _, a := range textures[T](fresh(), batchOfPowers, n, n) {
			tr := fresh()
			b, w := unbound(tr, squareMatrices[T]), unbound(tr, squareMatrices[T])
			x, y := scaledInput(tr, a, p), scaledInput(tr, b, timesPowers(p, -1))
			for r := range results(tr, append(gradientsWith(x.MatMul(y), scaledInput(tr, w, naive.Scalar(0)), x, y), x.MatMul(y))...) {
				nearEach(tr, "the gradient in x", matMul(w, swapped(b)), scaledUp(r[0], p))
				nearEach(tr, "the gradient in y", matMul(swapped(a), w), scaledDown(r[1], p))
				nearEach(tr, "the product", matMul(a, b), r[2])
			}
		}
	})
}

// The eigenvalues of a cyclic shift lie on a circle. From order 76, gonum uses another iteration.
func TestEigOfACyclicShift(t *testing.T) {
	const n = 76
	for name, c := range map[string]struct {
		radius, grade float64 // element i is the radius times the grade, or over it if i is odd
		beside        float64 // an eigenvalue in a block of its own
	}{
		"small": {1e-16, 1, 1e-16}, "tiny": {1e-300, 1, 1e-300}, "huge": {1e300, 1, 1e300},
		"graded": {1, 0x1p200, 1}, "beside a larger block": {1e-30, 1, 1},
	} {
		tr, x := given[float64](t, naive.Make([]int{n + 1, n + 1}, func(i []int) float64 {
			if i[0] == n {
				return where(i[1] == n, c.beside, 0)
			}
			return where(i[1] == (i[0]+1)%n, c.radius*where(i[0]%2 == 0, c.grade, 1/c.grade), 0)
		}).Data, n+1, n+1)
		re, im, _, _, _, _ := x.Eig()
		for r := range results(tr, re.Hypot(im)) {
			slices.Sort(r[0].Data)
			assert.InEpsilonSlice(t, append(slices.Repeat([]float64{c.radius}, n), c.beside), r[0].Data, where(c.grade == 1, 1e-13, 1e-10), name) // balancing undoes a grade only roughly
		}
	}
}

func TestRealEigenvaluesHaveNoImaginaryParts(t *testing.T) {
	tr := newTrial(t, 0, setting{shape: []int{7}})
	a := unbound(tr, definiteMatrices[float64])
	_, im, _, leftIm, _, rightIm := scaledInput(tr, a, naive.Scalar(-700)).Eig()
	for r := range results(tr, im, leftIm, rightIm) {
		for _, got := range r {
			assert.Equal(t, make([]float64, len(got.Data)), got.Data)
		}
	}
}
