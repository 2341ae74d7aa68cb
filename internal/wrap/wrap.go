// Package wrap gives a node the type that it has in package expr, for the packages
// that make graphs of their own.
package wrap

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
)

// As returns n as an N, which must suit its element type.
func As[N expr.Node, P interface {
	*N
	graph.Settable
}](n *graph.Node) (x N) {
	graph.Set(P(&x), n)
	return x
}

// Node returns n as an Expr, a Mask or an Index.
func Node(n *graph.Node) expr.Node {
	switch n.Type {
	case dtype.Float32:
		return As[expr.Expr[float32]](n)
	case dtype.Float64:
		return As[expr.Expr[float64]](n)
	case dtype.Bool:
		return As[expr.Mask](n)
	case dtype.Int:
		return As[expr.Index](n)
	}
	panic("wrap: package expr has no type for " + n.Type.String())
}

// Nodes is Node for each of a list.
func Nodes(nodes []*graph.Node) []expr.Node {
	wrapped := make([]expr.Node, len(nodes))
	for i, n := range nodes {
		wrapped[i] = Node(n)
	}
	return wrapped
}
