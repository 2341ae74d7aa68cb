package lower_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/kerneltest"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/plan"
)

func TestLoopsBecomeLaneIR(t *testing.T) {
	x, y := expr.Vector[float32]("x", expr.Any), expr.Vector[float64]("y", expr.Any)
	table, points := expr.Matrix[float32]("t", expr.Any, 100), expr.Matrix[float32]("p", expr.Any, 2)
	for what, c := range map[string]struct {
		output expr.Node
		want   string
	}{
		"a scalar is a uniform operand": {x.Mul(expr.Scalar[float32]("s")), `
loop float32 Mul: along rows
op0: 4-byte elements
op1: 4-byte elements, uniform
op2: 4-byte elements
v0 = Load.f32 op0
v1 = Load.f32 op1
v2 = Mul.f32 v0, v1
     Store.f32 op2, v2
`},
		"a mask is converted to the width of what it selects": {expr.Where(x.IsNaN(), y, y.Neg()), `
loop float64 IsNaN Neg Where: along rows
op0: 4-byte elements
op1: 8-byte elements
op2: 8-byte elements
v0 = Load.f32 op0
v1 = NotEqual.m32 v0, v0
v2 = Load.f64 op1
v3 = Const.f64 -0
v4 = Xor.f64 v2, v3
v5 = Convert.m64 v1
v6 = Select.f64 v5, v2, v4
     Store.f64 op2, v6
`},
		"a reduction of each row runs along it": {table.Max(1), `
loop float32 Max: along rows, at most 100 columns
op0: 4-byte elements
op1: 4-byte elements
v0 = Load.f32 op0
     ReduceMax.f32 op1, v0
`},
		"a reduction of each column runs down it": {table.Max(0), `
loop float32 Max: down columns
op0: 4-byte elements
op1: 4-byte elements
v0 = Load.f32 op0
     ReduceMax.f32 op1, v0
`},
		"a short row becomes fields": {points.Max(1), `
loop float32 Max: along rows
op0: 4-byte elements, 2 fields
op1: 4-byte elements
v0 = Load.f32 op0
v1 = Load.f32 op0.1
v2 = Max.f32 v0, v1
     Store.f32 op1, v2
`},
		"a sum is watched, and its slow pass scales the terms down": {y.Sum(), `
loop float64 Sum: along rows
op0: 8-byte elements
op1: 8-byte elements, watched from 0
v0 = Load.f64 op0
     ReduceAdd.f64 op1, v0
slow pass float64 Sum: along rows, seldom run
op0: 8-byte elements
op1: 8-byte elements
v0 = Load.f64 op0
v1 = Const.f64 5.421010862427522e-20
v2 = Mul.f64 v0, v1
     ReduceAdd.f64 op1, v2
`},
	} {
		got := "\n"
		for _, p := range kerneltest.Programs(t, plan.Options{}, c.output) {
			got += p.Name + ": " + p.String()
		}
		assert.Equal(t, c.want, got, what)
	}
}

// Lowering must give valid code with no common subexpression and no dead instruction.
func TestLoweredCodeIsValidAndMinimal(t *testing.T) {
	for _, p := range kerneltest.RandomPrograms(t) {
		require.NoError(t, p.Verify())
		seen, used := map[lane.Instr]bool{}, make([]bool, len(p.Code))
		for _, in := range p.Code {
			require.False(t, seen[in], "%v is repeated in %v", in, p)
			seen[in] = true
			for _, arg := range in.Uses() {
				used[arg] = true
			}
		}
		for v, in := range p.Code {
			require.True(t, used[v] || in.Op.Writes(), "v%d is dead in %v", v, p)
		}
	}
}
