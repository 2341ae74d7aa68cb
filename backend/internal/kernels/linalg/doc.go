// Package linalg has the matrix factorizations, and the solvers that are built on them. Each
// matrix of a batch is one task.
//
// LU with partial pivoting, Cholesky and the triangular solves are recursive. Each cuts its
// matrix in four, as LU does here:
//
//	[A11 A12]    factor the left columns, A11 over A21
//	[A21 A22]    solve L11 U12 = A12
//	             update A22 -= L21 U12, which is a GEMM
//	             factor A22
//
// Only small leaves use plain loops, so nearly all the arithmetic is in GEMM, and no block size
// needs tuning to a cache. Solve, Det and the cofactors come from LU. QR, the SVD and the
// eigenproblems are gonum's LAPACK, in float64 (lapack.go), and least squares uses that SVD.
//
// Each routine first measures its input. The fast path takes a matrix of moderate scale as it
// is. The slow path scales it by powers of two, which is exact, and undoes that in the result
// (scale.go). For LU it equilibrates rows and columns, so that pivots are well chosen (equilibrate.go).
package linalg
