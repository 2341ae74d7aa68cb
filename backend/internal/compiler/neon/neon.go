// Package neon encodes lane IR for arm64. It is plain Go, and builds anywhere.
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

	spare = 30 // this vector and the next serve within one machine operation
)

// scalars are the general registers that the compiler may use.
var scalars = [...]int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26}

type assembler struct {
	machine.Pool
	words []uint32
	tail  machine.Word

	labels           []int
	jumps, poolReads []fixup
	// held is the address that temp has, with no offset, if it is still there.
	held machine.Address

	listing *machine.Listing // or nil
}

func (a *assembler) Record(l *machine.Listing) { a.listing = l }

// fixup is a 19-bit distance in words that is not known yet. It reaches 1 MB, which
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

// Align does nothing, for want of a CPU to measure it on.
func (*assembler) Align() {}
