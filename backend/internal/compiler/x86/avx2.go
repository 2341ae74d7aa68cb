package x86

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// avx2 is the assembler for AVX2, where a mask is a vector. The tail's two masks, one for
// each width of lane, are kept in the frame at the offset scratch.
type avx2 struct {
	assembler
	scratch int
}

// spare is the assembler's temporary vector register.
const spare = 15

func (a *avx2) tailMask(t lane.Type) rm { return frame(a.scratch + lane.ByWidth(t, 0, 32)) }

func (a *avx2) SetTail(count machine.Word) {
	a.tail = count
	a.compareTail(spare, spare, machine.Address{})
	a.emit(store, lane.F32, spare, 0, a.tailMask(lane.F32), 0)
	if a.size(lane.F64) == 32 {
		a.emit(widenMask, lane.F64, spare, 0, reg(spare), 0)
		a.emit(store, lane.F64, spare, 0, a.tailMask(lane.F64), 0)
	}
}

// loadMask puts the mask of an address in a tail into the spare register.
func (a *avx2) loadMask(t lane.Type, at machine.Address) {
	if at.Fields <= 1 {
		a.emit(load, t, spare, 0, a.tailMask(t), 0)
	} else if a.compareTail(spare, spare, at); t.Mask() == lane.M64 {
		a.emit(widenMask, t, spare, 0, reg(spare), 0)
	}
}

// Pattern returns indexes for VPERMPS, which moves 32-bit lanes, so a 64-bit lane has two. The
// sign bit marks the lanes from the second source, for the Select of a legalised Shuffle.
func (a *avx2) Pattern(t lane.Type, from []int) machine.Place {
	return a.Constant(t, func(i int) uint64 {
		index, sign := uint64(from[i]%a.Lanes), uint64(from[i]/a.Lanes)
		return lane.ByWidth(t, sign<<31|index, sign<<63|(2*index+1)<<32|2*index)
	})
}

func (a *avx2) Op(in lane.Instr, dst machine.Place, args [3]machine.Place) {
	t, x, y, z := in.Type, args[0], args[1], args[2]
	switch {
	case in.Op == lane.Active:
		a.emit(load, t, dst.N, 0, a.tailMask(t), 0)
	case in.Op == lane.Permute:
		a.vector(vector{opcode: permuteLanes, size: 32, reg: dst.N, other: x.N, rm: reg(y.N)})
	case in.Op == lane.Select:
		a.emit(blendByVector.of(t), t, dst.N, z.N, a.place(y), x.N<<4)
	case in.Op == lane.Swap && in.Imm == 16:
		a.emit(permute128, t, dst.N, x.N, reg(x.N), 1)
	case in.Op == lane.Convert && t == lane.M64:
		a.emit(widenMask, t, dst.N, 0, reg(x.N), 0)
	case in.Op == lane.Convert && t == lane.M32:
		a.emit(extractHigh, lane.M64, x.N, 0, reg(spare), 1)
		a.emit(shuffle, t, dst.N, x.N, reg(spare), 0b10_00_10_00)
	default:
		a.assembler.Op(in, dst, args)
	}
}

func (a *avx2) Load(in lane.Instr, dst machine.Place, src machine.Address) {
	t := in.Type
	switch {
	case !src.Tail:
		a.assembler.Load(in, dst, src)
	case in.Op == lane.LoadBytes:
		a.tailBytes(insertByte, dst.N, dst.N, src)
		a.emit(widenBytes, t, dst.N, 0, reg(dst.N), 0)
	default:
		a.loadMask(t, src)
		a.emit(maskedLoad.of(t), t, dst.N, spare, a.address(src), 0)
	}
}

func (a *avx2) Store(in lane.Instr, dst machine.Address, src machine.Place) {
	switch t := in.Type; {
	case in.Op == lane.StoreBytes:
		a.storeBytes(dst, src.N)
	case dst.Tail:
		a.loadMask(t, dst)
		a.emit(maskedStore.of(t), t, src.N, spare, a.address(dst), 0)
	default:
		a.assembler.Store(in, dst, src)
	}
}

func (a *avx2) storeBytes(dst machine.Address, src int) {
	a.vector(vector{opcode: extractHigh, size: 32, reg: src, rm: reg(spare), imm: 1})
	a.vector(vector{opcode: packWords, size: 16, reg: spare, other: src, rm: reg(spare)})
	a.vector(vector{opcode: packBytes, size: 16, reg: spare, other: spare, rm: reg(spare)})
	if dst.Tail {
		a.tailBytes(extractByte, spare, 0, dst)
	} else {
		a.emitNarrow(storeFirst[a.Lanes/8], 16, spare, a.address(dst))
	}
}

// tailBytes moves the bytes of a tail one by one, since AVX2 has no masked move of bytes.
func (a *avx2) tailBytes(op opcode, r, other int, at machine.Address) {
	done, m := a.NewLabel(), a.address(at)
	for i := range a.Lanes - 1 {
		a.Jump(machine.Less, a.tail, machine.Word{Kind: machine.Immediate, N: i + 1}, done)
		a.vector(vector{opcode: op, size: 16, reg: r, other: other, rm: m, imm: i})
		m.disp++
	}
	a.Mark(done)
}

func (a *avx2) JumpIfAny(t lane.Type, mask machine.Place, to machine.Label) {
	a.emit(testSigns, t, mask.N, 0, reg(mask.N), 0)
	a.jump(jumpIfNotZero, to)
}
