package grad

import (
	"cmp"

	"github.com/swell-go/swell/internal/graph"
)

// This file has the gradient rules of linear algebra.

func tr(x node) node         { return graph.Transposed(x) }
func product(x, y node) node { return f(graph.MatMul, x, y) }

// blamed makes a routine report its failure as one in the gradient of the node.
func (v values) blamed(routine node) node {
	routine.For, routine.Site = "the gradient of "+cmp.Or(v.n.For, v.n.Describe()), v.n.Site
	return routine
}

func (v values) solve(a, b node) node { return v.blamed(f(graph.Solve, a, b)) }

// perMatrix repeats a number for each matrix over its elements.
func (v values) perMatrix(x node) node { return graph.Spread(x, v.x.Shape, 3<<len(x.Shape)) }

func (v values) gemm() []node { return []node{product(v.g, tr(v.y)), product(tr(v.x), v.g)} }

func (v values) gesv() []node {
	inB := v.solve(tr(v.x), v.g)
	return []node{neg(product(inB, tr(v.n))), inB}
}

func (v values) det() node { return v.weightedCofactors(v.perMatrix(v.g)) }

// weightedCofactors is a weight for each matrix times its cofactors, which alone might overflow.
func (v values) weightedCofactors(weight node) node { return v.blamed(f(graph.Cofactors, v.x, weight)) }

// cofactors uses that the cofactors C are det(x) x⁻ᵀ, so that the gradient is C (tr(K) I - K)
// for K = gᵀ x⁻ᵀ. The size of K moves into the weight of C, since C alone may be out of range.
func (v values) cofactors() []node {
	k := product(tr(v.g), tr(v.blamed(f(graph.Inv, v.x))))
	largest := graph.Reduce(graph.Max, 3<<(len(k.Shape)-2), f(graph.Abs, k))
	largest = f(graph.Where, f(graph.Equal, largest, v.c(0)), v.c(1), largest)
	size := v.perMatrix(f(graph.Exp2, f(graph.Logb, largest))) // a constant, to further gradients
	c, k := v.weightedCofactors(chain(v.y, size)), div(k, size)
	inX := sub(chain(v.perMatrix(f(graph.Trace, k)), c), product(c, k))
	return []node{inX, chain(v.g, v.weightedCofactors(graph.Constant(v.x, 1)))}
}

// cholesky has only a lower triangle, as that is all that the operation reads. It ignores
// the gradient in the zeros above the diagonal.
//
// The gradient is l⁻ᵀ Φ(lᵀ g) l⁻¹, made symmetric, where Φ keeps the lower triangle and half
// of the diagonal. The scale of the first two l cancels, so they are brought near 1.
func (v values) cholesky() node {
	last := len(v.n.Shape) - 1
	index := f(graph.ArangeLike, &graph.Node{Op: graph.Const, Type: v.n.Type, Shape: v.n.Shape[last:]})
	row := graph.Apply(graph.Unsqueeze, []int{-1}, index)
	phi, g := v.share(index, row), f(graph.Where, f(graph.LessEq, index, row), v.g, v.c(0))

	exponents := f(graph.Logb, f(graph.Diag, v.n))
	ends := add(graph.Reduce(graph.Min, 1<<(last-1), exponents), graph.Reduce(graph.Max, 1<<(last-1), exponents))
	unit := tr(mul(v.n, v.perMatrix(f(graph.Exp2, f(graph.Round, mul(ends, v.c(-0.5)))))))

	s := v.solve(tr(v.n), tr(v.solve(unit, chain(product(unit, g), phi))))
	return add(chain(s, phi), chain(tr(s), phi))
}
