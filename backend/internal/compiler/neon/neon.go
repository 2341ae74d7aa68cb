// Package neon is the machine.Assembler for arm64. It is plain Go, and builds anywhere.
//
// Every instruction is one 32-bit word with its registers in fixed fields, so encoding is an
// OR of those into an opcode. Most lane operations are one row of the table in opcodes.go, and
// two bits of the word select the size of the vector and the width of its lanes. The few
// that take several instructions are in vector.go.
//
// NEON lacks three things that x86 has, and the rest of the package makes up for them:
//
//   - Mask registers. A mask is a vector with all ones in the true lanes, and Select is bitwise.
//   - Masked loads and stores. The tail of a row moves one lane at a time.
//   - Addresses with both an index and an offset. The base plus the index goes into a
//     temporary register, which later accesses reuse until it changes.
//
// Code is emitted in one pass. Finish patches the branches, and the loads from the constant
// pool that follows the code.
package neon

import (
	"encoding/binary"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/tuning"
)

// CPU needs nothing beyond the base of ARMv8-A.
var CPU = &machine.CPU{
	VectorSize: 16, TileVectors: 4, Vectors: spare, Scalars: len(scalars), AddsInPlace: true,
	Illegal: lane.OpSet{
		lane.Contracted: true, lane.MulNormal: true, lane.Scale: true, lane.FMS: true, lane.Iota: true,
		lane.LoadMask: true, lane.StoreMask: true, lane.LoadInt: true, lane.StoreInt: true,
	},
	Tuning:       tuning.DefaultCodegen(),
	NewAssembler: func(lanes, _ int) machine.Assembler { return &assembler{Pool: machine.Pool{Lanes: lanes}} },
}

// The registers that have a fixed job. X18 belongs to the platform, X28 holds the
// goroutine, and X29 and X30 keep Go's tracebacks whole, so none is touched.
const (
	frame = 0
	temp  = 16 // an address, or the first operand of a scalar instruction
	temp2 = 17

	spare = 30 // this vector register and the next are the assembler's temporaries
)

// scalars are the general registers that the compiler may use.
var scalars = [...]int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26}

type assembler struct {
	machine.Pool
	words []uint32
	tail  machine.Word

	labels           []int
	jumps, poolReads []fixup
	// held caches the address that is in temp, without its offset. It is zero if temp holds none.
	held machine.Address

	listing *machine.Listing // or nil
}

func (a *assembler) Record(l *machine.Listing) { a.listing = l }

// fixup is a 19-bit displacement, in words, for Finish to patch. It reaches 1 MB, which
// is several times the longest function that a loop's cost allows.
type fixup struct{ at, target int }

// emit adds an instruction with its three usual register fields.
func (a *assembler) emit(code uint32, d, n, m int) {
	word := code | uint32(d) | uint32(n)<<5 | uint32(m)<<16
	if a.listing != nil {
		a.listing.Add(4*len(a.words), disassemble(word))
	}
	a.words = append(a.words, word)
}

func (a *assembler) NewLabel() machine.Label {
	a.labels = append(a.labels, 0)
	return machine.Label(len(a.labels) - 1)
}

func (a *assembler) Mark(l machine.Label) { a.labels[l], a.held = len(a.words), machine.Address{} }

func (a *assembler) branch(code uint32, to machine.Label) {
	a.jumps = append(a.jumps, fixup{len(a.words), int(to)})
	a.emit(code, 0, 0, 0)
}

// Finish puts the constants after the code.
func (a *assembler) Finish() (text []byte) {
	for a.emit(ret, 0, 0, 0); len(a.words)%4 != 0; {
		a.words = append(a.words, trap)
	}
	patch := func(at, target int) {
		a.words[at] |= uint32(target-at) & (1<<19 - 1) << 5
		a.listing.Resolve(4*at, 4*target)
	}
	for _, jump := range a.jumps {
		patch(jump.at, a.labels[jump.target])
	}
	for _, read := range a.poolReads {
		patch(read.at, len(a.words)+read.target/4)
	}
	for _, word := range a.words {
		text = binary.LittleEndian.AppendUint32(text, word)
	}
	a.List(a.listing, len(text))
	return append(text, a.Bytes...)
}

// Align does nothing: its effect has not been measured on arm64 hardware.
func (*assembler) Align() {}
