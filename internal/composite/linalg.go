package composite

import (
	"cmp"
	"slices"

	"github.com/swell-go/swell/internal/graph"
)

// matMul makes vectors matrices and broadcasts the batches, for Gemm.
func (c composite) matMul() node {
	a, b, one := c.x, c.y, graph.Shape{graph.Fixed(1)}
	if len(a.Shape) == 1 {
		a = graph.Broadcast(a, slices.Concat(one, a.Shape))
	}
	if len(b.Shape) == 1 {
		b = graph.Spread(b, slices.Concat(b.Shape, one), 1<<1)
	}
	if last := len(b.Shape) - 1; b.Shape[last].Is(1) {
		// A product with one column is bound by memory, and a fused loop streams best.
		column := graph.At(b, last, 0)
		terms := each(graph.Mul, a, graph.Spread(column, slices.Insert(slices.Clone(column.Shape), last-1, one...), 1<<(last-1)))
		return graph.Reshaped(graph.Reduce(graph.PlainSum, 1<<(len(terms.Shape)-1), terms), c.n.Shape)
	}
	batch := c.n.Shape[:max(len(a.Shape), len(b.Shape))-2]
	return graph.Reshaped(graph.Each(graph.Gemm, batched(a, batch), batched(b, batch)), c.n.Shape)
}

func (c composite) outer() node {
	return each(graph.Mul, graph.Apply(graph.Unsqueeze, []int{-1}, c.x), graph.Apply(graph.Unsqueeze, []int{-2}, c.y))
}

// blamed makes a routine report its failures as the composite's.
func (c composite) blamed(routine node) node {
	routine.For, routine.Site = cmp.Or(c.n.For, c.n.Describe()), c.n.Site
	return routine
}

// asMatrix makes a vector a column.
func asMatrix(b node) node {
	if len(b.Shape) == 1 {
		return graph.Apply(graph.Unsqueeze, []int{-1}, b)
	}
	return b
}

// solve makes the right side a matrix and broadcasts the batches, for Gesv or Gelsd.
func (c composite) solve(op graph.Op, b node) node {
	b = asMatrix(b)
	batch := c.n.Shape[:max(len(c.x.Shape), len(b.Shape))-2]
	unknowns := c.n.Shape[len(batch)]
	shape := slices.Concat(batch, graph.Shape{unknowns, last(b)})
	return graph.Reshaped(c.blamed(&graph.Node{Op: op, Type: c.n.Type, Shape: shape, Args: []node{batched(c.x, batch), batched(b, batch)}}), c.n.Shape)
}

// factor returns the result of a factorization's routine that the composite stands for.
func (c composite) factor(routine graph.Op) node {
	return c.blamed(graph.New(graph.Node{Op: routine, Args: []node{c.x}, Attr: graph.Attr{Part: c.n.Part}}))
}

// lu makes a matrix of the permutation.
func (c composite) lu() node {
	result := c.factor(graph.Getrf)
	if c.n.Part > 0 {
		return result
	}
	rowAxis := len(c.n.Shape) - 2
	rows := positions(c.n.Type, c.n.Shape, rowAxis)
	isOne := each(graph.Equal, rows, graph.Spread(graph.Convert(rows.Type, result), c.n.Shape, 1<<rowAxis))
	return each(graph.Where, isOne, constant(c.n, 1), constant(c.n, 0))
}

// batched broadcasts a matrix to a batch.
func batched(m node, batch graph.Shape) node {
	return graph.Broadcast(m, slices.Concat(batch, m.Shape[len(m.Shape)-2:]))
}
