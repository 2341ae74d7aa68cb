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

// solve makes the right side a matrix and broadcasts the batches, for Gesv or Gelsd.
func (c composite) solve(op graph.Op, b node) node {
	b = asMatrix(b)
	batch := c.n.Shape[:max(len(c.x.Shape), len(b.Shape))-2]
	unknowns := c.n.Shape[len(batch)]
	shape := slices.Concat(batch, graph.Shape{unknowns, last(b)})
	return graph.Reshaped(c.routine(op, shape, batched(c.x, batch), batched(b, batch)), c.n.Shape)
}

var factorizations = [graph.NumOps]graph.Op{
	graph.LU: graph.Getrf, graph.QR: graph.Geqrf, graph.SVD: graph.Gesvd, graph.Eigh: graph.Syev, graph.Eig: graph.Geev,
}

// factor returns a view of the one row in which a routine leaves all its results
// for a matrix.
func (c composite) factor() node {
	batch, shapes := c.x.Shape[:len(c.x.Shape)-2], graph.Factors(c.n.Op, c.x.Shape)
	starts := []graph.Size{{}}
	for i, shape := range shapes {
		starts = append(starts, graph.Total.Of(starts[i], shape.Elements()))
	}
	all, shape := c.routine(factorizations[c.n.Op], append(slices.Clip(batch), starts[len(shapes)]), c.x), shapes[c.n.Part]
	return graph.Reshaped(graph.Window(all, len(batch), starts[c.n.Part], shape.Elements()), slices.Concat(batch, shape))
}

// batched broadcasts a matrix to a batch.
func batched(m node, batch graph.Shape) node {
	return graph.Broadcast(m, slices.Concat(batch, m.Shape[len(m.Shape)-2:]))
}
