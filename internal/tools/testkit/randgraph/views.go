package randgraph

import (
	"slices"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// maxRank is the most axes that a step gives a value.
const maxRank = 6

// view applies a view that is chosen at random.
func (p *pool[T]) view(x number[T]) number[T] { return choose(p.Graph, p.views()...).build(x) }

func (p *pool[T]) transpose(x number[T]) number[T] {
	perm := p.Perm(len(x.Shape))
	return x.with(x.node.Transpose(perm...), naive.Transpose(x.Array, perm...))
}

func (p *pool[T]) unsqueeze(x number[T]) number[T] {
	if len(x.Shape) >= maxRank {
		return x
	}
	axis := p.IntN(len(x.Shape) + 1)
	return x.with(x.node.Unsqueeze(axis), naive.Unsqueeze(x.Array, axis))
}

func (p *pool[T]) squeeze(x number[T]) number[T] {
	axis := slices.Index(x.node.Shape(), 1)
	if axis < 0 {
		return x
	}
	return x.with(x.node.Squeeze(axis), naive.Pick(x.Array, axis, 0))
}

// broadcastTo stretches an axis of size 1, or else adds one in front.
func (p *pool[T]) broadcastTo(x number[T]) number[T] {
	s, size := x.sized(), choose(p.Graph, p.sizes...)
	if !slices.Contains(s.declared, 1) {
		s = sized{append([]int{1}, s.actual...), append([]int{1}, s.declared...)}
	}
	axis, actual := slices.Index(s.declared, 1), slices.Clone(s.actual)
	if actual[axis], s.declared[axis] = size, size; len(actual) > maxRank || extent(actual) > p.maxElements {
		return x
	}
	return x.with(x.node.BroadcastTo(s.declared...), naive.Stretch(x.Array, actual...))
}

func (p *pool[T]) broadcastLike(x number[T]) number[T] {
	y := p.partner(x.sized())
	x.lineage = join(x.lineage, lineage{inputs: y.inputs})
	return x.with(x.node.BroadcastLike(x.node.Add(y.node)), naive.Stretch(x.Array, naive.Broadcast(x.Shape, y.Shape)...))
}

func (p *pool[T]) slice(x number[T]) number[T] {
	if len(x.Shape) == 0 {
		return x
	}
	axis, start, stop := p.IntN(len(x.Shape)), choose(p.Graph, 0, 0, 1, 2, -3), choose(p.Graph, expr.End, expr.End, -1, 5, choose(p.Graph, p.sizes...))
	return x.with(x.node.Slice(axis, start, stop), naive.Slice(x.Array, axis, start, stop))
}

func (p *pool[T]) step(x number[T]) number[T] {
	if len(x.Shape) == 0 {
		return x
	}
	axis, by := p.IntN(len(x.Shape)), choose(p.Graph, -1, 2, -3)
	return x.with(x.node.Step(axis, by), naive.Step(x.Array, axis, by))
}

func (p *pool[T]) flip(x number[T]) number[T] {
	if len(x.Shape) == 0 {
		return x
	}
	axis := p.IntN(len(x.Shape))
	return x.with(x.node.Flip(axis), naive.Step(x.Array, axis, -1))
}

func (p *pool[T]) diag(x number[T]) number[T] {
	if len(x.Shape) < 2 {
		return x
	}
	return x.with(x.node.Diag(), naive.Diag(x.Array))
}

func (p *pool[T]) diagMatrix(x number[T]) number[T] {
	if len(x.Shape) != 1 || len(x.Data) >= 100 {
		return x
	}
	return x.with(x.node.Diag(), naive.Diag(x.Array))
}

// line is for a view that takes one position along an axis of a matrix. The axis counts from the end.
func (p *pool[T]) line(op func(expr.Expr[T], int) expr.Expr[T], axis int) step[T] {
	return func(x number[T]) number[T] {
		if len(x.Shape) < 2 || len(x.Data) == 0 {
			return x
		}
		size := x.Shape[len(x.Shape)+axis]
		i := p.IntN(2*size) - size
		return x.with(op(x.node, i), naive.Pick(x.Array, axis, i))
	}
}

func (p *pool[T]) reshape(x number[T]) number[T] {
	if len(x.Shape) == 0 || len(x.Data) == 0 {
		return x
	}
	shape := p.reshaped(x.Shape)
	return x.with(x.node.Reshape(shape...), naive.Reshape(x.Array, shape...))
}

func (p *pool[T]) concat(x number[T]) number[T] {
	if len(x.Shape) == 0 || len(x.Data) >= p.maxElements/3 {
		return x
	}
	axis, shape := p.IntN(len(x.Shape)), slices.Clone(x.Shape)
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
	case shape[a]%2 == 0 && len(shape) < maxRank:
		shape = slices.Replace(shape, a, a+1, shape[a]/2, 2)
	}
	if len(shape) > 0 && g.IntN(2) == 0 {
		shape[g.IntN(len(shape))] = -1
	}
	return shape
}
