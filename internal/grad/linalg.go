package grad

import (
	"cmp"

	"github.com/swell-go/swell/internal/graph"
)

// This file has the gradient rules of linear algebra.

func tr(x node) node         { return graph.Transposed(x) }
func product(x, y node) node { return f(graph.MatMul, x, y) }

// like makes a routine report its failure as one in the gradient of the node.
func (v values) like(routine node) node {
	routine.For, routine.Site = "the gradient of "+cmp.Or(v.n.For, v.n.Describe()), v.n.Site
	return routine
}

func (v values) solve(a, b node) node { return v.like(f(graph.Solve, a, b)) }

// perMatrix repeats a number for each matrix over its elements.
func (v values) perMatrix(x node) node { return graph.Spread(x, v.x.Shape, 3<<len(x.Shape)) }

func (v values) gemm() []node { return []node{product(v.g, tr(v.y)), product(tr(v.x), v.g)} }

func (v values) gesv() []node {
	inB := v.solve(tr(v.x), v.g)
	return []node{neg(product(inB, tr(v.n))), inB}
}

func (v values) det() node { return chain(v.perMatrix(v.g), v.like(f(graph.Cofactors, v.x))) }

func (v values) cofactors() node {
	inverse := tr(v.like(f(graph.Inv, v.x)))
	inner := graph.Apply(graph.Sum, []int{-2, -1}, mul(v.g, v.n))
	return sub(mul(v.perMatrix(inner), inverse), product(product(v.n, tr(v.g)), inverse))
}

// cholesky has only a lower triangle, as that is all that the operation reads.
func (v values) cholesky() node {
	last := len(v.n.Shape) - 1
	index := f(graph.ArangeLike, &graph.Node{Op: graph.Const, Type: v.n.Type, Shape: v.n.Shape[last:]})
	lower := v.share(index, graph.Apply(graph.Unsqueeze, []int{-1}, index)) // with half of the diagonal
	s := v.solve(tr(v.n), tr(v.solve(tr(v.n), chain(product(tr(v.n), v.g), lower))))
	return chain(add(s, tr(s)), lower)
}
