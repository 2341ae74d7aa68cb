package neon

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file has the instructions on general registers, and the addresses.

const maxImmediate = 1<<12 - 1

// number puts a 32-bit number into a register.
func (a *assembler) number(r, n int) {
	if n < 0 {
		a.emit(movn|uint32(^n&0xFFFF)<<5, r, 0, 0)
	} else {
		a.emit(movz|uint32(n&0xFFFF)<<5, r, 0, 0)
	}
	if high := n >> 16; high != 0 && high != -1 {
		a.emit(movk|1<<21|uint32(high&0xFFFF)<<5, r, 0, 0)
	}
}

// access loads or stores size bytes at an offset from a register. It may use temp2.
func (a *assembler) access(code uint32, size, r, base, offset int) {
	if offset%size != 0 || offset/size > maxImmediate {
		a.number(temp2, offset)
		a.emit(addX, temp2, base, temp2)
		base, offset = temp2, 0
	}
	a.emit(code|uint32(offset/size)<<10, r, base, 0)
}

// inRegister returns the register of a word, after loading the given one if it has none.
func (a *assembler) inRegister(w machine.Word, otherwise int) int {
	switch w.Kind {
	case machine.Register:
		return scalars[w.N]
	case machine.Immediate:
		a.number(otherwise, w.N)
	case machine.InFrame:
		a.access(ldrX, 8, otherwise, frame, w.N)
	case machine.Nowhere, machine.InPool, machine.InOperand:
		panic("neon: a word must be in a register or the frame, or be an immediate")
	}
	return otherwise
}

// assign calls compute with the register to write dst in: its own, or else temp, which is then stored.
func (a *assembler) assign(dst machine.Word, compute func(d int)) {
	a.held = machine.Address{}
	if dst.Kind == machine.Register {
		compute(scalars[dst.N])
		return
	}
	compute(temp)
	a.access(strX, 8, temp, frame, dst.N)
}

func (a *assembler) Set(dst, src machine.Word) {
	a.assign(dst, func(d int) {
		if r := a.inRegister(src, d); r != d {
			a.emit(movX, d, 0, r)
		}
	})
}

func (a *assembler) Add(dst, src machine.Word) {
	a.assign(dst, func(d int) {
		if a.inRegister(dst, d); src.Kind == machine.Immediate && uint(src.N) <= maxImmediate {
			a.emit(addImm|uint32(src.N)<<10, d, d, 0)
		} else {
			a.emit(addX, d, d, a.inRegister(src, temp2))
		}
	})
}

func (a *assembler) And(dst, src machine.Word) {
	a.assign(dst, func(d int) { a.emit(andX, d, a.inRegister(dst, d), a.inRegister(src, temp2)) })
}

var conditions = [...]struct{ test, jump uint32 }{
	machine.Less:    {cmpX, blt},
	machine.NotLess: {cmpX, bge},
	machine.Overlap: {tstX, bne},
}

func (a *assembler) Jump(c machine.Condition, x, y machine.Word, to machine.Label) {
	a.held = machine.Address{}
	a.emit(conditions[c].test, 0, a.inRegister(x, temp), a.inRegister(y, temp2))
	a.branch(conditions[c].jump, to)
}

// base returns a register that holds Base + Index*Stride: an address without its offset.
func (a *assembler) base(at machine.Address) int {
	if at.Base.Kind == machine.Register && at.Index.Kind == machine.Nowhere {
		return scalars[at.Base.N]
	}
	wanted := machine.Address{Base: at.Base, Index: at.Index, Stride: at.Stride}
	if a.held == wanted {
		return temp
	}
	a.held = wanted
	switch base := a.inRegister(at.Base, temp); {
	case at.Index.Kind == machine.Nowhere:
	case bits.OnesCount(uint(at.Stride)) == 1:
		a.emit(addX|uint32(bits.TrailingZeros(uint(at.Stride)))<<10, temp, base, scalars[at.Index.N])
	default:
		a.number(temp2, at.Stride)
		a.emit(madd|uint32(base)<<10, temp, scalars[at.Index.N], temp2)
	}
	return temp
}

// pointer puts a whole address into temp, for an instruction that takes no offset.
func (a *assembler) pointer(at machine.Address) {
	base := a.base(at)
	a.held = machine.Address{}
	a.number(temp2, at.Offset)
	a.emit(addX, temp, base, temp2)
}

func (a *assembler) Prefetch(at machine.Address) { a.access(prfmL2, 8, 0, a.base(at), at.Offset) }

// Fence has nothing to do: these cores detect streaming stores by themselves, so
// the assembler emits no non-temporal ones.
func (*assembler) Fence() {}
