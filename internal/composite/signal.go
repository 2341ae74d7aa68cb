package composite

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
)

func last(x node) graph.Size { return x.Shape[len(x.Shape)-1] }

// withLast returns a shape with another last size.
func withLast(shape graph.Shape, size graph.Size) graph.Shape {
	return append(slices.Clone(shape[:len(shape)-1]), size)
}

// halves returns the real and the imaginary parts, which a transform leaves end to end.
func halves(op graph.Op, n graph.Size, args ...node) [2]node {
	x := args[0]
	both := &graph.Node{Op: op, Type: x.Type, Shape: withLast(x.Shape, graph.Total.Of(n, n)), Args: args}
	return [2]node{graph.Window(both, len(x.Shape)-1, graph.Size{}, n), graph.Window(both, len(x.Shape)-1, n, n)}
}

// Fourier returns the transform of length n. It pads a shorter input with zeros.
func Fourier(re, im *graph.Node, n graph.Size) [2]*graph.Node {
	shape := each(graph.Add, re, im).Shape
	return halves(graph.Fourier, n, graph.Broadcast(re, shape), graph.Broadcast(im, shape))
}

func (c composite) overLength(x node) node { return each(graph.Div, x, count(x.Type, last(c.n))) }

func (c composite) rfft() node { return halves(graph.RealFourier, last(c.n), c.x)[c.n.Part] }

// irfft counts each term twice, for its mirror image, unless it is its own.
func (c composite) irfft() node {
	n, terms := last(c.n).N, graph.Least.Of(last(c.x), graph.Fixed(last(c.n).N/2+1))
	k := positions(c.n.Type, graph.Shape{terms}, 0)
	isOwn := each(graph.Or, each(graph.Equal, k, constant(k, 0)), each(graph.Equal, k, constant(k, float64(n)/2)))
	weighted := func(x node, own, other float64) node {
		x = graph.Window(x, len(x.Shape)-1, graph.Size{}, terms)
		return each(graph.Where, isOwn, each(graph.Chain, x, constant(x, own)), each(graph.Mul, x, constant(x, other)))
	}
	return c.overLength(Fourier(weighted(c.x, 1, 2), weighted(c.y, 0, -2), last(c.n))[0])
}

func (c composite) spectrum() node {
	z := Fourier(c.x, constant(c.x, 0), last(c.n))
	return c.overLength(each(graph.Mul, each(graph.Hypot, z[0], z[1]), constant(z[0], 2)))
}

// Convolution returns so many elements of the full convolution of x and k, from the
// position start[0] - start[1] on.
func Convolution(x, k *graph.Node, batch graph.Shape, start [2]graph.Size, length graph.Size) *graph.Node {
	line := func(v node) node { return graph.Broadcast(v, append(slices.Clip(batch), last(v))) }
	return &graph.Node{
		Op: graph.Convolution, Type: x.Type, Shape: append(slices.Clip(batch), length),
		Args: []node{line(x), line(k)}, Attr: graph.Attr{Size: start[0], Less: start[1]},
	}
}

func (c composite) convolve(correlate bool) node {
	k, one, two := c.y, graph.Fixed(1), graph.Fixed(2)
	shorter := graph.Least.Of(last(c.x), last(k))
	overhang := graph.Excess.Of(shorter, one)
	start := [...]graph.Size{graph.Whole: {}, graph.Centred: graph.Quotient.Of(overhang, two), graph.Covered: overhang}[c.n.Mode]
	if correlate {
		k = graph.Apply(graph.Flip, []int{-1}, k)
		if c.n.Mode == graph.Centred { // NumPy rounds the other way if k is the longer
			isLonger := graph.Least.Of(graph.Excess.Of(last(k), last(c.x)), one)
			start = graph.Quotient.Of(graph.Total.Of(overhang, isLonger), two)
		}
	}
	return Convolution(c.x, k, c.n.Shape[:len(c.n.Shape)-1], [2]graph.Size{start}, last(c.n))
}
