package randgraph

import (
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

func (p *pool[T]) view(x number[T]) number[T] {
	rank := len(x.Shape)
	axis := p.IntN(max(rank, 1))
	switch kind := p.IntN(13); {
	case kind == 0:
		x.node, x.Array = x.node.T(), naive.Transpose(x.Array)
	case kind == 1:
		perm := p.Perm(rank)
		x.node, x.Array = x.node.Transpose(perm...), naive.Transpose(x.Array, perm...)
	case kind == 2 && rank < 6:
		x.node, x.Array = x.node.Unsqueeze(axis), naive.Unsqueeze(x.Array, axis)
	case kind == 3:
		y := p.partner(x.sized())
		x.node, x.Array = x.node.BroadcastLike(x.node.Add(y.node)), naive.Stretch(x.Array, naive.Broadcast(x.Shape, y.Shape)...)
		x.lineage = join(x.lineage, lineage{inputs: y.inputs})
	case kind == 4:
		next := T(-1)
		x.node, x.Array = expr.ArangeLike(x.node), naive.Make(x.Shape, func([]int) cell { next++; return exactly(next) })
	case rank == 0:
	case kind <= 6:
		start, stop := choose(p.Graph, 0, 0, 1, 2, -3), choose(p.Graph, expr.End, expr.End, -1, 5, choose(p.Graph, p.sizes...))
		x.node, x.Array = x.node.Slice(axis, start, stop), naive.Slice(x.Array, axis, start, stop)
	case kind == 7:
		step := choose(p.Graph, -1, -1, 2, -3)
		x.node, x.Array = x.node.Step(axis, step), naive.Step(x.Array, axis, step)
	case kind == 8 && (rank > 1 || len(x.Data) < 100):
		x.node, x.Array = x.node.Diag(), naive.Diag(x.Array)
	case kind == 9 && len(x.Data) < p.maxElements/3:
		return p.concat(x, axis)
	case len(x.Data) == 0:
	case kind == 10 && rank > 1:
		j := p.IntN(2*x.Shape[rank-1]) - x.Shape[rank-1]
		x.node, x.Array = x.node.Col(j), naive.Pick(x.Array, -1, j)
	default:
		shape := p.reshaped(x.Shape)
		x.node, x.Array = x.node.Reshape(shape...), naive.Reshape(x.Array, shape...)
	}
	return x
}

func (p *pool[T]) concat(x number[T], axis int) number[T] {
	shape := slices.Clone(x.Shape)
	shape[axis] = min(shape[axis], p.IntN(3))
	y := p.leaf(shape)
	return number[T]{expr.Concat(axis, x.node, y.node, x.node), naive.Concat(axis, x.Array, y.Array, x.Array), join(x.lineage, y.lineage)}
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
