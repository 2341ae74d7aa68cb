package expr

import "github.com/swell-go/swell/internal/graph"

// Axes before a matrix's two are a batch. A matrix that cannot be factored, or a
// NaN or an infinity in it or in a right side, is an exec.MatrixError from Run.

// MatMul returns the matrix product of x and y: [m, k] by [k, n] gives [m, n].
// Axes before the last two are batches, and broadcast. A vector is a row on the
// left and a column on the right, and its axis is dropped. Zeros are multiplied
// like any number, so 0 * NaN is kept.
//
//swell:numpy matmul
//swell:test expected=matMul accuracy=16ulp arg0=positives arg1=factors
//swell:bench
func (x Expr[T]) MatMul(y Expr[T]) Expr[T] {
	return newExpr[T](graph.Apply(graph.MatMul, nil, x.n(), y.n()))
}

// Outer returns the matrix of the products x[i] * y[j], along the last axes.
//
//swell:numpy outer
//swell:test expected=outer arg0=positives arg1=partners
//swell:bench
func (x Expr[T]) Outer(y Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Outer, x.n(), y.n())) }

// Trace returns the sum of the diagonal.
//
//swell:numpy trace
//swell:test expected=trace shapes=matrixShapes accuracy=4ulp arg0=positiveMatrices
//swell:bench
func (x Expr[T]) Trace() Expr[T] { return newExpr[T](graph.Each(graph.Trace, x.n())) }

// Solve returns the z for which x z = b, where b is one vector, or matrices.
//
// A matrix counts as singular if a pivot is zero or has lost all its digits to
// rounding, whatever its scale. One that is only nearly so is solved.
//
//swell:numpy linalg.solve
//swell:test expected=solves shapes=matrixShapes arg0=squareMatrices arg1=rightSides
//swell:bench
func (x Expr[T]) Solve(b Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.Solve, x.n(), b.n())) }

// Inv returns the inverse. To multiply by it, [Expr.Solve] is faster and more accurate.
//
//swell:numpy linalg.inv
//swell:surge inv
//swell:test expected=inverts shapes=matrixShapes arg0=squareMatrices
//swell:bench
func (x Expr[T]) Inv() Expr[T] { return newExpr[T](graph.Each(graph.Inv, x.n())) }

// Det returns the determinant, which is 0 for a singular matrix.
//
//swell:numpy linalg.det
//swell:surge det
//swell:test expected=determinant shapes=matrixShapes float32Accuracy=1e-4 float64Accuracy=1e-12 arg0=nearIdentities
//swell:bench
func (x Expr[T]) Det() Expr[T] { return newExpr[T](graph.Each(graph.Det, x.n())) }

// Cholesky returns the lower triangular l for which l lᵀ = x. It reads only the lower
// triangle of x, which must be positive definite.
//
//swell:numpy linalg.cholesky
//swell:test expected=isCholesky shapes=matrixShapes arg0=definiteMatrices
//swell:bench
func (x Expr[T]) Cholesky() Expr[T] { return newExpr[T](graph.Each(graph.Cholesky, x.n())) }

// LU returns a permutation matrix, a lower triangle with ones on its diagonal, and an
// upper one, for which x = p l u. The matrix may be singular, and need not be square.
//
//swell:numpy scipy.linalg.lu
//swell:test expected=isLU shapes=matrixShapes gradient=none arg0=anyMatrices
//swell:bench
func (x Expr[T]) LU() (p, l, u Expr[T]) {
	part := parts(graph.LU, x.n())
	return newExpr[T](part(0)), newExpr[T](part(1)), newExpr[T](part(2))
}

// QR returns orthonormal columns and an upper triangle for which x = q r. For an m
// by n matrix, their inner size is the smaller of the two.
//
//swell:numpy linalg.qr
//swell:test expected=isQR shapes=matrixShapes gradient=none arg0=anyMatrices
//swell:bench
func (x Expr[T]) QR() (q, r Expr[T]) {
	part := parts(graph.QR, x.n())
	return newExpr[T](part(0)), newExpr[T](part(1))
}

// SVD returns the thin singular value decomposition, x = u diag(s) vt, with s falling.
//
//swell:numpy linalg.svd(x, full_matrices=False)
//swell:test expected=isSVD shapes=matrixShapes gradient=none arg0=anyMatrices
//swell:bench
func (x Expr[T]) SVD() (u, s, vt Expr[T]) {
	part := parts(graph.SVD, x.n())
	return newExpr[T](part(0)), newExpr[T](part(1)), newExpr[T](part(2))
}

// LstSq returns the shortest z that brings x z nearest to b, which is as in
// [Expr.Solve]. It works in float64. As in NumPy, a singular value counts as 0 if it is
// below the largest times the longer side times 2^-52, unless that is only because
// the columns have different units. In float32 it also counts as 0 if rounding the
// elements to float32 could account for it.
//
//swell:numpy linalg.lstsq
//swell:test expected=isLeastSquares shapes=matrixShapes gradient=none arg0=evenMatrices arg1=rightSides
//swell:bench
func (x Expr[T]) LstSq(b Expr[T]) Expr[T] { return newExpr[T](graph.Each(graph.LstSq, x.n(), b.n())) }

// Eigh returns the rising eigenvalues of a symmetric matrix, and its eigenvectors as
// columns. It reads only the lower triangle.
//
//swell:numpy linalg.eigh
//swell:test expected=isEigh shapes=matrixShapes gradient=none arg0=anySquareMatrices
//swell:bench
func (x Expr[T]) Eigh() (values, vectors Expr[T]) {
	part := parts(graph.Eigh, x.n())
	return newExpr[T](part(0)), newExpr[T](part(1))
}

// Eig returns the complex eigenvalues of a square matrix, and its left and right
// eigenvectors as complex columns of length 1: lᴴ x = λ lᴴ, and x r = λ r.
//
//swell:numpy linalg.eig
//swell:surge eigenDecompose
//swell:test expected=isEig shapes=matrixShapes gradient=none arg0=anySquareMatrices
//swell:bench
func (x Expr[T]) Eig() (re, im, leftRe, leftIm, rightRe, rightIm Expr[T]) {
	part := parts(graph.Eig, x.n())
	return newExpr[T](part(0)), newExpr[T](part(1)), newExpr[T](part(2)),
		newExpr[T](part(3)), newExpr[T](part(4)), newExpr[T](part(5))
}
