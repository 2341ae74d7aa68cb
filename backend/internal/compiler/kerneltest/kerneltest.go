// Package kerneltest gives the compiler's tests real programs and functions to check.
package kerneltest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/jit"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tools/testkit/randgraph"
	"github.com/swell-go/swell/plan"
)

// Programs plans a graph and lowers its loops, each followed by its slow pass if it has one.
// They have no hints for the caches, so they are the same on every host.
func Programs(t *testing.T, options plan.Options, outputs ...expr.Node) (programs []*lane.Program) {
	t.Helper()
	p, err := plan.New(options, outputs...)
	require.NoError(t, err)
	s := schedule.Reveal((*schedule.Handle)(p))
	for _, step := range s.Steps {
		for _, loop := range step.Loops {
			program, err := lower.Loop(s, loop)
			require.NoError(t, err)
			programs = append(programs, program)
			if loop.HasSlowPass() {
				program, err = lower.SlowPass(s, loop)
				require.NoError(t, err)
				programs = append(programs, program)
			}
		}
	}
	return programs
}

// RandomPrograms returns the programs of many random graphs. Some have hints for the caches.
func RandomPrograms(t *testing.T) (programs []*lane.Program) {
	t.Helper()
	for seed := range randgraph.Count(60) {
		programs = append(programs, Programs(t, plan.Options{Relaxed: seed%2 == 0}, randgraph.New(seed).Outputs()...)...)
	}
	for i := 0; i < len(programs); i += 5 {
		operands := programs[i].Operands
		for k, o := range operands { // those that only the other pass uses too, as package loop may
			if !o.Uniform && o.Size >= 4 {
				operands[k].Streams, operands[k].Ahead = true, 1024
			}
		}
		for _, in := range programs[i].Code {
			if in.Op == lane.Store {
				operands[in.Imm].NonTemporal = true
			}
		}
	}
	return programs
}

// Function is generated code, and how it came about.
type Function struct {
	Text []byte
	*jit.Trace
}

// Functions returns every mover, some micro-kernels, and the loops of RandomPrograms.
func Functions(t *testing.T, cpu *machine.CPU) (functions []Function) {
	t.Helper()
	for _, laneType := range []lane.Type{lane.F32, lane.F64} {
		for step := -1; step <= lane.MaxStep; step++ {
			trace := new(jit.Trace)
			functions = append(functions, Function{jit.GenerateMover(cpu, lane.Move{Type: laneType, Step: step}, trace), trace})
		}
		for vectors := 1; vectors <= cpu.TileVectors; vectors++ {
			trace := new(jit.Trace)
			functions = append(functions, Function{jit.GenerateGEMM(cpu, laneType, jit.TileRows(cpu, vectors), vectors, trace), trace})
		}
	}
	for _, program := range RandomPrograms(t) {
		trace := new(jit.Trace)
		text, _ := jit.Generate(cpu, program, trace)
		functions = append(functions, Function{text, trace})
	}
	return functions
}
