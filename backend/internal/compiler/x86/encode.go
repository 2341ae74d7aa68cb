package x86

import (
	"encoding/binary"

	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file knows how an instruction is laid out in bytes, and nothing of lanes.

// The general registers that have a fixed job. RSP and RBP are never touched, so
// that Go's tracebacks stay whole, nor is R14, which holds the goroutine.
const (
	rax = 0 // a temporary within one machine operation
	rdi = 7 // the frame
)

// scalars are the general registers that the compiler may use.
var scalars = [...]int{1, 2, 3, 6, 8, 9, 10, 11, 12, 13, 15}

// rm is the operand of an instruction that is a register or memory.
type rm struct {
	kind        rmKind
	base, index int
	scale       int // 0 without an index
	disp        int // in the pool, the offset within it
}

type rmKind uint8

const (
	direct rmKind = iota // the register base
	memory
	pool
)

func reg(r int) rm { return rm{base: r} }

func frame(offset int) rm { return rm{kind: memory, base: rdi, disp: offset} }

// Prefixes, opcode maps and widths, as Intel's manual names them.
const (
	np, p66, pF3, pF2 = 0, 1, 2, 3
	m0F, m0F38, m0F3A = 1, 2, 3
	w0, w1            = 0, 1
)

// opcode is a row of the manual for a VEX or EVEX instruction. Where it has both
// encodings, w is EVEX's, and VEX takes the same unless it is flagged vexW0.
type opcode struct {
	name          string
	prefix, space byte
	code          byte
	w             byte
	flags         flags
}

type flags uint8

const (
	vexW0   flags = 1 << iota
	vexOnly       // also under AVX-512
	hasImm
)

// vector is one vector instruction.
type vector struct {
	opcode
	size       int // bytes in its widest register
	reg, other int // ModRM.reg and vvvv; 0 where there is none
	rm         rm
	imm        int
	mask       int  // EVEX: the mask register, or 0
	zero       bool // EVEX: clear the lanes outside the mask
	// narrow says that the memory operand is smaller than the vector. EVEX scales an
	// 8-bit displacement by the operand's size (disp8*N), so these use a 32-bit one.
	narrow bool
}

// fixup is a 32-bit displacement to patch: the field at the offset at becomes target - end.
type fixup struct{ at, end, target int }

// encoder gathers bytes.
type encoder struct {
	evex      bool
	text      []byte
	poolReads []fixup
	listing   *machine.Listing // or nil
}

func (e *encoder) Record(l *machine.Listing) { e.listing = l }

func (e *encoder) bytes(b ...byte) { e.text = append(e.text, b...) }

func (e *encoder) int32(v int) { e.text = binary.LittleEndian.AppendUint32(e.text, uint32(v)) }

func (e *encoder) patch(f fixup, target int) {
	binary.LittleEndian.PutUint32(e.text[f.at:], uint32(target-f.end))
	e.listing.Resolve(f.at, target)
}

// bit returns bit n of v, moved to position at.
func bit(v, n, at int) byte { return byte(v >> n & 1 << at) }

// extension returns the bits R, X and B, in the order that every prefix has them.
func extension(r int, m rm) byte {
	x := bit(m.index, 3, 1)
	if m.kind == direct {
		x = bit(m.base, 4, 1)
	}
	return bit(r, 3, 2) | x | bit(m.base, 3, 0)
}

func (e *encoder) vector(v vector) {
	if e.listing != nil {
		e.list(v.format(e.evex))
	}
	rxb, vvvv := ^extension(v.reg, v.rm)<<5, byte(^v.other&15)<<3
	length, unit := byte(v.size/32), 1
	if e.evex && v.flags&vexOnly == 0 {
		last := length<<5 | bit(^v.other, 4, 3) | byte(v.mask)
		if v.zero {
			last |= 0x80
		}
		e.bytes(0x62, rxb|bit(^v.reg, 4, 4)|v.space, v.w<<7|vvvv|4|v.prefix, last)
		if unit = max(v.size, 16); v.narrow {
			unit = 0
		}
	} else {
		if v.flags&vexW0 != 0 {
			v.w = w0
		}
		e.bytes(0xC4, rxb|v.space, v.w<<7|vvvv|length<<2|v.prefix)
	}
	e.bytes(v.code)
	if v.flags&hasImm == 0 {
		e.modRM(v.reg, v.rm, unit, 0)
		return
	}
	e.modRM(v.reg, v.rm, unit, 1)
	e.bytes(byte(v.imm))
}

// scalar emits a 64-bit instruction on general registers, and its 32-bit immediate if it has one.
func (e *encoder) scalar(code byte, r int, m rm, imm ...int) {
	if e.listing != nil {
		e.list(formatScalar(code, r, m, imm))
	}
	e.bytes(0x48|extension(r, m), code)
	e.modRM(r, m, 1, 0)
	for _, v := range imm {
		e.int32(v)
	}
}

// modRM emits the operands. An 8-bit displacement is scaled by unit, and is not used
// if unit is 0. Trailing is the bytes of immediate that follow, which RIP-relative addresses count.
func (e *encoder) modRM(r int, m rm, unit, trailing int) {
	const (
		withSIB, noIndex = 4, 4
		relative         = 5 // as a base with no displacement, it means RIP
	)
	field, base := byte(r&7)<<3, byte(m.base&7)
	switch m.kind {
	case direct:
		e.bytes(0xC0 | field | base)
		return
	case pool:
		e.bytes(field | relative)
		e.poolReads = append(e.poolReads, fixup{len(e.text), len(e.text) + 4 + trailing, m.disp})
		e.int32(0)
		return
	case memory:
	}

	mod := byte(2)
	if m.disp == 0 && base != relative {
		mod = 0
	} else if unit != 0 && m.disp%unit == 0 && m.disp/unit == int(int8(m.disp/unit)) {
		mod = 1
	}
	switch {
	case m.scale != 0:
		scale := [...]byte{1: 0, 2: 1, 4: 2, 8: 3}[m.scale]
		e.bytes(mod<<6|field|withSIB, scale<<6|byte(m.index&7)<<3|base)
	case base == withSIB:
		e.bytes(mod<<6|field|withSIB, noIndex<<3|base)
	default:
		e.bytes(mod<<6 | field | base)
	}
	switch mod {
	case 1:
		e.bytes(byte(m.disp / unit))
	case 2:
		e.int32(m.disp)
	}
}
