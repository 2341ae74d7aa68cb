// Package kerneltest gives an encoder's tests real functions to decode.
package kerneltest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/jit"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tools/testkit/randgraph"
	"github.com/swell-go/swell/plan"
)

// Functions returns the code of every mover, of micro-kernels, and of the loops of many random graphs.
func Functions(t *testing.T, cpu *machine.CPU) (texts [][]byte) {
	t.Helper()
	for step := -1; step <= lane.MaxStep; step++ {
		texts = append(texts, jit.GenerateMover(cpu, lane.Move{Type: lane.F32, Step: step}), jit.GenerateMover(cpu, lane.Move{Type: lane.F64, Step: step}))
	}
	for vectors := 1; vectors <= cpu.TileVectors; vectors++ {
		texts = append(texts, jit.GenerateGEMM(cpu, lane.Type(vectors%2), jit.TileRows(cpu, vectors), vectors))
	}
	for seed := range randgraph.Count(60) {
		p, err := plan.New(plan.Options{Relaxed: seed%2 == 0}, randgraph.New(seed).Outputs()...)
		require.NoError(t, err)
		s := schedule.Reveal((*schedule.Handle)(p))
		for _, step := range s.Steps {
			for _, loop := range step.Loops {
				program, err := lower.Loop(s, loop)
				require.NoError(t, err)
				text, _ := jit.Generate(cpu, program)
				texts = append(texts, text)
			}
		}
	}
	return texts
}
