package randgraph

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/roundtrip"
)

// stored is an array in some layout.
type stored[T dtype.Float] struct {
	data           []T
	offset         int
	shape, strides []int
}

func (a stored[T]) elements() naive.Array[T] {
	return naive.Strided(a.data, a.offset, a.shape, a.strides)
}

func (p *pool[T]) element(whole bool) T {
	switch {
	case whole || p.IntN(4) == 0:
		return T(p.IntN(9) - 4)
	case p.IntN(300) == 0:
		return choose(p.Graph, naive.Specials[T]()...)
	}
	return T(p.NormFloat64() * 3)
}

// noise returns random elements in a layout that may repeat some.
func (p *pool[T]) noise(shape []int, whole bool) stored[T] {
	offset, strides, length := p.layout(shape, 0)
	data := make([]T, length)
	for i := range data {
		data[i] = p.element(whole)
	}
	return stored[T]{data, offset, shape, strides}
}

// laidOut returns given elements in a random layout.
func (p *pool[T]) laidOut(a naive.Array[T]) stored[T] {
	offset, strides, length := p.layout(a.Shape, 1)
	data := make([]T, length)
	for i, at := range naive.Strided(arange(length).Data, offset, a.Shape, strides).Data {
		data[int(at)] = a.Data[i]
	}
	return stored[T]{data, offset, a.Shape, strides}
}

// leaf returns a new constant or a new input, with random elements.
func (p *pool[T]) leaf(shape []int) number[T] { return p.leafOf(p.noise(shape, p.IntN(2) == 0)) }

// wholeLeaf is leaf with whole numbers from -4 to 4.
func (p *pool[T]) wholeLeaf(shape []int) number[T] { return p.leafOf(p.noise(shape, true)) }

func (p *pool[T]) leafOf(a stored[T]) number[T] {
	if p.IntN(6) == 0 {
		return p.constant(a)
	}
	return p.input(a)
}

func (p *pool[T]) constant(a stored[T]) number[T] {
	elements := a.elements()
	return number[T]{node: constantOf(elements), Array: naive.Map1(exactly[T], elements)}
}

// data returns a constant in the shape of x, or with one element if x is a scalar.
func (p *pool[T]) data(x number[T]) number[T] {
	if len(x.Shape) == 0 {
		return p.constant(p.noise([]int{1}, false))
	}
	return p.constant(p.noise(x.Shape, false))
}

func constantOf[T dtype.Float](a naive.Array[T]) expr.Expr[T] {
	if len(a.Shape) == 0 {
		return expr.Const(a.Data[0])
	}
	return expr.Of(a.Data, a.Shape...)
}

// input returns a new input, some of whose sizes may be Any. It is bound either in the layout of a or
// in row-major order.
func (p *pool[T]) input(a stored[T]) number[T] {
	elements, declared, strided := a.elements(), slices.Clone(a.shape), p.IntN(4) == 0
	for axis, size := range a.shape {
		if p.IntN(4) == 0 && size != 1 {
			declared[axis] = expr.Any
		}
	}
	x := number[T]{node: expr.Input[T]("x", declared...), Array: naive.Map1(exactly[T], elements)}
	if !strided {
		a.data = elements.Data
	}
	x.inputs = []*input{{x.node, func(s *stage) exec.Binding {
		node, r := roundtrip.Of(s.twins, x.node), &room[T]{data: guard.Copy(s, s.side(), a.data), before: a.data}
		if *rooms[T](s) = append(*rooms[T](s), r); strided {
			return exec.InStrided(node, r.data, a.offset, a.shape, a.strides)
		}
		return exec.In(node, r.data, a.shape...)
	}}}
	return x
}

// layout returns random strides for a shape, and the length of a slice that holds them. The axes
// come in any order, and a stride may be negated, doubled or multiplied by factor. A factor of
// 0 makes elements repeat.
func (g *Graph) layout(shape []int, factor int) (offset int, strides []int, length int) {
	strides, length = make([]int, len(shape)), 1
	for _, a := range g.Perm(len(shape)) {
		strides[a] = length * choose(g, 1, 1, 1, 1, 2, -1, factor)
		reach := strides[a] * max(shape[a]-1, factor)
		offset, length = offset-min(reach, 0), length+max(reach, -reach)
	}
	return offset, strides, length
}
