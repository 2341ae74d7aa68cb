package neon

import (
	"fmt"
	"math/bits"
	"os"
	"sync"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file writes instructions as text, in the syntax of Arm's manual. Each is one word, so
// the text is found from the word: it is an opcode with some fields filled in.

// field is some bits of an instruction, and how their value is written.
type field struct {
	bits   uint32
	format func(value int) string
}

func times(scale int) func(int) string { return func(n int) string { return fmt.Sprint(n * scale) } }

func from(first int) func(int) string { return func(n int) string { return fmt.Sprint(first - n) } }

func oneOf(names ...string) func(int) string { return func(n int) string { return names[n] } }

var fields = map[string]field{
	// Registers.
	"d": {0x1F, times(1)}, "n": {0x1F << 5, times(1)}, "a": {0x1F << 10, times(1)}, "m": {0x1F << 16, times(1)},
	// Arrangements of lanes: of either width, of 32 bits, and of bytes.
	"T": {full | wide, oneOf("2s", "1d", "4s", "2d")}, "S": {full, oneOf("2s", "4s")}, "B": {full, oneOf("8b", "16b")},
	// The number of a lane of 1, 4 or 8 bytes.
	"lane1": {full | 7<<10, times(1)}, "lane4": {full | 1<<12, times(1)}, "lane8": {full, times(1)},
	// An immediate of 12 bits, which counts in units of 1 to 16 bytes.
	"by1": {0xFFF << 10, times(1)}, "by2": {0xFFF << 10, times(2)}, "by4": {0xFFF << 10, times(4)},
	"by8": {0xFFF << 10, times(8)}, "by16": {0xFFF << 10, times(16)},

	"imm": {0xFFFF << 5, times(1)}, "inverted": {0xFFFF << 5, from(-1)}, "shift": {0x3F << 10, times(1)},
	"left64": {0x3F << 16, times(1)}, "right32": {0x1F << 16, from(32)}, "right64": {0x3F << 16, from(64)},
	"target": {0x7FFFF << 5, func(int) string { return machine.Reference }},
}

// of gathers the field's bits of a word, and writes them.
func (f field) of(word uint32) string {
	value := 0
	for i, rest := 0, f.bits; rest != 0; i, rest = i+1, rest&(rest-1) {
		value |= int(word>>bits.TrailingZeros32(rest)&1) << i
	}
	return f.format(value)
}

// syntax is how an opcode is written, with $name for each of its fields.
type syntax struct {
	code uint32
	text string
}

// syntaxes lists an alias before the instruction that it is a case of.
var syntaxes = sync.OnceValue(func() []syntax {
	all := []syntax{
		{not, "mvn v$d.$B, v$n.$B"},
		{bsl, "bsl v$d.$B, v$n.$B, v$m.$B"}, {bit, "bit v$d.$B, v$n.$B, v$m.$B"}, {bif, "bif v$d.$B, v$n.$B, v$m.$B"},
		{shl | 32<<16, "shl v$d.$S, v$n.$S, #$m"}, {shl | full | 64<<16, "shl v$d.2d, v$n.2d, #$left64"},
		{ushr | 32<<16, "ushr v$d.$S, v$n.$S, #$right32"}, {ushr | full | 64<<16, "ushr v$d.2d, v$n.2d, #$right64"},
		{fcvtn, "fcvtn v$d.2s, v$n.2d"}, {fcvtl, "fcvtl v$d.2d, v$n.2s"}, {sxtl, "sxtl v$d.2d, v$n.2s"},
		{xtn64, "xtn v$d.2s, v$n.2d"}, {xtn32, "xtn v$d.4h, v$n.4s"}, {xtn16, "xtn v$d.8b, v$n.8h"},
		{uxtl8, "uxtl v$d.8h, v$n.8b"}, {uxtl16, "uxtl v$d.4s, v$n.4h"}, {umull, "umull v$d.2d, v$n.2s, v$m.2s"},
		{extHalf, "ext v$d.16b, v$n.16b, v$m.16b, #8"}, {rev64, "rev64 v$d.$S, v$n.$S"},
		{tbl2 | spare<<5, fmt.Sprintf("tbl v$d.$B, {v%d.16b, v%d.16b}, v$m.$B", spare, spare+1)},
		{dup | 4<<16, "dup v$d.$S, w$n"}, {dup | full | 8<<16, "dup v$d.2d, x$n"},
		{umaxv, "umaxv s$d, v$n.4s"}, {fmovToX, "fmov x$d, d$n"},

		{ld1r, "ld1r {v$d.$B}, [x$n]"}, {ld1r | 2<<10, "ld1r {v$d.$S}, [x$n]"}, {ld1r | full | 3<<10, "ld1r {v$d.2d}, [x$n]"},
		{ldrLiteralD, "ldr d$d, $target"}, {ldrLiteralQ, "ldr q$d, $target"},
		{ldrX, "ldr x$d, [x$n, #$by8]"}, {strX, "str x$d, [x$n, #$by8]"}, {prfmL2, "prfm pldl2keep, [x$n, #$by8]"},

		{movX, "mov x$d, x$m"}, {movz, "mov x$d, #$imm"}, {movn, "mov x$d, #$inverted"}, {movk | 1<<21, "movk x$d, #$imm, lsl #16"},
		{addX, "add x$d, x$n, x$m"}, {addX, "add x$d, x$n, x$m, lsl #$shift"}, {addImm, "add x$d, x$n, #$by1"},
		{andX, "and x$d, x$n, x$m"}, {madd, "madd x$d, x$n, x$m, x$a"},
		{cmpX, "cmp x$n, x$m"}, {cmpImm, "cmp x$n, #$by1"}, {tstX, "tst x$n, x$m"},
		{bne, "b.ne $target"}, {bge, "b.ge $target"}, {blt, "b.lt $target"}, {ble, "b.le $target"},
		{cbnz, "cbnz x$d, $target"}, {ret, "ret"},
	}
	for scale, letter := range "bhsdq" {
		size, operands := uint32(scale&3<<30|scale>>2<<23), fmt.Sprintf(" %c$d, [x$n, #$by%d]", letter, 1<<scale)
		all = append(all, syntax{ldrVector | size, "ldr" + operands}, syntax{strVector | size, "str" + operands})
		if code, ok := laneSizes[1<<scale]; ok {
			operands = fmt.Sprintf(" {v$d.%c}[$lane%d], [x$n], #%[2]d", letter, 1<<scale)
			all = append(all, syntax{ld1Next | code, "ld1" + operands}, syntax{st1Next | code, "st1" + operands})
		}
	}
	for op := range lane.NumOps {
		switch row := rows[op]; {
		case row.name == "":
		case row.bitwise:
			all = append(all, syntax{row.code, row.name + " v$d.$B, v$n.$B, v$m.$B"})
		case op.Arity() == 1:
			all = append(all, syntax{row.code, row.name + " v$d.$T, v$n.$T"})
		default:
			all = append(all, syntax{row.code, row.name + " v$d.$T, v$n.$T, v$m.$T"})
		}
	}
	return all
})

// matches reports whether a word is the opcode in all the bits that are in none of its fields.
func (s syntax) matches(word uint32) bool {
	if word&s.code != s.code {
		return false
	}
	os.Expand(s.text, func(name string) string {
		word &^= fields[name].bits
		return ""
	})
	return word == s.code
}

// disassemble returns the text of an instruction.
func disassemble(word uint32) string {
	write := func(s syntax) string {
		return os.Expand(s.text, func(name string) string { return fields[name].of(word) })
	}
	if move := (syntax{rows[lane.Or].code | word>>5&0x1F<<16, "mov v$d.$B, v$n.$B"}); move.matches(word) {
		return write(move) // an ORR of a register with itself
	}
	for _, s := range syntaxes() {
		if s.matches(word) {
			return write(s)
		}
	}
	return fmt.Sprintf("(the instruction %#08x is missing from neon.syntaxes)", word)
}
