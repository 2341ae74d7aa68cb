package lane

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sample returns a valid program with an instruction of each kind.
func sample() *Program {
	return &Program{
		Operands: []Operand{{Size: 4, Fields: 1, Uniform: true}, {Size: 4, Fields: 2}, {Index: true, Fields: 1}},
		Code: []Instr{
			0: {Op: Load, Type: F32},
			1: {Op: Const, Type: F32, Imm: 0x3FC00000},
			2: {Op: Less, Type: M32, Args: [3]Value{0, 1}},
			3: {Op: Select, Type: F32, Args: [3]Value{2, 0, 1}},
			4: {Op: Store, Type: F32, Args: [3]Value{3}, Imm: 1},
			5: {Op: Iota, Type: F64, Imm: 2},
			6: {Op: Convert, Type: F32, Args: [3]Value{5}},
			7: {Op: ShiftLeft, Type: F32, Args: [3]Value{6}, Imm: 31},
			8: {Op: Store, Type: F32, Args: [3]Value{7}, Imm: 1, Field: 1},
		},
	}
}

func TestVerifyNamesTheBrokenRule(t *testing.T) {
	require.NoError(t, sample().Verify())
	for _, c := range []struct {
		v     int
		spoil func(*Instr)
		want  string
	}{
		{1, func(in *Instr) { in.Op = 0 }, "v1, Op(0).f32: unknown operation or type"},
		{1, func(in *Instr) { in.Op = NumOps }, "unknown operation or type"},
		{1, func(in *Instr) { in.Type = 99 }, "v1, Const.Type(99) 0x3fc00000: unknown operation or type"},
		{2, func(in *Instr) { in.Args[1] = 2 }, "v2 is not defined before it"},
		{2, func(in *Instr) { in.Args[1] = 100 }, "v100 is not defined before it"},
		{2, func(in *Instr) { in.Args[0] = -1 }, "v-1 is not defined before it"},
		{7, func(in *Instr) { in.Args[0] = 4 }, "v4 has no result"},
		{2, func(in *Instr) { in.Args[2] = 1 }, "its arity is 2"},

		{2, func(in *Instr) { in.Type = M64 }, "v2, Less.m64 v0, v1: the type m64 does not go with the operation, on arguments of [f32 f32]"},
		{2, func(in *Instr) { in.Op = Add }, "the type m32"},
		{3, func(in *Instr) { in.Args[0] = 1 }, "arguments of [f32 f32 f32]"},
		{3, func(in *Instr) { in.Args[2] = 2 }, "arguments of [m32 f32 m32]"},
		{4, func(in *Instr) { in.Op = StoreMask }, "v4, StoreMask.f32 op1, v3: the type f32"},
		{6, func(in *Instr) { in.Args[0] = 2 }, "arguments of [m32]"},
		{7, func(in *Instr) { in.Args[0] = 5 }, "arguments of [f64]"},
		{7, func(in *Instr) { *in = Instr{Op: And, Type: F32, Args: [3]Value{6, 5}} }, "arguments of [f32 f64]"},

		{1, func(in *Instr) { in.Imm = 1 << 32 }, "wider than a lane"},
		{7, func(in *Instr) { in.Imm = 32 }, "as wide as a lane"},
		{3, func(in *Instr) { in.Imm = 1 }, "takes no immediate"},
		{3, func(in *Instr) { in.Field = 1 }, "a field but no operand"},
		{0, func(in *Instr) { in.Imm = 3 }, "only 3 operands"},
		{0, func(in *Instr) { in.Imm = 2 }, "an index operand is for Iota"},
		{0, func(in *Instr) { in.Type = F64 }, "8-byte elements, but the operand has 4-byte ones"},
		{8, func(in *Instr) { in.Field = 2 }, "the operand has 2 fields"},
		{4, func(in *Instr) { in.Field = 1 }, "fields must be stored in order"},
		{8, func(in *Instr) { *in = Instr{Op: Const} }, "op1: only 1 of its 2 fields are stored"},

		{1, func(in *Instr) { *in = Instr{Op: Get, Type: F32} }, "only an engine may write this"},
		{0, func(in *Instr) { in.Part = 1 }, "(part 1): only an engine may write this"},
	} {
		p := sample()
		c.spoil(&p.Code[c.v])
		assert.ErrorContains(t, p.Verify(), c.want)
	}
}

func TestEachOperationHasARow(t *testing.T) {
	named := map[string]bool{}
	for op := Const; op < NumOps; op++ {
		row := ops[op]
		assert.False(t, row.name == "" || named[row.name], "operation %d needs a name of its own", op)
		assert.NotZero(t, row.typing, "%v needs a typing rule", op)
		named[row.name] = true
	}
}

func TestProgramPrints(t *testing.T) {
	assert.Equal(t, "kernel f32 Load Less Select Store Iota Convert ShiftLeft", sample().Title())
	assert.Equal(t, `along rows
op0: 4-byte elements, uniform
op1: 4-byte elements, 2 fields
op2: index
v0 = Load.f32 op0
v1 = Const.f32 1.5
v2 = Less.m32 v0, v1
v3 = Select.f32 v2, v0, v1
     Store.f32 op1, v3
v5 = Iota.f64 op2
v6 = Convert.f32 v5
v7 = ShiftLeft.f32 v6, 31
     Store.f32 op1.1, v7
`, sample().String())
	for bits, want := range map[uint64]string{0x80000000: "-0", 0x7FFFFFFF: "0x7fffffff", 0xFF800000: "-Inf", 1: "0x1", 0x3DCCCCCD: "0.1"} {
		assert.Equal(t, want, F32.Format(bits))
	}
}
