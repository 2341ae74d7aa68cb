package composite

import (
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

func last(x node) graph.Size { return x.Shape[len(x.Shape)-1] }

// Fourier returns the transform of length n, over a divisor unless that is 0. It pads a
// shorter input with zeros. The routine divides, since the undivided terms might overflow.
func Fourier(re, im *graph.Node, n, divisor graph.Size) [2]*graph.Node {
	shape := each(graph.Add, re, im).Shape
	args := []node{graph.Broadcast(re, shape), graph.Broadcast(im, shape)}
	part := func(i int) node {
		return graph.New(graph.Node{Op: graph.Fourier, Args: slices.Clone(args), Attr: graph.Attr{Part: i, Size: n, Divisor: divisor}})
	}
	return [2]node{part(0), part(1)}
}

// overLength returns the transform as long as the node's last axis, divided by that length.
func (c composite) overLength(re, im node) [2]node { return Fourier(re, im, last(c.n), last(c.n)) }

func (c composite) rfft() node {
	return graph.New(graph.Node{Op: graph.RealFourier, Args: []node{c.x}, Attr: graph.Attr{Part: c.n.Part}})
}

// IsOwnMirror is true at term 0 and the Nyquist term along the last axis of x, which has
// terms of a transform of length n. For a real signal, those terms are real.
func IsOwnMirror(x *graph.Node, n graph.Size) *graph.Node {
	t := x.Type
	if n.Sym != nil || n.N > graph.MaxIota32 {
		t = dtype.Float64
	}
	k := positions(t, graph.Shape{last(x)}, 0)
	return each(graph.Or, each(graph.Equal, k, constant(k, 0)), each(graph.Equal, each(graph.Add, k, k), count(k.Type, n)))
}

func twice(x node) node { return each(graph.Mul, x, constant(x, 2)) }

// irfft counts each term twice, for its mirror image, unless it is its own. It doubles
// last, where that cannot overflow unless the result does.
func (c composite) irfft() node {
	terms := graph.Least.Of(last(c.x), graph.Fixed(last(c.n).N/2+1))
	re, im := graph.Window(c.x, len(c.x.Shape)-1, graph.Size{}, terms), graph.Window(c.y, len(c.y.Shape)-1, graph.Size{}, terms)
	isOwn := IsOwnMirror(re, last(c.n))
	re = each(graph.Where, isOwn, each(graph.Mul, re, constant(re, 0.5)), re)
	im = each(graph.Where, isOwn, constant(im, 0), each(graph.Neg, im))
	return twice(c.overLength(re, im)[0])
}

func (c composite) spectrum() node {
	z := c.overLength(c.x, constant(c.x, 0))
	return twice(each(graph.Hypot, z[0], z[1]))
}

// Convolution returns so many elements of the full convolution of x and k, from the
// position start[0] - start[1] on.
func Convolution(x, k *graph.Node, batch graph.Shape, start [2]graph.Size, length graph.Size) *graph.Node {
	line := func(v node) node { return graph.Broadcast(v, append(slices.Clip(batch), last(v))) }
	return &graph.Node{
		Op: graph.Convolution, Type: x.Type, Shape: append(slices.Clip(batch), length),
		Args: []node{line(x), line(k)}, Attr: graph.Attr{Start: start},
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
