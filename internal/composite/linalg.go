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
		return graph.Reshaped(graph.Reduce(graph.Sum, 1<<(len(terms.Shape)-1), terms), c.n.Shape)
	}
	batch := c.n.Shape[:max(len(a.Shape), len(b.Shape))-2]
	return graph.Reshaped(graph.Each(graph.Gemm, batched(a, batch), batched(b, batch)), c.n.Shape)
}

func (c composite) outer() node {
	return each(graph.Mul, graph.Apply(graph.Unsqueeze, []int{-1}, c.x), graph.Apply(graph.Unsqueeze, []int{-2}, c.y))
}

// routine returns a primitive that reports its failures as the composite's.
func (c composite) routine(op graph.Op, shape graph.Shape, args ...node) node {
	return &graph.Node{Op: op, Type: c.n.Type, Shape: shape, Args: args, Site: c.n.Site, Attr: graph.Attr{For: cmp.Or(c.n.For, c.n.Describe())}}
}

// asMatrix makes a vector a column.
func asMatrix(b node) node {
	if len(b.Shape) == 1 {
		return graph.Apply(graph.Unsqueeze, []int{-1}, b)
	}
	return b
}

func (c composite) solve(b node) node {
	b = asMatrix(b)
	batch := c.n.Shape[:max(len(c.x.Shape), len(b.Shape))-2]
	b = batched(b, batch)
	return graph.Reshaped(c.routine(graph.Gesv, b.Shape, batched(c.x, batch), b), c.n.Shape)
}

var factorizations = [graph.NumOps]graph.Op{
	graph.LU: graph.Getrf, graph.QR: graph.Geqrf, graph.SVD: graph.Gesvd, graph.Eigh: graph.Syev, graph.Eig: graph.Geev,
}

func (c composite) factor() node { return c.factors(c.n.Op)[c.n.Part] }

// factors returns views of the one row in which a routine leaves all its results
// for a matrix.
func (c composite) factors(op graph.Op) (parts []node) {
	batch, shapes := c.x.Shape[:len(c.x.Shape)-2], graph.Factors(op, c.x.Shape)
	starts := []graph.Size{{}}
	for i, shape := range shapes {
		starts = append(starts, graph.Total.Of(starts[i], shape.Elements()))
	}
	all := c.routine(factorizations[op], append(slices.Clip(batch), starts[len(shapes)]), c.x)
	for i, shape := range shapes {
		parts = append(parts, graph.Reshaped(graph.Window(all, len(batch), starts[i], shape.Elements()), slices.Concat(batch, shape)))
	}
	return parts
}

// lstSq multiplies by the pseudo-inverse, and drops the singular values that NumPy does.
func (c composite) lstSq() node {
	svd, rank := c.factors(graph.SVD), len(c.x.Shape)
	s, axis := svd[1], graph.AxisSet(1)<<(rank-2)
	longest := each(graph.Maximum, count(s.Type, c.x.Shape[rank-2]), count(s.Type, c.x.Shape[rank-1]))
	cutoff := each(graph.Mul, graph.Spread(graph.Reduce(graph.Max, axis, s), s.Shape, axis), each(graph.Mul, longest, constant(longest, graph.Epsilon(s.Type))))
	column := func(v node) node { return graph.Apply(graph.Unsqueeze, []int{-1}, v) }
	projected := each(graph.MatMul, graph.Transposed(svd[0]), asMatrix(c.y))

	// Dividing by way of a solver costs little beside the SVD, and it reports a NaN in b.
	kept := column(each(graph.Greater, s, cutoff))
	divisors := each(graph.Where, kept, column(s), constant(column(s), 1))
	diagonal := each(graph.Mul, divisors, each(graph.EyeLike, each(graph.Outer, s, s)))
	quotients := c.routine(graph.Gesv, projected.Shape, batched(diagonal, projected.Shape[:len(projected.Shape)-2]), projected)
	scaled := each(graph.Where, kept, quotients, constant(projected, 0))
	return graph.Reshaped(each(graph.MatMul, graph.Transposed(svd[2]), scaled), c.n.Shape)
}

// batched broadcasts a matrix to a batch.
func batched(m node, batch graph.Shape) node {
	return graph.Broadcast(m, slices.Concat(batch, m.Shape[len(m.Shape)-2:]))
}
