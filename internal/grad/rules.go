package grad

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
)

// rules has the gradient in each argument of the other operations. A composite that
// is not here goes through its definition.
var rules = [graph.NumOps]func(values) []node{
	graph.Cast: one(func(v values) node { return graph.Convert(v.x.Type, v.g) }),
	graph.Where: func(v values) []node {
		return []node{nil, f(graph.Where, v.x, v.g, v.c(0)), f(graph.Where, v.x, v.c(0), v.g)}
	},

	graph.Sum: one(func(v values) node { return v.spread(v.g) }),
	graph.Min: one(values.extreme), graph.Max: one(values.extreme),
	graph.Prod:      one(values.prod),
	graph.Var:       one(func(v values) node { return v.variance(v.g, 0) }),
	graph.SampleVar: one(func(v values) node { return v.variance(v.g, 1) }),
	graph.Std:       one(func(v values) node { return v.variance(chain(v.g, div(v.c(0.5), v.n)), 0) }),
	graph.SampleStd: one(func(v values) node { return v.variance(chain(v.g, div(v.c(0.5), v.n)), 1) }),
	graph.LogSumExp: one(values.logSumExp),

	graph.Softmax:    one(func(v values) node { return chain(v.n, sub(v.g, v.total(chain(v.g, v.n)))) }),
	graph.LogSoftmax: one(func(v values) node { return sub(v.g, chain(f(graph.Exp, v.n), v.total(v.g))) }),
	graph.LayerNorm:  one(values.layerNorm),
	graph.CumSum: one(func(v values) node {
		along := func(op graph.Op, x node) node { return graph.Apply(op, v.n.Axes.Ints(), x) }
		return along(graph.Flip, along(graph.CumSum, along(graph.Flip, v.g)))
	}),

	graph.Reshape: one(func(v values) node { return graph.Reshaped(v.g, v.x.Shape) }),
	graph.Scatter: one(func(v values) node { return graph.NewView(v.g, v.x.Shape, v.n.Map) }),
	graph.Concat:  values.concat,

	graph.Gemm:      values.gemm,
	graph.Gesv:      values.gesv,
	graph.Det:       one(values.det),
	graph.Cofactors: values.cofactors,
	graph.Cholesky:  one(values.cholesky),

	graph.Fourier:     values.fourier,
	graph.RealFourier: values.fourier,
	graph.Convolution: values.convolution,
}

// spread repeats the result of a reduction back along the node's axes.
func (v values) spread(x node) node { return graph.Spread(x, v.x.Shape, v.n.Axes) }

// total and mean reduce along the node's axes, and spread the result back.
func (v values) total(x node) node { return v.spread(graph.Reduce(graph.Sum, v.n.Axes, x)) }
func (v values) mean(x node) node {
	return v.spread(div(graph.Reduce(graph.Sum, v.n.Axes, x), v.count(0)))
}

func (v values) count(less int) node {
	return graph.CountOf(v.n.Type, graph.Excess.Of(v.x.Shape.Only(v.n.Axes).Elements(), graph.Fixed(less)))
}

// extreme shares the gradient among the elements that tie.
func (v values) extreme() node {
	wins := v.is(graph.Equal, v.x, v.spread(v.n))
	return chain(v.spread(v.g), div(wins, v.total(wins)))
}

// prod takes the product of the others without dividing by a zero. Where just one of
// the others is a zero it multiplies by that, so that the next derivative is right too.
func (v values) prod() node {
	isZero := v.is(graph.Equal, v.x, v.c(0))
	zeros, rest := chain(v.x, isZero), f(graph.Where, f(graph.Equal, v.x, v.c(0)), v.c(1), v.x)
	otherZeros := sub(v.total(isZero), isZero)
	factor := add(v.is(graph.Equal, otherZeros, v.c(0)), chain(v.is(graph.Equal, otherZeros, v.c(1)), sub(v.total(zeros), zeros)))
	return chain(v.spread(v.g), chain(div(v.spread(graph.Reduce(graph.Prod, v.n.Axes, rest)), rest), factor))
}

// logSumExp divides by the total, which is 1 but for the rounding of a large result.
func (v values) logSumExp() node {
	shares := f(graph.Exp, sub(v.x, v.spread(v.n)))
	return chain(v.spread(v.g), div(shares, v.total(shares)))
}

func (v values) variance(g node, less int) node {
	return chain(v.spread(div(add(g, g), v.count(less))), sub(v.x, v.mean(v.x)))
}

func (v values) layerNorm() node {
	scale := f(graph.Rsqrt, add(graph.Apply(graph.Var, v.n.Axes.Ints(), v.x), v.c(v.n.Value)))
	return chain(v.spread(scale), sub(sub(v.g, v.mean(v.g)), chain(v.n, v.mean(chain(v.g, v.n)))))
}

// view sums the gradient where the view repeats, and puts it back where the view
// looked: by another view if it looked everywhere, and otherwise among zeros.
func (v values) view() node {
	var fed graph.AxisSet
	back, whole := make([]graph.Index, len(v.n.Shape)), true
	for a, index := range v.n.Map {
		size := v.x.Shape[a]
		if index.Step == 0 {
			whole = whole && size.Is(1)
			continue
		}
		forwards := index == graph.Follow(index.Axis)
		whole = whole && !fed.Has(index.Axis) && v.n.Shape[index.Axis] == size && (forwards || index.Step == -1)
		fed, back[index.Axis] = fed|1<<index.Axis, graph.Index{Start: index.Start, Step: index.Step, Axis: a}
	}
	g, shape := v.g, slices.Clone(v.n.Shape)
	if repeated := shape.LongAxes() &^ fed; repeated != 0 {
		for _, a := range repeated.Ints() {
			shape[a] = graph.Fixed(1)
		}
		g = graph.Spread(graph.Reduce(graph.Sum, repeated, g), shape, repeated)
	}
	if whole {
		return graph.NewView(g, v.x.Shape, back)
	}
	return &graph.Node{Op: graph.Scatter, Type: g.Type, Shape: v.x.Shape, Args: []node{g}, Attr: graph.Attr{Map: v.n.Map}}
}

func (v values) concat() (parts []node) {
	axis, start := v.n.Axes.First(), graph.Size{}
	for _, arg := range v.n.Args {
		parts, start = append(parts, graph.Window(v.g, axis, start, arg.Shape[axis])), graph.Total.Of(start, arg.Shape[axis])
	}
	return parts
}
