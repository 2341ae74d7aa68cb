package randgraph

import (
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/testkit/naive"
)

func (p *pool[T]) view(x number[T]) number[T] {
	rank := len(x.Shape)
	axis := p.IntN(max(rank, 1))
	switch kind := p.IntN(4); {
	case kind == 0:
		x.node, x.Array = x.node.T(), naive.Transpose(x.Array)
	case kind == 1 && rank < 6:
		x.node, x.Array = x.node.Unsqueeze(axis), naive.Unsqueeze(x.Array, axis)
	case kind == 2 && rank > 0:
		start, stop := choose(p.Graph, 0, 0, 1, 2, -3), choose(p.Graph, expr.End, expr.End, -1, 5, choose(p.Graph, p.sizes...))
		x.node, x.Array = x.node.Slice(axis, start, stop), naive.Slice(x.Array, axis, start, stop)
	case len(x.Data) > 0:
		shape := p.reshaped(x.Shape)
		x.node, x.Array = x.node.Reshape(shape...), naive.Reshape(x.Array, shape...)
	}
	return x
}

// reshaped joins two axes, splits one or reorders them, and may leave a size open.
func (g *Graph) reshaped(shape []int) []int {
	shape = slices.Clone(shape)
	switch a := g.IntN(len(shape) + 1); {
	case a == len(shape):
		slices.Reverse(shape)
	case a+1 < len(shape) && g.IntN(2) == 0:
		shape = slices.Replace(shape, a, a+2, shape[a]*shape[a+1])
	case shape[a]%2 == 0 && len(shape) < 6:
		shape = slices.Replace(shape, a, a+1, shape[a]/2, 2)
	}
	if len(shape) > 0 && g.IntN(2) == 0 {
		shape[g.IntN(len(shape))] = -1
	}
	return shape
}
