package naive

import (
	"cmp"
	"math"
	"slices"
)

// This file has the textbook algorithms for one matrix. They are accurate only if it is well
// conditioned.

// Matrix is an array with two axes.
type Matrix = Array[float64]

// Batched applies f to the last axes of a, for each position along the axes before those.
// It returns a batch of each result of f. The array must not be empty.
func Batched(f func(Array[float64]) []Array[float64], axes int, a Array[float64]) (results []Array[float64]) {
	batch, item := a.Shape[:len(a.Shape)-axes], a.Shape[len(a.Shape)-axes:]
	for data := range slices.Chunk(a.Data, Size(item)) {
		for i, result := range f(Array[float64]{data, item}) {
			if i == len(results) {
				results = append(results, Array[float64]{Shape: slices.Concat(batch, result.Shape)})
			}
			results[i].Data = append(results[i].Data, result.Data...)
		}
	}
	return results
}

// Eye returns ones on the diagonal of the last two axes, and zeros elsewhere.
func Eye(shape ...int) Array[float64] {
	return Make(shape, func(i []int) float64 {
		if i[len(i)-2] == i[len(i)-1] {
			return 1
		}
		return 0
	})
}

func rowsOf(a Matrix) [][]float64 {
	return slices.Collect(slices.Chunk(slices.Clone(a.Data), a.Shape[1]))
}

func matrixOf(rows [][]float64) Matrix {
	return Matrix{slices.Concat(rows...), []int{len(rows), len(rows[0])}}
}

func dot(x, y []float64) (sum float64) {
	for i := range x {
		sum += x[i] * y[i]
	}
	return sum
}

// subtract sets y to y - factor*x.
func subtract(y []float64, factor float64, x []float64) {
	for i := range y {
		y[i] -= factor * x[i]
	}
}

func divide(x []float64, divisor float64) {
	for i := range x {
		x[i] /= divisor
	}
}

// LU returns p, l and u, by Gaussian elimination with partial pivoting.
func LU(a Matrix) []Matrix {
	m, k := a.Shape[0], slices.Min(a.Shape)
	p, l, u := rowsOf(Eye(m, m)), rowsOf(Matrix{make([]float64, m*k), []int{m, k}}), rowsOf(a)
	for j := range k {
		pivot := j
		for i := j; i < m; i++ {
			if math.Abs(u[i][j]) > math.Abs(u[pivot][j]) {
				pivot = i
			}
		}
		for _, rows := range [][][]float64{p, l, u} {
			rows[j], rows[pivot] = rows[pivot], rows[j]
		}
		l[j][j] = 1
		for i := j + 1; i < m; i++ {
			l[i][j] = u[i][j] / u[j][j]
			subtract(u[i], l[i][j], u[j])
		}
	}
	return []Matrix{Transpose(matrixOf(p)), matrixOf(l), matrixOf(u[:k])}
}

// Det multiplies the pivots of [LU], and changes the sign for each inversion in its permutation.
func Det(a Matrix) Array[float64] {
	factors, det := LU(a), 1.0
	order := Reduce(ArgMax[float64], factors[0], 1).Data
	for i, pivot := range Diag(factors[2]).Data {
		det *= pivot
		for _, earlier := range order[:i] {
			det *= float64(cmp.Compare(order[i], earlier))
		}
	}
	return Scalar(det)
}

// Cholesky reads only the lower triangle of a.
func Cholesky(a Matrix) Matrix {
	l := rowsOf(a)
	for i := range l {
		for j := range i {
			l[i][j] = (l[i][j] - dot(l[i][:j], l[j])) / l[j][j]
		}
		l[i][i] = math.Sqrt(l[i][i] - dot(l[i][:i], l[i]))
		clear(l[i][i+1:])
	}
	return matrixOf(l)
}

// QR returns q and r, by the modified Gram-Schmidt process. The diagonal of r is positive.
func QR(a Matrix) []Matrix {
	columns := rowsOf(Transpose(a))[:slices.Min(a.Shape)]
	for j, column := range columns {
		for _, earlier := range columns[:j] {
			subtract(column, dot(column, earlier), earlier)
		}
		divide(column, math.Sqrt(dot(column, column)))
	}
	return []Matrix{Transpose(matrixOf(columns)), MatMul(matrixOf(columns), a)}
}

// Inverse returns the inverse, or the pseudo-inverse of a matrix that has full rank but is not square.
func Inverse(a Matrix) Matrix {
	if a.Shape[0] < a.Shape[1] {
		return Transpose(Inverse(Transpose(a)))
	}
	factors := QR(a)
	x, r := rowsOf(Transpose(factors[0])), rowsOf(factors[1])
	for i := range slices.Backward(x) {
		for j := i + 1; j < len(x); j++ {
			subtract(x[i], r[i][j], x[j])
		}
		divide(x[i], r[i][i])
	}
	return matrixOf(x)
}

// Eigh returns the rising eigenvalues and the eigenvectors, by Jacobi rotations. It reads only
// the lower triangle of a. The eigenvalues must be distinct.
func Eigh(a Matrix) []Matrix {
	const sweeps = 8 // convergence is quadratic
	n := a.Shape[0]
	s, v := rowsOf(Make(a.Shape, func(i []int) float64 { return a.At(slices.Max(i), slices.Min(i)) })), rowsOf(Eye(n, n))
	for range sweeps {
		for p := range n {
			for q := range p {
				sin, cos := math.Sincos(math.Atan(2*s[p][q]/(s[p][p]-s[q][q])) / 2)
				rotate := func(x, y *float64) { *x, *y = cos**x+sin**y, cos**y-sin**x }
				for i := range n {
					rotate(&s[i][p], &s[i][q])
					rotate(&v[i][p], &v[i][q])
				}
				for i := range n {
					rotate(&s[p][i], &s[q][i])
				}
			}
		}
	}
	values, order := Diag(matrixOf(s)), Make([]int{n}, func(i []int) int { return i[0] }).Data
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(values.Data[i], values.Data[j]) })
	return []Matrix{Take(values, 0, order), Take(matrixOf(v), 1, order)}
}

// SVD returns u, s and vt of the thin decomposition, from the eigenvectors of aᵀa.
func SVD(a Matrix) []Matrix {
	if a.Shape[0] < a.Shape[1] {
		t := SVD(Transpose(a))
		return []Matrix{Transpose(t[2]), t[1], Transpose(t[0])}
	}
	eigen := Eigh(MatMul(Transpose(a), a))
	s, v := Map1(math.Sqrt, Step(eigen[0], 0, -1)), Step(eigen[1], 1, -1)
	return []Matrix{Map2(func(x, s float64) float64 { return x / s }, MatMul(a, v), s), s, Transpose(v)}
}
