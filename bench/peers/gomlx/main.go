// Gomlx is the peer "gomlx": graphs for its Go backend, with its fused operations where it has them.
// Its vector code is compiled in only by Go 1.27 with GOEXPERIMENT=simd.
package main

import (
	"log"
	"runtime"

	"github.com/gomlx/compute"
	"github.com/gomlx/compute/gobackend"

	"github.com/swell-go/swell/bench/internal/wire"
)

type value = compute.Value

func main() {
	backend, err := gobackend.New("") // takes its thread count from GOMAXPROCS
	if err != nil {
		log.Fatal(err)
	}
	about := wire.Version("github.com/gomlx/compute") + ", " + runtime.Version() + ", " + backend.Description()
	wire.Serve(about, map[string]wire.Setup{
		"chain":     setup[float32](backend, chain),
		"poly":      setup[float32](backend, poly),
		"gelu":      setup[float32](backend, gelu),
		"distance":  setup[float32](backend, distance),
		"softmax":   setup[float32](backend, softmax),
		"layernorm": setup[float32](backend, layernorm),
		"sgemm":     setup[float32](backend, gemm),
		"dgemm":     setup[float64](backend, gemm),
	})
}

func chain(g *graph, in []value) value {
	sum := g.add(g.mul(in[0], g.scalar(2)), g.mul(g.mul(in[1], g.scalar(3)), in[2]))
	return g.keep(g.Sub(sum, in[3]))
}

func poly(g *graph, in []value) value {
	p := g.scalar(1. / 9)
	for k := float32(8); k >= 1; k-- {
		p = g.add(g.mul(in[0], p), g.scalar(1/k))
	}
	return p
}

func gelu(g *graph, in []value) value {
	x := in[0]
	inner := g.mul(g.add(x, g.mul(g.mul(g.mul(x, g.scalar(0.044715)), x), x)), g.scalar(0.7978845608))
	return g.mul(g.mul(x, g.scalar(0.5)), g.add(g.keep(g.Tanh(inner)), g.scalar(1)))
}

func distance(g *graph, in []value) value {
	d := g.keep(g.Sub(in[0], in[1]))
	return g.keep(g.Sqrt(g.keep(g.ReduceSum(g.mul(d, d), 0))))
}

func softmax(g *graph, in []value) value {
	return g.keep(g.FusedSoftmax(in[0], 1))
}

func layernorm(g *graph, in []value) value {
	return g.keep(g.FusedLayerNorm(in[0], []int{1}, 1e-5, in[1], in[2]))
}

func gemm(g *graph, in []value) value {
	return g.keep(g.DotGeneral(in[0], []int{1}, nil, in[1], []int{0}, nil, compute.DotGeneralConfig{}))
}
