// Gorgonia is the peer "gorgonia": a graph compiled once for its tape machine.
package main

import (
	"fmt"

	"gorgonia.org/gorgonia"
	"gorgonia.org/tensor"

	"github.com/swell-go/swell/bench/internal/wire"
)

type node = *gorgonia.Node

func main() {
	wire.Serve(wire.Version("gorgonia.org/gorgonia"), map[string]wire.Setup{
		"chain": graph(chain),
		"poly":  graph(poly),
	})
}

var must = gorgonia.Must

func add(a, b node) node      { return must(gorgonia.Add(a, b)) }
func mul(a, b node) node      { return must(gorgonia.HadamardProd(a, b)) }
func constant(v float32) node { return gorgonia.NewConstant(v) }

func chain(in []node) node {
	sum := add(mul(in[0], constant(2)), mul(mul(in[1], constant(3)), in[2]))
	return must(gorgonia.Sub(sum, in[3]))
}

func poly(in []node) node {
	p := constant(1. / 9)
	for k := float32(8); k >= 1; k-- {
		p = add(mul(in[0], p), constant(1/k))
	}
	return p
}

// graph is the setup of a float32 graph. The machine keeps the result in a buffer of its own.
func graph(build func(in []node) node) wire.Setup {
	return func(m wire.Memory, job wire.Job) (wire.Kernel, error) {
		out, in := wire.View[float32](m, job)
		g := gorgonia.NewGraph()
		inputs := make([]node, len(in))
		for i, a := range in {
			value := tensor.New(tensor.WithShape(a.Shape...), tensor.WithBacking(a.Data))
			inputs[i] = gorgonia.NodeFromAny(g, value, gorgonia.WithName(fmt.Sprint("in", i)))
		}
		result := build(inputs)
		machine := gorgonia.NewTapeMachine(g)
		return wire.Kernel{
			Run: func() error {
				machine.Reset()
				return machine.RunAll()
			},
			Store: func() error {
				data, ok := result.Value().Data().([]float32)
				if !ok {
					return fmt.Errorf("the result is a %T, not a []float32", result.Value().Data())
				}
				copy(out.Data, data)
				return nil
			},
		}, nil
	}
}
