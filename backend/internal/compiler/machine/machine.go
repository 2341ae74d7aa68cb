// Package machine is the contract between the run-time compiler, package jit, and a CPU.
//
// The compiler does all that is common to CPUs: it builds the loops, unrolls them and
// allocates the registers. A [CPU] tells it how wide a vector is, how many registers there
// are, and which lane operations are illegal and must be legalised first.
//
// The compiler then drives an [Assembler] through the function once, from top to bottom. Each call
// names one operation and where its operands already are: a [Place] for a vector, a [Word] for
// an integer, and an [Address] for a part of an array. The assembler only selects and encodes
// instructions. Registers are numbered from 0 within each class, and the assembler maps those
// numbers to real ones. It keeps a few for itself, as temporaries within one call.
//
// The result is a leaf function with no stack. Its one argument is a lane.Frame, which also
// holds its spills. Its constants follow its code, in a [Pool].
package machine

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/tuning"
)

// CPU describes an instruction set.
type CPU struct {
	VectorSize int // bytes

	// How many registers the compiler may use. With no mask registers, masks
	// live in vectors.
	Vectors, Masks, Scalars int

	// TileVectors is the width, in vectors, of the best GEMM tile.
	TileVectors int
	// AddsInPlace says that an FMA can overwrite only its addend.
	AddsInPlace bool

	Illegal lane.OpSet // the operations to legalise, since the assembler has no code for them

	Tuning tuning.Codegen

	// NewAssembler starts a function whose vectors have the given number of
	// lanes. The frame has ScratchSize bytes for it at the offset scratch.
	NewAssembler func(lanes, scratch int) Assembler
}

// ScratchSize is the bytes of the frame that an assembler has to itself.
const ScratchSize = 64

// Assembler writes one function.
type Assembler interface {
	// Record makes the assembler write the function down in a listing as well, unless
	// that is nil. It must be called first, if at all.
	Record(*Listing)

	// Op computes an instruction into the register dst, which may also be that
	// of an argument. At most one argument is in memory, and FromMemory allows it.
	Op(in lane.Instr, dst Place, args [3]Place)
	// FromMemory reports whether an argument of an instruction may be a memory operand.
	FromMemory(in lane.Instr, arg int) bool
	// Move copies a value. At least one of the two places is a register.
	Move(t lane.Type, dst, src Place)
	// Load and Store do the instructions that have an operand.
	Load(in lane.Instr, dst Place, src Address)
	Store(in lane.Instr, dst Address, src Place)
	// Broadcast sets every lane to the integer x + y + n. The word y is a register, or nowhere.
	Broadcast(t lane.Type, dst Place, x, y Word, n int)
	// Prefetch requests the cache line at an address. It never faults.
	Prefetch(Address)
	// Fence orders earlier non-temporal stores before all later stores.
	Fence()
	// Constant returns the place of a vector whose lanes have the given bits.
	Constant(t lane.Type, lanes func(i int) uint64) Place
	// Pattern returns the place of the control vector for a Shuffle whose lane i is
	// lane from[i] of its two sources, laid end to end.
	Pattern(t lane.Type, from []int) Place
	// SetTail gives the number of columns in the tail: the last, partial vector of a row.
	// Those lanes are Active. The count is a word in the frame that does not change.
	SetTail(count Word)

	// Set, Add and And do dst = src, dst += src and dst &= src.
	Set(dst, src Word)
	Add(dst, src Word)
	And(dst, src Word)

	// Align pads the code to where a hot loop is best started.
	Align()
	NewLabel() Label
	Mark(Label)
	// Jump goes to the label if the condition holds of a and b.
	Jump(c Condition, a, b Word, to Label)

	// JumpIfAny goes to the label if any lane of a mask is true.
	JumpIfAny(t lane.Type, mask Place, to Label)

	// Finish returns from the function, and gives its code.
	Finish() []byte
}

// Label is a place in the code.
type Label int

// Condition is a test of two signed words.
type Condition uint8

// The conditions.
const (
	Less Condition = iota
	NotLess
	Overlap // a&b != 0
)

// Kind says where a Place or a Word is, and what its N means.
type Kind uint8

// The kinds.
const (
	Nowhere   Kind = iota
	Register       // N is its number within its class
	InFrame        // N is the offset
	Immediate      // a Word: N is the value
	InPool         // a Place: N is the offset in the constant pool
	InOperand      // a Place: at its Address
)

// Word is a machine word.
type Word struct {
	Kind Kind
	N    int
}

// Place is where a vector or a mask is.
type Place struct {
	Kind    Kind
	N       int
	Address *Address
}

// Address is a vector of an operand: Index*Stride + Offset bytes after Base.
type Address struct {
	Base           Word
	Index          Word // a register, or nowhere
	Stride, Offset int

	Uniform     bool // one element, broadcast to all lanes
	NonTemporal bool // a non-temporal store, whose address is aligned

	// Tail says that only the elements of active columns may be touched. A column
	// has Fields elements, and the vector starts at the element Skipped.
	Tail            bool
	Fields, Skipped int
}
