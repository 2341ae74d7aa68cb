package main

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
)

type (
	array = expr.Expr[float32]
	wide  = expr.Expr[float64]
)

// graphs is our side of each workload, written from primitives as a user would.
var graphs = withFunctions(map[string]graph{
	"chain":        formula[float32]{build: chain(2)},
	"poly":         formula[float32]{build: poly},
	"gelu":         formula[float32]{build: gelu},
	"blackscholes": formula[float64]{build: blackScholes},
	"haversine":    formula[float64]{build: haversine},
	"distance":     formula[float32]{build: distance},
	"softmax":      formula[float32]{build: softmax},
	"layernorm":    formula[float32]{build: layernorm},
	"points":       formula[float32]{build: points},
	"standardize":  formula[float32]{build: standardize},
	"adam":         formula[float32]{build: adam},
	"logloss":      formula[float32]{build: logLoss},
	"cosine":       formula[float32]{build: cosine},
	"stencil":      formula[float32]{build: stencil},
	"wave":         formula[float64]{build: wave},
	"swiglu":       formula[float32]{build: swiglu},
	"minmax":       formula[float32]{build: minMax},
	"cross":        formula[float32]{build: cross},
	"huber":        formula[float64]{build: huber},
	"spiral":       formula[float32]{build: spiral},
	"rbf":          formula[float32]{build: rbf},
	"sgemm":        formula[float32]{build: gemm[float32]},
	"dgemm":        formula[float64]{build: gemm[float64]},
	"mlp":          formula[float32]{build: mlp, constants: 4},
	"solve":        formula[float64]{build: func(in ...wide) wide { return in[0].Solve(in[1]) }},
	"cholesky":     formula[float64]{build: func(in ...wide) wide { return in[0].Cholesky() }},
	"rfft":         formula[float64]{pair: wide.RFFT},
	"convolve":     formula[float32]{build: func(in ...array) array { return in[0].Convolve(in[1], expr.ModeFull) }},
})

// chain is ka + 3bc - d.
func chain(k float32) func(in ...array) array {
	return func(in ...array) array {
		a, b, c, d := in[0], in[1], in[2], in[3]
		return a.MulScalar(k).Add(b.MulScalar(3).Mul(c)).Sub(d)
	}
}

func poly(in ...array) array {
	p := expr.Const[float32](1. / 9)
	for k := float32(8); k >= 1; k-- {
		p = p.Mul(in[0]).AddScalar(1 / k)
	}
	return p
}

func gelu(in ...array) array {
	x := in[0]
	inner := x.Add(x.MulScalar(0.044715).Mul(x).Mul(x)).MulScalar(0.7978845608)
	return x.MulScalar(0.5).Mul(inner.Tanh().AddScalar(1))
}

func blackScholes(in ...wide) wide {
	const rate, volatility = 0.05, 0.3
	spot, strike, time := in[0], in[1], in[2]
	cdf := func(d wide) wide {
		return d.MulScalar(math.Sqrt2 / 2).Erf().AddScalar(1).MulScalar(0.5)
	}
	spread := time.Sqrt().MulScalar(volatility)
	d1 := spot.Div(strike).Log().Add(time.MulScalar(rate + volatility*volatility/2)).Div(spread)
	return spot.Mul(cdf(d1)).Sub(strike.Mul(time.MulScalar(-rate).Exp()).Mul(cdf(d1.Sub(spread))))
}

func haversine(in ...wide) wide {
	lat, lon := in[0], in[1]
	north, east := lat.SubScalar(0.7).MulScalar(0.5).Sin(), lon.SubScalar(0.2).MulScalar(0.5).Sin()
	return north.Square().Add(lat.Cos().MulScalar(math.Cos(0.7)).Mul(east.Square())).Sqrt().Asin().MulScalar(12742)
}

func distance(in ...array) array { return in[0].Sub(in[1]).Square().Sum().Sqrt() }

func softmax(in ...array) array {
	x := in[0]
	e := x.Sub(x.Max(-1).Unsqueeze(-1)).Exp()
	return e.Div(e.Sum(-1).Unsqueeze(-1))
}

func layernorm(in ...array) array {
	x, gain, bias := in[0], in[1], in[2]
	centered := x.Sub(x.Mean(-1).Unsqueeze(-1))
	std := centered.Square().Mean(-1).AddScalar(1e-5).Sqrt()
	return centered.Div(std.Unsqueeze(-1)).Mul(gain).Add(bias)
}

func points(in ...array) array { return in[0].Square().Sum(-1).Sqrt() }

func standardize(in ...array) array {
	centered := in[0].Sub(in[0].Mean(0))
	return centered.Div(centered.Square().Mean(0).Sqrt())
}

func adam(in ...array) array {
	weight, gradient := in[0], in[1]
	first := in[2].MulScalar(0.9).Add(gradient.MulScalar(0.1))
	second := in[3].MulScalar(0.999).Add(gradient.Square().MulScalar(0.001))
	return weight.Sub(first.MulScalar(0.01).Div(second.Sqrt().AddScalar(1e-8)))
}

func logLoss(in ...array) array {
	p, y, one := in[0].MulScalar(0.5), in[1].SubScalar(0.5), expr.Const[float32](1)
	return y.Mul(p.Log()).Add(one.Sub(y).Mul(one.Sub(p).Log())).Mean().Neg()
}

func cosine(in ...array) array {
	a, b := in[0], in[1]
	return a.Mul(b).Sum(1).Div(a.Square().Sum(1).Mul(b.Square().Sum(1)).Sqrt())
}

func stencil(in ...array) array {
	x := in[0]
	return x.Slice(0, 0, -2).Add(x.Slice(0, 2, expr.End)).MulScalar(0.25).Add(x.Slice(0, 1, -1).MulScalar(0.5))
}

func wave(in ...wide) wide {
	t, phase := in[0], in[1]
	ringing := t.Neg().Exp().Mul(t.MulScalar(8).Add(phase).Cos())
	return expr.Where(ringing.Less(phase.MulScalar(0.1)), ringing, phase.MulScalar(0.1))
}

func swiglu(in ...array) array { return in[0].Mul(in[1]).Div(in[0].Neg().Exp().AddScalar(1)) }

func minMax(in ...array) array {
	low, high := in[0].Min(1).Unsqueeze(1), in[0].Max(1).Unsqueeze(1)
	return in[0].Sub(low).Div(high.Sub(low))
}

func cross(in ...array) array {
	a, b := in[0], in[1]
	minor := func(i, j int) array { return a.Col(i).Mul(b.Col(j)).Sub(a.Col(j).Mul(b.Col(i))).Unsqueeze(1) }
	return expr.Concat(1, minor(1, 2), minor(2, 0), minor(0, 1))
}

func huber(in ...wide) wide {
	gap := in[0].Sub(in[1]).Abs()
	return expr.Where(gap.Less(expr.Const(0.25)), gap.Square().MulScalar(0.5), gap.SubScalar(0.125).MulScalar(0.25)).Sum()
}

func spiral(in ...array) array {
	x, y := in[0], in[1]
	return x.Square().Add(y.Square()).Sqrt().Mul(y.Atan2(x))
}

func rbf(in ...array) array { return in[0].Unsqueeze(1).Sub(in[1]).Square().MulScalar(-2).Exp() }

func gemm[T dtype.Float](in ...expr.Expr[T]) expr.Expr[T] { return in[0].MatMul(in[1]) }

func mlp(in ...array) array {
	x, w1, b1, w2, b2 := in[0], in[1], in[2], in[3], in[4]
	return softmax(x.MatMul(w1).Add(b1).Relu().MatMul(w2).Add(b2))
}
