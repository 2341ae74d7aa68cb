package jit_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/interp"
	"github.com/swell-go/swell/backend/internal/compiler/jit"
	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/backend/internal/compiler/neon"
	"github.com/swell-go/swell/backend/internal/compiler/x86"
)

var cpus = map[string]*machine.CPU{"avx512": x86.AVX512, "avx2": x86.AVX2, "neon": neon.CPU}

// The code must be valid after each transformation, and legal for its CPU.
func TestEachStageIsValid(t *testing.T) {
	for name, cpu := range cpus {
		for _, f := range kerneltest.Functions(t, cpu) {
			stages := f.Stages
			for _, block := range f.Blocks {
				stages = append(stages, jit.Stage{Name: "a block", Code: block})
			}
			for _, stage := range stages {
				if err := lane.VerifyCode(stage.Code, f.Operands); err != nil {
					t.Fatalf("%s, %s: %v in\n%s", name, stage.Name, err, lane.Format(stage.Code))
				}
				for _, in := range stage.Code {
					if cpu.Illegal[in.Op] {
						t.Fatalf("%s, %s: %v was not legalised", name, stage.Name, in)
					}
				}
			}
		}
	}
}

func TestEnginesRefuseInvalidPrograms(t *testing.T) {
	p := lower.Copy(lane.F32)
	require.NoError(t, p.Verify())
	p.Operands = p.Operands[:1]
	for _, engine := range []lane.Engine{jit.New(x86.AVX2), interp.Engine{}} {
		_, err := engine.Compile(p)
		assert.ErrorContains(t, err, "invalid lane IR")
	}
}
