// Package lane is the lane IR: straight-line code that does the same to each
// lane of a vector, and says nothing of how many lanes there are. Every loop and
// every math function is written in it once, and each engine runs it its own way.
package lane

import (
	"math"

	"github.com/swell-go/swell/internal/mem"
)

// Type is the type of a value: lanes of 32 or 64 bits, or a truth value for each
// such lane. Integer and bit operations work on the bits of F32 and F64.
type Type uint8

// The types.
const (
	F32 Type = iota
	F64
	M32
	M64
)

// Size returns the bytes in one lane.
func (t Type) Size() int { return 4 << (t & 1) }

// IsMask reports whether t is M32 or M64.
func (t Type) IsMask() bool { return t >= M32 }

// Mask returns the mask type that is as wide as t.
func (t Type) Mask() Type { return t | M32 }

// Bits returns the bits of v, rounded to the type.
func (t Type) Bits(v float64) uint64 {
	if t == F32 {
		return uint64(math.Float32bits(float32(v)))
	}
	return math.Float64bits(v)
}

// Float undoes Bits.
func (t Type) Float(bits uint64) float64 {
	if t == F32 {
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// Load returns the float at an address.
func (t Type) Load(at mem.Addr) float64 {
	if t == F32 {
		return float64(*mem.At[float32](at))
	}
	return *mem.At[float64](at)
}

// Store undoes Load.
func (t Type) Store(at mem.Addr, v float64) {
	if t == F32 {
		*mem.At[float32](at) = float32(v)
	} else {
		*mem.At[float64](at) = v
	}
}

// Pick returns the first value for a 32-bit type and the second for a 64-bit one.
func Pick[V int | uint64 | float64](t Type, narrow, wide V) V {
	if t.Size() == 4 {
		return narrow
	}
	return wide
}

// Fraction returns the number of bits below the exponent.
func (t Type) Fraction() int { return Pick(t, 23, 52) }

// Bias returns the bias of the exponent.
func (t Type) Bias() int { return Pick(t, 127, 1023) }

// MinNormal returns the least float that has all its digits.
func (t Type) MinNormal() float64 { return math.Ldexp(1, 1-t.Bias()) }

// Value is the result of an instruction: its index in the code.
type Value int32

// Instr is one instruction.
type Instr struct {
	Op    Op
	Type  Type  // of the result, or of the value that is stored
	Part  uint8 // in an unrolled loop, which vector of the round it is for
	Field uint8 // which of an operand's fields it loads or stores
	Args  [3]Value
	Imm   uint64 // a constant's bits, a count, or the index of an operand or variable
}

// Uses returns the arguments that the instruction has.
func (in *Instr) Uses() []Value { return in.Args[:in.Op.Arity()] }

// Program is the body of a loop over a matrix of rows by columns, whose vectors
// lie along the rows.
type Program struct {
	// Name says what the program computes, in listings and profiles. It may be empty.
	Name string

	Code     []Instr
	Operands []Operand
	// Down makes the loop run down the columns, so that a reduction gives a row.
	// Otherwise it runs along each row, and a reduction gives one element for it.
	Down bool
	// Contracts lets a sum take products without rounding them first.
	Contracts bool
	// MostCols is a bound on the columns, or 0. It changes only the speed, and the size of the code.
	MostCols int

	// Seldom says that the program seldom runs, so that short code is better than fast code.
	Seldom bool
}

// Operand describes memory that a program reads or writes. Its rows may be any
// distance apart.
type Operand struct {
	Size      int  // bytes in an element
	Fields    int  // how many elements each column has, side by side: 1 or more
	Invariant bool // all its rows are the same
	Uniform   bool // one element stands for a whole row; otherwise a row has no gaps

	// Watched asks for Header.Suspect if a reduction's result may fail Least <= |result| < Inf.
	Watched bool
	Least   float64

	// Hints for memory that is far away: see Reach.
	Streams     bool // the loop goes through all of it, so its pages are worth asking for early
	Ahead       int  // prefetch this many bytes ahead of each load
	NonTemporal bool // store past the caches
}

// Stride returns the bytes from one column to the next.
func (o Operand) Stride() int {
	if o.Uniform {
		return 0
	}
	return o.Size * o.Fields
}

// Widest returns the bytes in the widest lane of the program.
func (p *Program) Widest() int {
	widest := 4
	for i := range p.Code {
		widest = max(widest, p.Code[i].Type.Size())
	}
	return widest
}
