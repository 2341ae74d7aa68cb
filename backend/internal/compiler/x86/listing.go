package x86

import (
	"fmt"
	"strings"
	"sync"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file writes instructions as text, in Intel's syntax: the destination comes first.

// forms gives the operands of each vector opcode in their written order. An operand is two
// letters. The first is the field that encodes it: r for ModRM.reg, o for vvvv and m for
// ModRM.rm. The second is its kind of register: v for a whole vector, h for half of one,
// x for 16 bytes, k for a mask register, g for a general one, and c for the result of a
// comparison, which is k under AVX-512 and v under AVX2.
var forms = sync.OnceValue(func() map[opcode]string {
	forms := map[opcode]string{}
	single := func(form string, opcodes ...opcode) {
		for _, op := range opcodes {
			forms[op] = form
		}
	}
	paired := func(form string, pairs ...pair) {
		for _, p := range pairs {
			single(form, p[:]...)
		}
	}
	const unary, binary = "rv mv", "rv ov mv"
	for op := range lane.NumOps {
		if op.Arity() == 1 {
			paired(unary, rows[op].pair)
		} else {
			paired(binary, rows[op].pair, fused[op].o132, fused[op].o213, fused[op].o231)
		}
		single("rk ok mk", maskRegister[op])
	}
	paired(unary, loadLanes)
	single(unary, load, permute, testSigns)
	paired(binary, blendByMask, blendByVector, shuffleOverData, shuffleOverPattern, maskedLoad)
	single(binary, shuffle, shuffle128, permuteLanes, permute128, packWords, packBytes, insertByte)
	paired("rc ov mv", compare, rows[lane.IntGreater].pair)
	paired("ov mv", shift)
	paired("mv rv", storeLanes, storeFirst)
	single("mv rv", store, storeNonTemporal, extractByte)
	paired("mv ov rv", maskedStore)
	paired("rv mx", broadcast)
	single("rv mx", broadcastByte, widenBytes)
	single("mx rv", narrowBytes, extractHigh)
	single("rh mv", convertFloat[0])
	single("rv mh", convertFloat[1], widenMask)
	single("rv mg", fromScalar)
	single("rk mk", loadMask, testMask)
	single("mk rk", storeMask)
	return forms
})

// list adds the instruction that is about to be encoded to the listing, if there is one.
func (e *encoder) list(text string) {
	if e.listing != nil {
		e.listing.Add(len(e.text), text)
	}
}

func (v vector) format(evex bool) string {
	form, ok := forms()[v.opcode]
	if !ok {
		return v.mnemonic(evex) + " (its operands are missing from x86.forms)"
	}
	var operands []string
	for operand := range strings.FieldsSeq(form) {
		field, kind := operand[0], operand[1]
		at := map[byte]rm{'r': reg(v.reg), 'o': reg(v.other), 'm': v.rm}[field]
		if at.kind == direct {
			operands = append(operands, registerName(kind, at.base, v.size, evex))
		} else {
			operands = append(operands, at.format())
		}
	}
	if v.mask != 0 {
		operands[0] += fmt.Sprintf("{k%d}", v.mask)
	}
	if v.zero {
		operands[0] += "{z}"
	}
	switch {
	case v.opcode == blendByVector[0], v.opcode == blendByVector[1]: // the immediate names a fourth register
		operands = append(operands, registerName('v', v.imm>>4, v.size, evex))
	case v.flags&hasImm != 0:
		operands = append(operands, fmt.Sprint(v.imm))
	}
	return v.mnemonic(evex) + " " + strings.Join(operands, ", ")
}

func (v vector) mnemonic(evex bool) string {
	name := strings.ToLower(v.name)
	if evex {
		name = strings.Replace(name, "vround", "vrndscale", 1)
	}
	if v.reg == shiftField[lane.ShiftRight] {
		name = strings.Replace(name, "vpsll", "vpsrl", 1)
	}
	return name
}

var generalNames = strings.Fields("rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13 r14 r15")

// registerName names a register of a kind in forms, given the size of a whole vector.
func registerName(kind byte, number, size int, evex bool) string {
	switch {
	case kind == 'g':
		return generalNames[number]
	case kind == 'k', kind == 'c' && evex:
		return fmt.Sprint("k", number)
	case kind == 'h':
		size /= 2
	case kind == 'x':
		size = 16
	}
	return fmt.Sprintf("%cmm%d", "xyz"[size/32], number)
}

// format writes an address, or a general register.
func (m rm) format() string {
	if m.kind == pool {
		return "[" + machine.Reference + "]"
	}
	text := generalNames[m.base]
	if m.kind == direct {
		return text
	}
	if m.scale != 0 {
		text += fmt.Sprintf("+%s*%d", generalNames[m.index], m.scale)
	}
	if m.disp != 0 {
		text += fmt.Sprintf("%+d", m.disp)
	}
	return "[" + text + "]"
}

// formatScalar writes what encoder.scalar encodes.
func formatScalar(code byte, r int, m rm, imm []int) string {
	switch code {
	case lea:
		return fmt.Sprintf("lea %s, %s", generalNames[r], m.format())
	case multiply:
		return fmt.Sprintf("imul %s, %s, %d", generalNames[r], m.format(), imm[0])
	}
	for name, op := range map[string]alu{"mov": aluMove, "add": aluAdd, "and": aluAnd, "cmp": aluCompare, "test": aluTest} {
		switch {
		case code == op.withImm && r == op.field:
			return fmt.Sprintf("%s %s, %d", name, m.format(), imm[0])
		case code == op.toRM:
			return fmt.Sprintf("%s %s, %s", name, m.format(), generalNames[r])
		case code == op.toReg:
			return fmt.Sprintf("%s %s, %s", name, generalNames[r], m.format())
		}
	}
	return fmt.Sprintf("(the opcode %#x is missing from x86.formatScalar)", code)
}

// jumpTexts is by the second byte of the opcode.
var jumpTexts = map[byte]string{
	conditions[machine.Less].jump:    "jl " + machine.Reference,
	conditions[machine.NotLess].jump: "jge " + machine.Reference,
	jumpIfNotZero:                    "jne " + machine.Reference,
}
