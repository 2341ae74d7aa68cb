package x86

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// avx512 is the assembler for AVX-512, which has mask registers. A masked access does not
// touch the lanes outside its mask, so it cannot fault on them.
type avx512 struct{ assembler }

const (
	tailMask = 7
	spare512 = 31 // the assembler's temporary vector register
)

// k turns the compiler's mask register into the CPU's, which skips k0.
func k(p machine.Place) machine.Place {
	if p.Kind == machine.Register {
		p.N++
	}
	return p
}

func (a *avx512) SetTail(count machine.Word) {
	a.tail = count
	a.compareTail(tailMask, spare512, machine.Address{})
}

// masked emits a load or a store, under the tail mask if its address is in a tail.
func (a *avx512) masked(v vector, at machine.Address) {
	if at.Tail {
		v.mask = tailMask
	}
	if at.Tail && at.Fields > 1 {
		a.compareTail(tailMask, spare512, at)
		defer a.SetTail(a.tail)
	}
	v.rm = a.address(at)
	a.vector(v)
}

func (a *avx512) Pattern(t lane.Type, from []int) machine.Place {
	return a.Constant(t, func(i int) uint64 { return uint64(from[i]) })
}

// shuffle emits a two-source permute. Both forms are destructive: VPERMT2 overwrites the first
// source, and VPERMI2 the pattern.
func (a *avx512) shuffle(t lane.Type, dst, pattern, second, first machine.Place) {
	switch dst {
	case first:
		a.emit(shuffleOverData.of(t), t, dst.N, pattern.N, reg(second.N), 0)
	case second:
		temp := machine.Place{Kind: machine.Register, N: spare512}
		a.shuffle(t, temp, pattern, second, first)
		a.Move(t, dst, temp)
	default:
		if dst != pattern {
			a.Move(t, dst, pattern)
		}
		a.emit(shuffleOverPattern.of(t), t, dst.N, first.N, reg(second.N), 0)
	}
}

func (a *avx512) Move(t lane.Type, dst, src machine.Place) {
	switch {
	case !t.IsMask():
		a.assembler.Move(t, dst, src)
	case dst.Kind == machine.Register:
		a.emitNarrow(loadMask, 0, k(dst).N, a.place(k(src)))
	default:
		a.emitNarrow(storeMask, 0, k(src).N, a.place(dst))
	}
}

func (a *avx512) Op(in lane.Instr, dst machine.Place, args [3]machine.Place) {
	t, x, y, z := in.Type, args[0], args[1], args[2]
	switch {
	case in.Op == lane.Active:
		a.emitNarrow(loadMask, 0, k(dst).N, reg(tailMask))
	case in.Op == lane.Shuffle:
		a.shuffle(t, dst, x, y, z)
	case in.Op == lane.Select:
		a.vector(vector{opcode: blendByMask.of(t), size: a.size(t), reg: dst.N, other: z.N, rm: a.place(y), mask: k(x).N})
	case in.Op == lane.Swap && in.Imm >= 16:
		order := 0b10_11_00_01 // swaps neighbouring 16-byte blocks, in a vector of either size
		if in.Imm == 32 {
			order = 0b01_00_11_10
		}
		a.emit(shuffle128, t, dst.N, x.N, reg(x.N), order)
	case !t.IsMask():
		a.assembler.Op(in, dst, args)
	case in.Op == lane.Convert:
		a.Move(t, dst, x)
	case maskRegister[in.Op].name != "":
		a.vector(vector{opcode: maskRegister[in.Op], size: 32, reg: k(dst).N, other: k(x).N, rm: reg(k(y).N)})
	default:
		a.assembler.Op(in, k(dst), args)
	}
}

func (a *avx512) Load(in lane.Instr, dst machine.Place, src machine.Address) {
	if !src.Tail {
		a.assembler.Load(in, dst, src)
		return
	}
	v := vector{opcode: loadLanes.of(in.Type), size: a.size(in.Type), reg: dst.N, zero: true}
	if in.Op == lane.LoadBytes {
		v.opcode, v.narrow = widenBytes, true
	}
	a.masked(v, src)
}

func (a *avx512) Store(in lane.Instr, dst machine.Address, src machine.Place) {
	if !dst.Tail && in.Op != lane.StoreBytes {
		a.assembler.Store(in, dst, src)
		return
	}
	v := vector{opcode: storeLanes.of(in.Type), size: a.size(in.Type), reg: src.N}
	if in.Op == lane.StoreBytes {
		v.opcode, v.narrow = narrowBytes, true
	}
	a.masked(v, dst)
}

func (a *avx512) JumpIfAny(_ lane.Type, mask machine.Place, to machine.Label) {
	a.emitNarrow(testMask, 0, k(mask).N, reg(k(mask).N))
	a.jump(jumpIfNotZero, to)
}
