package x86

import (
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/mem"
)

// This file has the instructions on general registers, and the jumps.

// alu is a two-operand instruction in its three forms.
type alu struct {
	toRM, toReg byte // rm op= reg, and reg op= rm
	withImm     byte // rm op= imm32, with field in place of the register
	field       int
}

var (
	aluMove    = alu{0x89, 0x8B, 0xC7, 0}
	aluAdd     = alu{0x01, 0x03, 0x81, 0}
	aluAnd     = alu{0x21, 0x23, 0x81, 4}
	aluCompare = alu{0x39, 0x3B, 0x81, 7}
	aluTest    = alu{0x85, 0x85, 0xF7, 0}
)

const (
	jumpIfNotZero = 0x85
	lea           = 0x8D
	multiply      = 0x69 // by a 32-bit immediate
)

var conditions = [...]struct {
	test alu
	jump byte
}{
	machine.Less:    {aluCompare, 0x8C},
	machine.NotLess: {aluCompare, 0x8D},
	machine.Overlap: {aluTest, jumpIfNotZero},
}

func word(w machine.Word) rm {
	if w.Kind == machine.InFrame {
		return frame(w.N)
	}
	return reg(scalars[w.N])
}

// inRegister returns the register of a word, after loading RAX if it has none.
func (a *assembler) inRegister(w machine.Word) int {
	if w.Kind == machine.Register {
		return scalars[w.N]
	}
	a.scalar(aluMove.toReg, rax, word(w))
	return rax
}

func (a *assembler) alu(op alu, dst, src machine.Word) {
	switch {
	case src.Kind == machine.Immediate:
		a.scalar(op.withImm, op.field, word(dst), src.N)
	case dst.Kind == machine.Register:
		a.scalar(op.toReg, scalars[dst.N], word(src))
	default:
		a.scalar(op.toRM, a.inRegister(src), word(dst))
	}
}

func (a *assembler) Set(dst, src machine.Word) { a.alu(aluMove, dst, src) }
func (a *assembler) Add(dst, src machine.Word) { a.alu(aluAdd, dst, src) }
func (a *assembler) And(dst, src machine.Word) { a.alu(aluAnd, dst, src) }

// Prefetch is PREFETCHT1, which fills L2 but not L1, so it evicts nothing that the loop is using.
func (a *assembler) Prefetch(at machine.Address) {
	m := a.address(at)
	if a.listing != nil {
		a.list("prefetcht1 " + m.format())
	}
	a.bytes(0x40|extension(0, m), 0x0F, 0x18)
	a.modRM(2, m, 1, 0)
}

func (a *assembler) Fence() {
	a.list("sfence")
	a.bytes(0x0F, 0xAE, 0xF8)
}

func (a *assembler) NewLabel() machine.Label {
	a.labels = append(a.labels, 0)
	return machine.Label(len(a.labels) - 1)
}

func (a *assembler) Mark(l machine.Label) { a.labels[l] = len(a.text) }

func (a *assembler) Jump(c machine.Condition, x, y machine.Word, to machine.Label) {
	a.alu(conditions[c].test, x, y)
	a.jump(conditions[c].jump, to)
}

func (a *assembler) jump(code byte, to machine.Label) {
	if a.listing != nil {
		a.list(jumpTexts[code])
	}
	a.bytes(0x0F, code)
	a.jumps = append(a.jumps, fixup{len(a.text), len(a.text) + 4, int(to)})
	a.int32(0)
}

// Align pads to a cache line with few, long NOPs.
func (a *assembler) Align() {
	for gap := -len(a.text) & (mem.Line - 1); gap > 0; {
		nop := nops[min(gap, len(nops))-1]
		a.list("nop")
		a.text, gap = append(a.text, nop...), gap-len(nop)
	}
}

var nops = [...]string{
	"\x90", "\x66\x90", "\x0F\x1F\x00", "\x0F\x1F\x40\x00", "\x0F\x1F\x44\x00\x00", "\x66\x0F\x1F\x44\x00\x00",
	"\x0F\x1F\x80\x00\x00\x00\x00", "\x0F\x1F\x84\x00\x00\x00\x00\x00",
}
