package neon

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/arch/arm64/arm64asm"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// Listing decodes a function, up to its return.
func Listing(t *testing.T, text []byte) (lines []string) {
	t.Helper()
	for ; ; text = text[4:] {
		inst, err := arm64asm.Decode(text)
		require.NoError(t, err, "% x", text[:4])
		if inst.Op == arm64asm.RET {
			return lines
		}
		lines = append(lines, strings.TrimSpace(arm64asm.GNUSyntax(inst)))
	}
}

func assemble(t *testing.T, lanes int, write func(machine.Assembler)) string {
	t.Helper()
	a := CPU.NewAssembler(lanes, 0)
	a.SetTail(word(machine.InFrame, 40))
	write(a)
	return strings.Join(Listing(t, a.Finish()), "; ")
}

func word(kind machine.Kind, n int) machine.Word { return machine.Word{Kind: kind, N: n} }

func v(n int) machine.Place { return machine.Place{Kind: machine.Register, N: n} }

func TestRows(t *testing.T) {
	for op := range lane.NumOps {
		row := rows[op]
		for i := 0; i < spare && row.name != ""; i++ {
			lanes, laneType, shape := []int{4, 2, 2}[i%3], []lane.Type{lane.F32, lane.F32, lane.F64}[i%3], []string{"4s", "2s", "2d"}[i%3]
			bytes := []string{"16b", "8b", "16b"}[i%3]
			if row.bitwise {
				shape = bytes
			}
			d, x, y := i, (i+7)%spare, (i+18)%spare
			args := [3]machine.Place{v(x), v(y), v(d)}
			clear(args[op.Arity():])
			if row.swapped {
				x, y = y, x
			}
			want := fmt.Sprintf("%s v%d.%s, v%d.%[3]s", row.name, d, shape, x)
			if op.Arity() > 1 {
				want += fmt.Sprintf(", v%d.%s", y, shape)
			}
			if row.inverted {
				want += fmt.Sprintf("; mvn v%d.%s, v%[1]d.%[2]s", d, bytes)
			}
			assert.Equal(t, want, assemble(t, lanes, func(a machine.Assembler) { a.Op(lane.Instr{Op: op, Type: laneType}, v(d), args) }))
		}
	}
}

