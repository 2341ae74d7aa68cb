package randgraph

import (
	"math"
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

func (p *pool[T]) matMul(x number[T]) number[T] {
	if len(x.Shape) == 0 || len(x.Shape) > 3 || len(x.Data) > p.maxElements/8 {
		return x
	}
	inner, cols := x.Shape[len(x.Shape)-1], 1+p.IntN(5)
	if naive.Size(x.Shape[:len(x.Shape)-1])*cols > p.maxElements {
		return x
	}
	y := p.leaf(choose(p.Graph, []int{inner}, []int{inner, cols}, []int{1, inner, cols}))
	x, y = whole(x), whole(y)
	return number[T]{x.node.MatMul(y.node), matMul[T](x.Array, y.Array), join(x.lineage, y.lineage)}
}

func (p *pool[T]) outer(x number[T]) number[T] {
	y := p.leaf([]int{1 + p.IntN(20)})
	if len(x.Shape) == 0 || len(x.Shape) >= maxRank || extent(x.Shape)*len(y.Data) > p.maxElements {
		return x
	}
	return zipped(expr.Expr[T].Outer, product[T]())(x.with(x.node, naive.Unsqueeze(x.Array, -1)), y)
}

// form is the kind of matrix that a routine needs.
type form uint8

const (
	rectangular form = iota
	square
	definite // square, with a lower triangle that is half of a positive definite matrix
)

// matrix makes a batch of well-conditioned matrices from x, with elements near 1 or below. It adds
// 3b, 6b, 9b and so on along the diagonal, where b bounds the norm of x. So the singular values are at
// least b apart, and the singular vectors are well conditioned too. Unless the matrix must be definite,
// those terms go into shuffled rows, which makes LU pivot.
func (p *pool[T]) matrix(x number[T], f form) number[T] {
	side := func() int { return 1 + p.IntN(choose(p.Graph, 4, 12, 20)) }
	x = p.cropped(x, side(), side())
	m, n := x.Shape[len(x.Shape)-2], x.Shape[len(x.Shape)-1]
	if f != rectangular {
		m, n = min(m, n), min(m, n)
		x = p.cropped(x, m, n)
	}
	magnitudes := naive.Map1(math.Abs, x.floats())
	b := 1 + largest(naive.Reduce(naive.Sum, magnitudes, -1).Data) + largest(naive.Reduce(naive.Sum, magnitudes, -2).Data)
	diagonal := naive.Map2(func(one, j float64) T { return T(one * 3 * b * (j + 1)) }, naive.Eye(m, n), arange(n))
	if f != definite {
		diagonal = naive.Take(diagonal, 0, p.Perm(m))
	}
	x = zipped(expr.Expr[T].Add, lift2(add[T]))(x, p.constant(p.laidOut(diagonal)))
	return p.maybeInput(scaled(x, -math.Ilogb(2*b*float64(min(m, n))))) // which keeps the determinant in range
}

// routine is for a function of a matrix with one result.
func (p *pool[T]) routine(f form, op func(expr.Expr[T]) expr.Expr[T], want func(naive.Matrix) naive.Matrix) step[T] {
	return func(x number[T]) number[T] {
		x = p.matrix(x, f)
		return p.settleSome(near(op(x.node), eachMatrix(want, x.floats()), 0, x))
	}
}

func eachMatrix(f func(naive.Matrix) naive.Matrix, batch naive.Array[float64]) naive.Array[float64] {
	return naive.Batched(func(a naive.Matrix) []naive.Matrix { return list(f(a)) }, 2, batch)[0]
}

func (p *pool[T]) solver(f form, op func(a, b expr.Expr[T]) expr.Expr[T]) step[T] {
	return func(x number[T]) number[T] {
		a := p.matrix(x, f)
		rows := a.Shape[len(a.Shape)-2]
		b := p.wholeLeaf(choose(p.Graph, []int{rows}, []int{rows, 1 + p.IntN(20)}, []int{1, rows, 2}))
		return p.settleSome(near(op(a.node, b.node), naive.MatMul(eachMatrix(naive.Inverse, a.floats()), b.floats()), 4, a, b))
	}
}

// factors is for a factorisation whose results are each unique up to a symmetry.
func (p *pool[T]) factors(f form, op func(expr.Expr[T]) []expr.Expr[T], want func(naive.Matrix) []naive.Matrix, symmetries ...symmetry) step[T] {
	return func(x number[T]) number[T] {
		x = p.matrix(x, f)
		wants := naive.Batched(want, 2, x.floats())
		var results []estimate[T]
		for i, node := range op(x.node) {
			if symmetries[i] == upToSign {
				wants[i] = naive.Map1(math.Abs, wants[i])
			}
			results = append(results, near(node, wants[i], 1, x))
			results[i].symmetry = symmetries[i]
		}
		return p.settleSome(results...)
	}
}

// eig has results in no fixed order and of no fixed phase. So the graph checks them: it computes the
// sum of the eigenvalues, and the lengths and the residuals of the eigenvectors. A result that is also an
// output is checked there only for having been written.
func (p *pool[T]) eig(x number[T]) number[T] {
	x = p.matrix(x, square)
	re, im, leftRe, leftIm, rightRe, rightIm := x.node.Eig()
	a, rank := x.floats(), len(x.Shape)
	vector, swapped := a.Shape[:rank-1], slices.Concat([]int{0, 1}[:rank-2], []int{-1, -2}) // cropped leaves at most two batch axes
	filled := func(v float64, shape []int) naive.Array[float64] { return naive.Stretch(naive.Scalar(v), shape...) }
	checks := list(near(re.Sum(-1), naive.Reduce(naive.Sum, naive.Diag(a), -1), float64(4*a.Shape[rank-1]), x))
	pairs := func(m, re, im, u, v expr.Expr[T]) { // m (u + iv) = (re + i im) (u + iv)
		re, im = re.Unsqueeze(-2), im.Unsqueeze(-2)
		residual := m.MatMul(u).Sub(u.Mul(re)).Add(v.Mul(im)).Hypot(m.MatMul(v).Sub(v.Mul(re)).Sub(u.Mul(im)))
		checks = append(checks, near(residual, filled(0, a.Shape), 4, x), near(u.Hypot(v).Norm(-2), filled(1, vector), 1, x))
	}
	pairs(x.node, re, im, rightRe, rightIm)
	pairs(x.node.Transpose(swapped...), re, im.Neg(), leftRe, leftIm)
	for _, node := range list(re, im, leftRe, leftIm, rightRe, rightIm) {
		if p.IntN(4) == 0 {
			addOutput(p.Graph, x.with(node, naive.Map1(exactly, filled(0, a.Shape[:len(node.Shape())]))), tolerance{distance: math.MaxFloat64}, outNumber)
		}
	}
	return p.settleSome(checks...)
}
