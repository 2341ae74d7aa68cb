package composite

import (
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// composite is a node n that is being expanded, with its first and last arguments.
type composite struct {
	n, x, y *graph.Node
}

type node = *graph.Node

// Define returns the work that a composite stands for, built on its arguments. That
// may hold other composites.
func Define(n *graph.Node) *graph.Node { return definitions[n.Op](compositeOf(n)) }

// IsDefined reports whether Define knows an operation.
func IsDefined(op graph.Op) bool { return definitions[op] != nil }

func compositeOf(n node) composite {
	if len(n.Args) == 0 {
		return composite{n: n}
	}
	return composite{n, n.Args[0], n.Args[len(n.Args)-1]}
}

var definitions = [graph.NumOps]func(composite) node{
	graph.Named:   func(c composite) node { return c.x },
	graph.Depends: func(c composite) node { return c.x },

	graph.Prod:      composite.accumulating,
	graph.Mean:      composite.accumulating,
	graph.SumSq:     composite.accumulating,
	graph.MeanSq:    composite.accumulating,
	graph.RMS:       composite.accumulating,
	graph.Norm:      composite.accumulating,
	graph.Var:       func(c composite) node { return c.variance(0) },
	graph.Std:       func(c composite) node { return c.standardDeviation(0) },
	graph.SampleVar: func(c composite) node { return c.variance(1) },
	graph.SampleStd: func(c composite) node { return c.standardDeviation(1) },
	graph.SumAbs:    func(c composite) node { return c.sum(each(graph.Abs, c.x)) },
	graph.MeanAbs:   func(c composite) node { return c.reduce(graph.Mean, each(graph.Abs, c.x)) },
	graph.LogSumExp: composite.logSumExp,

	graph.ArgMin:     func(c composite) node { return c.position(graph.Min) },
	graph.ArgMax:     func(c composite) node { return c.position(graph.Max) },
	graph.Softmax:    composite.softmax,
	graph.LogSoftmax: composite.logSoftmax,
	graph.LayerNorm:  composite.layerNorm,

	graph.Dot:       composite.accumulating,
	graph.DistSq:    func(c composite) node { return c.reduce(graph.SumSq, each(graph.Sub, c.x, c.y)) },
	graph.Dist:      func(c composite) node { return c.reduce(graph.Norm, each(graph.Sub, c.x, c.y)) },
	graph.Slope:     composite.slope,
	graph.Intercept: composite.intercept,

	graph.MatMul: composite.matMul,
	graph.Outer:  composite.outer,
	graph.Trace:  func(c composite) node { return graph.Apply(graph.Sum, []int{-1}, each(graph.Diag, c.x)) },
	graph.Solve:  func(c composite) node { return c.solve(graph.Gesv, c.y) },
	graph.Inv:    func(c composite) node { return c.solve(graph.Gesv, each(graph.EyeLike, c.x)) },
	graph.LstSq:  func(c composite) node { return c.solve(graph.Gelsd, c.y) },
	graph.LU:     composite.lu,
	graph.QR:     func(c composite) node { return c.factor(graph.Geqrf) },
	graph.SVD:    func(c composite) node { return c.factor(graph.Gesvd) },
	graph.Eigh:   func(c composite) node { return c.factor(graph.Syev) },
	graph.Eig:    func(c composite) node { return c.factor(graph.Geev) },

	graph.FFT:           func(c composite) node { return Fourier(c.x, c.y, last(c.n), graph.Size{})[c.n.Part] },
	graph.IFFT:          func(c composite) node { return c.overLength(c.y, c.x)[1-c.n.Part] },
	graph.RFFT:          composite.rfft,
	graph.IRFFT:         composite.irfft,
	graph.Spectrum:      composite.spectrum,
	graph.Convolve:      func(c composite) node { return c.convolve(false) },
	graph.Correlate:     func(c composite) node { return c.convolve(true) },
	graph.Autocorrelate: func(c composite) node { return c.convolve(true) },

	graph.Uniform:       composite.uniform,
	graph.UniformLike:   composite.uniform,
	graph.Normal:        composite.normal,
	graph.NormalLike:    composite.normal,
	graph.Full:          func(c composite) node { return constant(c.n, c.n.Value) },
	graph.FullLike:      func(c composite) node { return constant(c.n, c.n.Value) },
	graph.Eye:           func(c composite) node { return c.onDiagonal(constant(c.n, 1)) },
	graph.EyeLike:       func(c composite) node { return c.onDiagonal(constant(c.n, 1)) },
	graph.DiagMatrix:    func(c composite) node { return c.onDiagonal(c.x) },
	graph.Arange:        func(c composite) node { return c.arange(c.n.Type) },
	graph.ArangeLike:    func(c composite) node { return c.arange(c.n.Type) },
	graph.BroadcastLike: func(c composite) node { return graph.Broadcast(c.x, c.n.Shape) },
}

func each(op graph.Op, args ...node) node { return graph.Each(op, args...) }

func constant(like node, v float64) node { return graph.Constant(like, v) }

func count(t dtype.DType, size graph.Size) node { return graph.CountOf(t, size) }
