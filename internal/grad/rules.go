package grad

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
)

// rules has the VJP of each operation that is not in derivatives or factored. A composite
// that is not here goes through its definition.
var rules = [graph.NumOps]func(values) []node{
	graph.Cast: one(func(v values) node { return graph.Convert(v.x.Type, v.g) }),
	graph.Where: func(v values) []node {
		return []node{nil, f(graph.Where, v.x, v.g, v.c(0)), f(graph.Where, v.x, v.c(0), v.g)}
	},

	graph.Rare: func(v values) []node { return []node{nil, nil, v.g} },

	graph.Sum: one(values.sum), graph.PlainSum: one(values.sum),
	graph.Min: one(values.extreme), graph.Max: one(values.extreme),
	graph.Prod:      one(values.prod),
	graph.Norm:      one(func(v values) node { return v.root(v.c(1)) }),
	graph.RMS:       one(func(v values) node { return v.root(v.count(0)) }),
	graph.Var:       one(func(v values) node { return v.variance(0) }),
	graph.SampleVar: one(func(v values) node { return v.variance(1) }),
	graph.Std:       one(func(v values) node { return v.standardDeviation(0) }),
	graph.SampleStd: one(func(v values) node { return v.standardDeviation(1) }),
	graph.Slope:     values.regression, graph.Intercept: values.regression,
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

// view is the VJP of any index map. It sums the adjoint along the axes that the view
// broadcasts. If the view covers its whole argument, the inverse map is then another view.
// Otherwise the adjoint is scattered into zeros.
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
