package x86

import (
	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/backend/internal/machine"
)

// avx512 adds what is done with mask registers. A masked access does not touch
// the lanes outside its mask, so it cannot fault on them.
type avx512 struct{ assembler }

const tailMask = 7

// k turns the compiler's mask register into the CPU's, which skips k0.
func k(p machine.Place) machine.Place {
	if p.Kind == machine.Register {
		p.N++
	}
	return p
}

// SetTail comes before any temporary is live, so it can use register 0.
func (a *avx512) SetTail(count machine.Word) { a.firstLanes(tailMask, 0, count) }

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
	case in.Op == lane.Select:
		a.vector(vector{opcode: blendByMask.of(t), size: a.size(t), reg: dst.N, other: z.N, rm: a.place(y), mask: k(x).N})
	case in.Op == lane.Swap && in.Imm >= 16:
		order := 0b10_11_00_01 // whose low bits also swap the halves of 32 bytes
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
	if !src.Tail || in.Op == lane.Address {
		a.assembler.Load(in, dst, src)
		return
	}
	v := vector{opcode: loadLanes.of(in.Type), size: a.size(in.Type), reg: dst.N, rm: a.address(src), mask: tailMask, zero: true}
	if in.Op == lane.LoadBytes {
		v.opcode, v.narrow = widenBytes, true
	}
	a.vector(v)
}

func (a *avx512) Store(in lane.Instr, dst machine.Address, src machine.Place) {
	if !dst.Tail && in.Op != lane.StoreBytes {
		a.assembler.Store(in, dst, src)
		return
	}
	v := vector{opcode: storeLanes.of(in.Type), size: a.size(in.Type), reg: src.N, rm: a.address(dst)}
	if in.Op == lane.StoreBytes {
		v.opcode, v.narrow = narrowBytes, true
	}
	if dst.Tail {
		v.mask = tailMask
	}
	a.vector(v)
}
