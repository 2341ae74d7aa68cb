package grad

import (
	"errors"
	"slices"
	"strings"

	"github.com/swell-go/swell/internal/composite"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
)

type node = *graph.Node

var errNoRule = errors.New("this operation has no gradient")

// Of returns the results of a Grad node that has no mistake: the gradient of the sum of
// its first argument in each of the others. New nodes get its site.
func Of(call *graph.Node) []*graph.Node {
	y, wrt, site := call.Args[0], call.Args[1:], call.Site
	// The seed has y as an argument, and so does a gradient of zero. A program of gradients
	// therefore takes all of y's inputs, and makes all of its checks on sizes.
	gradients, failed := backprop(y, fullLike(y, 1), wrt, false)
	for i, x := range wrt {
		if failed != nil {
			gradients[i] = &graph.Node{Err: &graph.Error{Site: site, What: "Grad through " + failed.Describe(), Cause: errNoRule}}
		} else if gradients[i] == nil {
			gradients[i] = graph.Apply(graph.Sum, nil, fullLike(y, 0))
		}
		gradients[i] = graph.Each(graph.BroadcastLike, gradients[i], x) // a node of its own, to be bound alone
		gradients[i].GradCall, gradients[i].Part = call, i
	}
	graph.Walk(gradients, func(n node) bool { return n.Site != 0 || n.Op == graph.Const }, func(n node) { n.Site = site })
	return gradients
}

func fullLike(x node, v float64) node {
	return graph.New(graph.Node{Op: graph.FullLike, Args: []node{x}, Attr: graph.Attr{Value: v}})
}

// backprop returns the adjoint of each of wrt, given g, the adjoint of y. It is nil for those
// that y does not depend on. If asLeaves, their own arguments are ignored. If a node on the
// way has no rule, it returns that node as failed.
func backprop(y, g node, wrt []node, asLeaves bool) (gradients []node, failed node) {
	isWanted, depends := map[node]bool{}, map[node]bool{}
	for _, x := range wrt {
		if isWanted[x] = true; asLeaves {
			depends[x] = true
		}
	}
	var order []node
	graph.Walk([]node{y}, func(n node) bool { _, seen := depends[n]; return seen }, func(n node) {
		feeds := slices.ContainsFunc(n.Args, func(arg node) bool { return depends[arg] })
		if depends[n] = isWanted[n] || feeds && elem.IsFloat(n.Type); feeds && depends[n] {
			order = append(order, n)
		}
	})

	adjoints := map[node]node{y: g}
	for _, n := range slices.Backward(order) {
		if adjoints[n] == nil {
			continue
		}
		parts, ok := vjp(n, adjoints[n])
		if !ok {
			return make([]node, len(wrt)), n
		}
		for i, part := range parts {
			arg := n.Args[i]
			if part == nil || !depends[arg] {
				continue
			}
			if part = unbroadcast(part, arg); adjoints[arg] != nil {
				part = add(adjoints[arg], part)
			}
			adjoints[arg] = part
		}
	}
	for _, x := range wrt {
		gradients = append(gradients, adjoints[x])
	}
	return gradients, nil
}

// withoutGradient has the operations that have no rule on purpose.
var withoutGradient = []graph.Op{
	graph.LstSq, graph.LU, graph.QR, graph.SVD, graph.Eigh, graph.Eig, // for which expr.Grad gives an error
	graph.Gelsd, graph.Getrf, graph.Geqrf, graph.Gesvd, graph.Syev, graph.Geev, // which only those have
	graph.Copy, graph.MulNormal, graph.Stack, graph.Store, // which only the planner makes
	graph.PlainProd, graph.SlowSum, // which only a slow path, or a composite with a rule of its own, has
	graph.Random, // whose arguments are constants
}

// Knows reports whether an operation has a gradient, needs none, or is listed as having none.
func Knows(op graph.Op) bool {
	hasRule := derivatives[op] != nil || factored[op] != nil || rules[op] != nil || op.Kind() == graph.View || op.Kind() == graph.Composite
	return hasRule || op.Arity() == 0 || op.Gives() != 0 || strings.Trim(op.Operands(), "m") == "" || slices.Contains(withoutGradient, op)
}

// vjp is the vector-Jacobian product of n. Given g, the adjoint of n, it returns the
// contribution to that of each argument, or nil where there is none. Each may still have axes that the argument was broadcast along.
func vjp(n, g node) (parts []node, ok bool) {
	v := values{n: n, g: g, x: n.Args[0], y: n.Args[len(n.Args)-1]}
	switch {
	case derivatives[n.Op] != nil:
		parts = derivatives[n.Op](v)
		for i, derivative := range parts {
			if derivative != nil {
				parts[i] = chain(g, derivative)
			}
		}
		return parts, true
	case factored[n.Op] != nil:
		return factored[n.Op](v), true
	case rules[n.Op] != nil:
		return rules[n.Op](v), true
	case n.Op.Kind() == graph.View:
		return []node{v.view()}, true
	case n.Op.Kind() != graph.Composite || slices.Contains(withoutGradient, n.Op):
		return nil, false
	}
	parts, failed := backprop(composite.Define(n), g, n.Args, true)
	for i, arg := range n.Args {
		if slices.Index(n.Args, arg) < i {
			parts[i] = nil // an argument that is given twice got all of its adjoint the first time
		}
	}
	return parts, failed == nil
}

// values is what a rule works with: a node, its first and last arguments, and its
// adjoint.
type values struct{ n, x, y, g node }

// unbroadcast sums g along the axes that x lacks or was stretched along.
func unbroadcast(g, x node) node {
	var axes graph.AxisSet
	added := len(g.Shape) - len(x.Shape)
	for a, size := range g.Shape {
		if a < added || x.Shape[a-added].Is(1) && !size.Is(1) {
			axes |= 1 << a
		}
	}
	if axes == 0 {
		return g
	}
	return graph.Reshaped(graph.Reduce(graph.Sum, axes, g), x.Shape)
}

func f(op graph.Op, args ...node) node { return graph.Each(op, args...) }

func add(x, y node) node   { return f(graph.Add, x, y) }
func sub(x, y node) node   { return f(graph.Sub, x, y) }
func mul(x, y node) node   { return f(graph.Mul, x, y) }
func div(x, y node) node   { return f(graph.Div, x, y) }
func neg(x node) node      { return f(graph.Neg, x) }
func chain(x, y node) node { return f(graph.Chain, x, y) }
func over(x, y node) node  { return f(graph.ChainDiv, x, y) }

// c returns a constant of the node's type.
func (v values) c(value float64) node { return graph.Literal(v.n.Type, value) }

// is returns 1 where a comparison holds, and 0 elsewhere.
func (v values) is(op graph.Op, x, y node) node { return f(graph.Where, f(op, x, y), v.c(1), v.c(0)) }