func TestSequences(t *testing.T) {
	type asm = machine.Assembler
	op := func(op lane.Op, t lane.Type, imm uint64, d int) func(asm) {
		return func(a asm) { a.Op(lane.Instr{Op: op, Type: t, Imm: imm}, v(d), [3]machine.Place{v(1), v(2), v(3)}) }
	}
	x1, x26, slot, far := word(machine.Register, 0), word(machine.Register, 22), word(machine.InFrame, 8), word(machine.InFrame, 1<<17+8)
	at := machine.Address{Base: x26, Index: x1, Stride: 4, Offset: 32, Fields: 1}
	uniform, tail := machine.Address{Base: slot, Uniform: true}, at
	tail.Tail = true
	load := func(op lane.Op, t lane.Type, at machine.Address) func(asm) {
		return func(a asm) { a.Load(lane.Instr{Op: op, Type: t}, v(5), at) }
	}
	store := func(op lane.Op, t lane.Type, at machine.Address) func(asm) {
		return func(a asm) { a.Store(lane.Instr{Op: op, Type: t}, at, v(5)) }
	}
	const (
		base    = "add x16, x26, x1, lsl #2; "
		pointer = base + "mov x17, #0x20; add x16, x16, x17; "
		count   = pointer + "ldr x17, [x0,#40]; cmp x17, #0x0; b.le .+0x14; "
	)
	for _, c := range []struct {
		lanes int
		write func(asm)
		want  string
	}{
		{4, op(lane.FMA, lane.F32, 0, 9), "mov v9.16b, v3.16b; fmla v9.4s, v1.4s, v2.4s"},
		{2, op(lane.FNMA, lane.F64, 0, 1), "mov v30.16b, v3.16b; fmls v30.2d, v1.2d, v2.2d; mov v1.16b, v30.16b"},
		{4, op(lane.Select, lane.F32, 0, 9), "mov v9.16b, v1.16b; bsl v9.16b, v2.16b, v3.16b"},
		{4, op(lane.Select, lane.F32, 0, 2), "bif v2.16b, v3.16b, v1.16b"},
		{2, op(lane.Select, lane.F32, 0, 3), "bit v3.8b, v2.8b, v1.8b"},
		{2, op(lane.Convert, lane.F32, 0, 9), "fcvtn v9.2s, v1.2d"},
		{2, op(lane.Convert, lane.F64, 0, 9), "fcvtl v9.2d, v1.2s"},
		{2, op(lane.Convert, lane.M32, 0, 9), "xtn v9.2s, v1.2d"},
		{2, op(lane.Convert, lane.M64, 0, 9), "sxtl v9.2d, v1.2s"},
		{4, op(lane.ShiftLeft, lane.F32, 23, 9), "shl v9.4s, v1.4s, #23"},
		{2, op(lane.ShiftLeft, lane.F64, 63, 9), "shl v9.2d, v1.2d, #63"},
		{2, op(lane.ShiftRight, lane.F32, 23, 9), "ushr v9.2s, v1.2s, #23"},
		{2, op(lane.ShiftRight, lane.F64, 12, 9), "ushr v9.2d, v1.2d, #12"},
		{2, op(lane.MulHalves, lane.F64, 0, 9), "xtn v30.2s, v1.2d; xtn v31.2s, v2.2d; umull v9.2d, v30.2s, v31.2s"},
		{4, op(lane.Swap, lane.F32, 8, 9), "ext v9.16b, v1.16b, v1.16b, #8"},
		{4, op(lane.Swap, lane.F32, 4, 9), "rev64 v9.4s, v1.4s"},
		{4, op(lane.Shuffle, lane.F32, 0, 9), "mov v30.16b, v3.16b; mov v31.16b, v2.16b; tbl v9.16b, {v30.16b, v31.16b}, v1.16b"},
		{2, op(lane.Active, lane.M64, 0, 9), "ldr q9, .+0x20; ldr x17, [x0,#40]; dup v30.2d, x17; cmgt v9.2d, v30.2d, v9.2d"},
		{2, op(lane.Active, lane.M32, 0, 9), "ldr d9, .+0x20; ldr x17, [x0,#40]; dup v30.2s, w17; cmgt v9.2s, v30.2s, v9.2s"},

		{4, load(lane.Load, lane.F32, at), base + "ldr q5, [x16,#32]"},
		{2, load(lane.Load, lane.F32, at), base + "ldr d5, [x16,#32]"},
		{2, load(lane.Load, lane.F64, uniform), "ldr x16, [x0,#8]; ld1r {v5.2d}, [x16]"},
		{4, func(a asm) { a.Broadcast(lane.F32, v(5), x26, x1, 32) }, "add x16, x26, x1; mov x17, #0x20; add x16, x16, x17; dup v5.4s, w16"},
		{4, load(lane.LoadBytes, lane.F32, at), base + "ldr s5, [x16,#32]; uxtl v5.8h, v5.8b; uxtl v5.4s, v5.4h"},
		{4, load(lane.LoadBytes, lane.F32, uniform), "ldr x16, [x0,#8]; ld1r {v5.16b}, [x16]; uxtl v5.8h, v5.8b; uxtl v5.4s, v5.4h"},
		{2, load(lane.Load, lane.F64, tail), "eor v5.16b, v5.16b, v5.16b; " + count + "ld1 {v5.d}[0], [x16],#8; cmp x17, #0x1; b.le .+0x8; ld1 {v5.d}[1], [x16],#8"},
		{2, store(lane.Store, lane.F32, tail), count + "st1 {v5.s}[0], [x16],#4; cmp x17, #0x1; b.le .+0x8; st1 {v5.s}[1], [x16],#4"},
		{2, store(lane.StoreBytes, lane.F32, tail), "xtn v30.4h, v5.4s; xtn v30.8b, v30.8h; " + count + "st1 {v30.b}[0], [x16],#1; cmp x17, #0x1; b.le .+0x8; st1 {v30.b}[1], [x16],#1"},
		{2, store(lane.StoreBytes, lane.F32, at), "xtn v30.4h, v5.4s; xtn v30.8b, v30.8h; " + base + "str h30, [x16,#32]"},
		{4, store(lane.StoreFirst, lane.F32, machine.Address{Base: x26}), "str s5, [x26]"},
		{2, store(lane.Store, lane.F64, machine.Address{Base: slot, Index: x1, Stride: 24}), "ldr x16, [x0,#8]; mov x17, #0x18; madd x16, x1, x17, x16; str q5, [x16]"},
		{4, func(a asm) { a.Prefetch(at); a.Prefetch(at) }, base + "prfm pldl2keep, [x16,#32]; prfm pldl2keep, [x16,#32]"},
		{4, func(a asm) { a.Move(lane.F32, machine.Place{Kind: machine.InFrame, N: 1 << 16}, v(7)) }, "mov x17, #0x0; movk x17, #0x1, lsl #16; add x17, x0, x17; str q7, [x17]"},

		{4, func(a asm) { a.Set(x1, x26); a.Set(slot, x1) }, "mov x1, x26; mov x16, x1; str x16, [x0,#8]"},
		{4, func(a asm) { a.Set(x1, far) }, "mov x17, #0x8; movk x17, #0x2, lsl #16; add x17, x0, x17; ldr x1, [x17]"},
		{4, func(a asm) { a.Add(x1, word(machine.Immediate, 16)); a.Add(x26, slot) }, "add x1, x1, #0x10; ldr x17, [x0,#8]; add x26, x26, x17"},
		{4, func(a asm) { a.And(slot, word(machine.Immediate, -16)) }, "ldr x16, [x0,#8]; mov x17, #0xfffffffffffffff0; and x16, x16, x17; str x16, [x0,#8]"},
		{4, func(a asm) {
			top := a.NewLabel()
			a.Mark(top)
			a.Jump(machine.Less, x1, x26, top)
			a.Jump(machine.NotLess, slot, x1, top)
			a.Jump(machine.Overlap, x1, word(machine.Immediate, 255), top)
			a.JumpIfAny(lane.M32, v(4), top)
		}, "cmp x1, x26; b.lt .+0xfffffffffffffffc; ldr x16, [x0,#8]; cmp x16, x1; b.ge .+0xfffffffffffffff0; " +
			"mov x17, #0xff; tst x1, x17; b.ne .+0xffffffffffffffe4; umaxv s30, v4.4s; fmov x17, d30; cbnz x17, .+0xffffffffffffffd8"},
	} {
		assert.Equal(t, c.want, assemble(t, c.lanes, c.write))
	}
}
