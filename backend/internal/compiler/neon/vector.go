package neon

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// size returns the bytes in a vector of the type: 16, or 8 for 32-bit lanes in a
// loop that also has 64-bit ones.
func (a *assembler) size(t lane.Type) int { return a.Lanes * t.Size() }

// bitwise emits an instruction that encodes the size of its vectors, but no lane width.
func (a *assembler) bitwise(code uint32, t lane.Type, d, n, m int) {
	a.emit(code|uint32(a.size(t)/16)*full, d, n, m)
}

// lanewise emits one that encodes the lane width too.
func (a *assembler) lanewise(code uint32, t lane.Type, d, n, m int) {
	a.bitwise(code|lane.ByWidth[uint32](t, 0, wide), t, d, n, m)
}

func (a *assembler) copy(d, n int) {
	if d != n {
		a.emit(rows[lane.Or].code|full, d, n, n)
	}
}

func (*assembler) FromMemory(lane.Instr, int) bool { return false }

func (a *assembler) Op(in lane.Instr, dst machine.Place, args [3]machine.Place) {
	t, d, x, y, z := in.Type, dst.N, args[0].N, args[1].N, args[2].N
	switch width := 8 * t.Size(); in.Op {
	case lane.FMA, lane.FNMA:
		sum := d
		if d != z && (d == x || d == y) {
			sum = spare
		}
		a.copy(sum, z)
		a.lanewise(rows[in.Op].code, t, sum, x, y)
		a.copy(d, sum)
	case lane.Select:
		a.choose(t, d, x, y, z)
	case lane.Convert:
		a.emit(conversions[t], d, x, 0)
	case lane.ShiftLeft:
		a.bitwise(shl, t, d, x, width+int(in.Imm))
	case lane.ShiftRight:
		a.bitwise(ushr, t, d, x, 2*width-int(in.Imm))
	case lane.MulHalves:
		a.emit(xtn64, spare, x, 0)
		a.emit(xtn64, spare+1, y, 0)
		a.emit(umull, d, spare, spare+1)
	case lane.Swap:
		if in.Imm == 8 {
			a.emit(extHalf, d, x, x)
		} else {
			a.bitwise(rev64, t, d, x, 0)
		}
	case lane.Shuffle: // TBL needs its two sources in consecutive registers
		a.copy(spare, z)
		a.copy(spare+1, y)
		a.bitwise(tbl2, t, d, spare, x)
	case lane.Active:
		a.Move(t, dst, a.Constant(t, func(i int) uint64 { return uint64(i) }))
		a.bitwise(dup, t, spare, a.inRegister(a.tail, temp2), t.Size())
		a.lanewise(rows[lane.IntGreater].code, t, d, spare, d)
	default:
		a.fromRow(in, d, x, y)
	}
}

func (a *assembler) Broadcast(t lane.Type, dst machine.Place, x, y machine.Word, n int) {
	a.pointer(machine.Address{Base: x, Index: y, Stride: 1, Offset: n}) // which leaves the sum in temp
	a.bitwise(dup, t, dst.N, temp, t.Size())
}

func (a *assembler) fromRow(in lane.Instr, d, x, y int) {
	row := rows[in.Op]
	if row.swapped {
		x, y = y, x
	}
	if row.bitwise {
		a.bitwise(row.code, in.Type, d, x, y)
	} else {
		a.lanewise(row.code, in.Type, d, x, y)
	}
	if row.inverted {
		a.bitwise(not, in.Type, d, d, 0)
	}
}

// choose emits a Select. BIT, BIF and BSL do the same, but each overwrites a different argument.
func (a *assembler) choose(t lane.Type, d, mask, yes, no int) {
	switch d {
	case no:
		a.bitwise(bit, t, d, yes, mask)
	case yes:
		a.bitwise(bif, t, d, no, mask)
	default:
		a.copy(d, mask)
		a.bitwise(bsl, t, d, yes, no)
	}
}

// Pattern returns byte indexes for TBL, which reads two registers as one table of 32 bytes.
func (a *assembler) Pattern(t lane.Type, from []int) machine.Place {
	return a.Constant(t, func(i int) uint64 {
		first := from[i]/a.Lanes*16 + from[i]%a.Lanes*t.Size()
		return uint64(first)*0x01010101_01010101 + 0x07060504_03020100
	})
}

func (a *assembler) JumpIfAny(t lane.Type, mask machine.Place, to machine.Label) {
	r := mask.N
	if a.size(t) == 16 {
		a.emit(umaxv, spare, r, 0)
		r = spare
	}
	a.emit(fmovToX, temp2, r, 0)
	a.branch(cbnz|temp2, to)
}
