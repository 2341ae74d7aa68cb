package grad

import (
	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/graph"
)

// This file has the gradient rules of transforms and convolution.

// fourier uses that the transform's matrix is symmetric, and that exchanging the real
// and imaginary parts before and after it conjugates it.
func (v values) fourier() []node {
	last := len(v.n.Shape) - 1
	given, length := v.x.Shape[last], v.n.Shape[last]
	parts := [2]node{graph.Constant(v.g, 0), graph.Constant(v.g, 0)} // the gradients in the real and the imaginary ones
	if parts[v.n.Part] = v.g; v.n.Op == graph.RealFourier {
		length = given
		parts[1] = f(graph.Where, composite.IsOwnMirror(v.g, length), v.c(0), parts[1]) // those are 0 for any input
	}
	z := composite.Fourier(parts[1], parts[0], length, v.n.Divisor)
	return []node{graph.Window(z[1], last, graph.Size{}, given), graph.Window(z[0], last, graph.Size{}, given)}[:len(v.n.Args)]
}

func (v values) convolution() []node { return []node{v.correlated(v.x, v.y), v.correlated(v.y, v.x)} }

// correlated returns the gradient in one argument, given the other.
func (v values) correlated(x, other node) node {
	last := len(v.n.Shape) - 1
	start := [2]graph.Size{graph.Total.Of(other.Shape[last], v.n.Start[1]), graph.Total.Of(v.n.Start[0], graph.Fixed(1))}
	return composite.Convolution(v.g, graph.Apply(graph.Flip, []int{-1}, other), v.n.Shape[:last], start, x.Shape[last])
}
