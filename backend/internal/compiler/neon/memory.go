package neon

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// move loads or stores the first size bytes of a vector.
func (a *assembler) move(code uint32, size, r, base, offset int) {
	scale := uint32(bits.TrailingZeros(uint(size)))
	a.access(code|scale&3<<30|scale>>2<<23, size, r, base, offset)
}

func (a *assembler) transfer(code uint32, size, r int, at machine.Address) {
	a.move(code, size, r, a.base(at), at.Offset)
}

func (a *assembler) Move(t lane.Type, dst, src machine.Place) {
	switch size := a.size(t); {
	case dst.Kind == machine.InFrame:
		a.move(strVector, size, src.N, frame, dst.N)
	case src.Kind == machine.InFrame:
		a.move(ldrVector, size, dst.N, frame, src.N)
	case src.Kind == machine.InOperand:
		a.transfer(ldrVector, size, dst.N, *src.Address)
	case src.Kind == machine.InPool:
		a.poolReads = append(a.poolReads, fixup{len(a.words), src.N})
		a.emit([]uint32{ldrLiteralD, ldrLiteralQ}[size/16], dst.N, 0, 0)
	default:
		a.copy(dst.N, src.N)
	}
}

func (a *assembler) SetTail(count machine.Word) { a.tail = count }

// laneSizes has the bits by which a move of one lane says how many bytes that is.
var laneSizes = map[int]uint32{1: 0, 4: 0x8000, 8: 0x8400}

// byLane moves the elements of a tail one at a time, since there is no masked move.
func (a *assembler) byLane(code uint32, size, r int, at machine.Address) {
	done := a.NewLabel()
	a.pointer(at)
	count := a.inRegister(a.tail, temp2)
	for i := range a.Lanes {
		a.emit(cmpImm|uint32((at.Skipped+i)/at.Fields)<<10, 0, count, 0)
		a.branch(ble, done)
		place := uint32(i * size) // in bytes
		a.emit(code|laneSizes[size]|place>>3*full|place&7<<10, r, temp, 0)
	}
	a.Mark(done)
}

func (a *assembler) Load(in lane.Instr, dst machine.Place, src machine.Address) {
	t, d, size := in.Type, dst.N, in.Type.Size()
	if in.Op == lane.LoadBytes {
		size = 1
	}
	switch {
	case src.Uniform:
		a.bitwise(ld1r|uint32(bits.TrailingZeros(uint(size)))<<10, t, d, a.base(src), 0)
	case src.Tail:
		a.emit(rows[lane.Xor].code|full, d, d, d)
		a.byLane(ld1Next, size, d, src)
	default:
		a.transfer(ldrVector, a.Lanes*size, d, src)
	}
	if in.Op == lane.LoadBytes {
		a.emit(uxtl8, d, d, 0)
		a.emit(uxtl16, d, d, 0)
	}
}

func (a *assembler) Store(in lane.Instr, dst machine.Address, src machine.Place) {
	r, size := src.N, in.Type.Size()
	if in.Op == lane.StoreBytes {
		a.emit(xtn32, spare, r, 0)
		a.emit(xtn16, spare, spare, 0)
		r, size = spare, 1
	}
	switch {
	case in.Op == lane.StoreFirst:
		a.transfer(strVector, size, r, dst)
	case dst.Tail:
		a.byLane(st1Next, size, r, dst)
	default:
		a.transfer(strVector, a.Lanes*size, r, dst)
	}
}
