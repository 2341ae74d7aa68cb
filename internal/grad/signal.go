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
	half, given := graph.Quotient.Of(v.n.Shape[last], graph.Fixed(2)), v.x.Shape[last]
	re, im, length := graph.Window(v.g, last, graph.Size{}, half), graph.Window(v.g, last, half, half), half
	if v.n.Op == graph.RealFourier {
		length = given
		im = f(graph.Where, composite.IsOwnMirror(im, length), v.c(0), im) // those are 0 for any input
	}
	z := composite.Fourier(im, re, length, v.n.Size)
	return []node{graph.Window(z[1], last, graph.Size{}, given), graph.Window(z[0], last, graph.Size{}, given)}[:len(v.n.Args)]
}

func (v values) convolution() []node { return []node{v.correlated(v.x, v.y), v.correlated(v.y, v.x)} }

// correlated returns the gradient in one argument, given the other.
func (v values) correlated(x, other node) node {
	last := len(v.n.Shape) - 1
	start := [2]graph.Size{graph.Total.Of(other.Shape[last], v.n.Less), graph.Total.Of(v.n.Size, graph.Fixed(1))}
	return composite.Convolution(v.g, graph.Apply(graph.Flip, []int{-1}, other), v.n.Shape[:last], start, x.Shape[last])
}
