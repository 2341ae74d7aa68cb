package x86

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/tuning"
)

var (
	// AVX512 needs the F, DQ, BW and VL extensions. Of its mask registers, k0
	// cannot mask and k7 holds the tail.
	AVX512 = &machine.CPU{
		VectorSize: 64, TileVectors: 4, Vectors: spare512, Masks: 6, Scalars: len(scalars), Illegal: illegal(),
		Tuning:       tuning.DefaultCodegen(),
		NewAssembler: func(lanes, _ int) machine.Assembler { return &avx512{newAssembler(lanes, true)} },
	}
	// AVX2 needs FMA too.
	AVX2 = &machine.CPU{
		VectorSize: 32, TileVectors: 2, Vectors: spare, Scalars: len(scalars),
		Illegal: illegal(lane.Scale, lane.Shuffle, lane.MinNumber, lane.MaxNumber, lane.IntToFloat, lane.FloatToInt),
		Tuning:  tuning.DefaultCodegen(),
		NewAssembler: func(lanes, scratch int) machine.Assembler {
			return &avx2{assembler: newAssembler(lanes, false), scratch: scratch}
		},
	}
)

func illegal(more ...lane.Op) (set lane.OpSet) {
	for _, op := range append(more, lane.Contracted, lane.MulNormal, lane.Min, lane.Max, lane.Iota, lane.LoadMask, lane.StoreMask, lane.LoadInt, lane.StoreInt) {
		set[op] = true
	}
	return set
}

// assembler is the part that the two instruction sets share.
type assembler struct {
	encoder
	machine.Pool
	tail machine.Word

	labels []int
	jumps  []fixup
}

func newAssembler(lanes int, evex bool) assembler {
	return assembler{encoder: encoder{evex: evex}, Pool: machine.Pool{Lanes: lanes}}
}

// size returns the bytes in a vector of the type.
func (a *assembler) size(t lane.Type) int { return a.Lanes * t.Size() }

// Finish puts the constants after the code.
func (a *assembler) Finish() []byte {
	const ret, trap = 0xC3, 0xCC
	a.list("vzeroupper") // without which Go's SSE code would run slowly
	a.bytes(0xC5, 0xF8, 0x77)
	a.list("ret")
	a.bytes(ret)
	for len(a.text)%64 != 0 {
		a.bytes(trap)
	}
	for _, jump := range a.jumps {
		a.patch(jump, a.labels[jump.target])
	}
	for _, read := range a.poolReads {
		a.patch(read, len(a.text)+read.target)
	}
	a.List(a.listing, len(a.text))
	return append(a.text, a.Bytes...)
}

// place returns the ModRM operand for a vector. It may emit code that clobbers RAX.
func (a *assembler) place(p machine.Place) rm {
	switch p.Kind {
	case machine.InFrame:
		return frame(p.N)
	case machine.InPool:
		return rm{kind: pool, disp: p.N}
	case machine.InOperand:
		return a.address(*p.Address)
	case machine.Register:
		return reg(p.N)
	case machine.Nowhere, machine.Immediate:
	}
	panic("x86: a vector must be in a register or in memory")
}

func (a *assembler) address(at machine.Address) rm {
	m := rm{kind: memory, disp: at.Offset}
	switch {
	case at.Index.Kind != machine.Register:
		m.base = a.inRegister(at.Base)
	case at.Stride == 1 || at.Stride == 4 || at.Stride == 8:
		m.base, m.index, m.scale = a.inRegister(at.Base), scalars[at.Index.N], at.Stride
	default:
		a.scalar(multiply, rax, word(at.Index), at.Stride)
		a.scalar(aluAdd.toReg, rax, word(at.Base))
		m.base = rax
	}
	return m
}
