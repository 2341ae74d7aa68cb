package main

import (
	"cmp"
	"fmt"

	"github.com/gomlx/compute"
	"github.com/gomlx/compute/dtypes"
	"github.com/gomlx/compute/shapes"

	"github.com/swell-go/swell/bench/internal/wire"
)

// graph is a function being built, and the first error met in building it.
type graph struct {
	compute.Function
	err error
}

func (g *graph) keep(v value, err error) value {
	g.err = cmp.Or(g.err, err)
	return v
}

func (g *graph) add(a, b value) value   { return g.keep(g.Add(a, b)) }
func (g *graph) mul(a, b value) value   { return g.keep(g.Mul(a, b)) }
func (g *graph) scalar(v float32) value { return g.keep(g.Constant([]float32{v})) }

// setup compiles a graph. GoMLX computes on buffers of its own, so the inputs
// are copied in beforehand and the answer is copied out afterwards.
func setup[T wire.Float](backend compute.Backend, build func(g *graph, in []value) value) wire.Setup {
	return func(m wire.Memory, job wire.Job) (wire.Kernel, error) {
		out, in := wire.View[T](m, job)
		builder := backend.Builder(job.Name)
		g := &graph{Function: builder.Main()}
		parameters, buffers := make([]value, len(in)), make([]compute.Buffer, len(in))
		for i, a := range in {
			shape := shapes.Make(dtypes.FromGenericsType[T](), a.Shape...)
			parameters[i] = g.keep(g.Parameter(fmt.Sprint("in", i), shape, nil))
			buffer, err := backend.BufferFromFlatData(0, a.Data, shape)
			if err != nil {
				return wire.Kernel{}, err
			}
			buffers[i] = buffer
		}
		result := build(g, parameters)
		if err := cmp.Or(g.err, g.Return([]value{result}, nil)); err != nil {
			return wire.Kernel{}, err
		}
		program, err := builder.Compile()
		if err != nil {
			return wire.Kernel{}, err
		}
		return kernel(program, buffers, out.Data), nil
	}
}

func kernel[T wire.Float](program compute.Executable, inputs []compute.Buffer, out []T) wire.Kernel {
	donate := make([]bool, len(inputs))
	var results []compute.Buffer
	return wire.Kernel{
		Run: func() (err error) {
			results, err = program.Execute(inputs, donate, 0)
			return err
		},
		Store: func() error { return results[0].ToFlatData(out) },
	}
}
