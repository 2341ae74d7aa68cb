package x86

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file has the vector operations that are alike in both instruction sets.

// emit writes dst = op(other, m) on vectors of the type.
func (a *assembler) emit(op opcode, t lane.Type, dst, other int, m rm, imm int) {
	a.vector(vector{opcode: op, size: a.size(t), reg: dst, other: other, rm: m, imm: imm})
}

// emitNarrow writes an instruction whose memory operand is less than a vector.
func (a *assembler) emitNarrow(op opcode, size, r int, m rm) {
	a.vector(vector{opcode: op, size: size, reg: r, rm: m, narrow: true})
}

func (a *assembler) FromMemory(in lane.Instr, arg int) bool {
	if row := rows[in.Op]; row.pair[0].name != "" {
		onMasks := a.evex && maskRegister[in.Op].name != "" && in.Type.IsMask()
		return !onMasks && (row.commutes || arg == in.Op.Arity()-1)
	}
	return fused[in.Op].o132[0].name != "" || in.Op == lane.Select && arg == 1
}

func (a *assembler) Move(t lane.Type, dst, src machine.Place) {
	if dst.Kind == machine.Register {
		a.emit(load, t, dst.N, 0, a.place(src), 0)
	} else {
		a.emit(store, t, src.N, 0, a.place(dst), 0)
	}
}

func (a *assembler) Op(in lane.Instr, dst machine.Place, args [3]machine.Place) {
	t, x, y := in.Type, args[0], args[1]
	switch row := rows[in.Op]; {
	case in.Op == lane.Convert:
		a.emit(convertFloat.of(t), lane.F64, dst.N, 0, reg(x.N), 0)
	case shiftField[in.Op] != 0:
		a.emit(shift.of(t), t, shiftField[in.Op], dst.N, reg(x.N), int(in.Imm))
	case in.Op == lane.Swap: // within 16 bytes
		a.emit(permute, t, dst.N, 0, reg(x.N), [...]int{4: 0b10_11_00_01, 8: 0b01_00_11_10}[in.Imm])
	case in.Op.Arity() == 3:
		a.fma(in, dst, x, y, args[2])
	case in.Op.Arity() == 1:
		a.emit(row.of(t), t, dst.N, 0, a.place(x), row.imm)
	default:
		if x.Kind != machine.Register {
			x, y = y, x
		}
		a.emit(row.of(t), t, dst.N, x.N, a.place(y), row.imm)
	}
}

// fma writes x*y + z or a relative. The instruction overwrites one of the three,
// so if dst is none of them it starts as a copy of one.
func (a *assembler) fma(in lane.Instr, dst, x, y, z machine.Place) {
	t, orders := in.Type, fused[in.Op]
	if x.Kind != machine.Register || y == dst {
		x, y = y, x // now only y or z can be in memory, and if a factor is dst, x is
	}
	switch {
	case z == dst, x == dst:
	case y.Kind != machine.Register:
		a.Move(t, dst, y)
		x, y = dst, x
	default:
		a.Move(t, dst, z)
		z = dst
	}
	switch {
	case z == dst:
		a.emit(orders.o231.of(t), t, dst.N, x.N, a.place(y), 0)
	case y.Kind == machine.Register:
		a.emit(orders.o213.of(t), t, dst.N, y.N, a.place(z), 0)
	default:
		a.emit(orders.o132.of(t), t, dst.N, z.N, a.place(y), 0)
	}
}

func (a *assembler) Broadcast(t lane.Type, dst machine.Place, x, y machine.Word, n int) {
	a.scalar(lea, rax, a.address(machine.Address{Base: x, Index: y, Stride: 1, Offset: n})) // LEA is a three-way add
	a.emitNarrow(fromScalar, 16, dst.N, reg(rax))
	a.emit(broadcast.of(t), t, dst.N, 0, reg(dst.N), 0)
}

// Load does the loads that need no mask.
func (a *assembler) Load(in lane.Instr, dst machine.Place, src machine.Address) {
	t, m := in.Type, a.address(src)
	switch {
	case in.Op == lane.LoadBytes && src.Uniform:
		a.emitNarrow(broadcastByte, a.size(t), dst.N, m)
	case in.Op == lane.LoadBytes:
		a.emitNarrow(widenBytes, a.size(t), dst.N, m)
	case src.Uniform:
		a.emitNarrow(broadcast.of(t), a.size(t), dst.N, m)
	default:
		a.emit(load, t, dst.N, 0, m, 0)
	}
}

// Store does the stores of floats that need no mask.
func (a *assembler) Store(in lane.Instr, dst machine.Address, src machine.Place) {
	switch {
	case in.Op == lane.StoreFirst:
		a.emitNarrow(storeFirst.of(in.Type), 16, src.N, a.address(dst))
	case dst.NonTemporal:
		a.emit(storeNonTemporal, in.Type, src.N, 0, a.address(dst), 0)
	default:
		a.emit(store, in.Type, src.N, 0, a.address(dst), 0)
	}
}

// compareTail sets dst to the mask, for 32-bit lanes, of the elements of a vector that
// lie inside the row. It compares each lane's column with the tail's count, and clobbers temp.
func (a *assembler) compareTail(dst, temp int, at machine.Address) {
	columns := a.Constant(lane.F32, func(i int) uint64 { return uint64((at.Skipped + i) / max(at.Fields, 1)) })
	a.emitNarrow(broadcast.of(lane.F32), a.size(lane.F32), temp, word(a.tail))
	a.emit(rows[lane.IntGreater].of(lane.F32), lane.F32, dst, temp, a.place(columns), 0)
}
