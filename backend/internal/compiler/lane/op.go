package lane

import "math"

// Op is an operation. Its arguments are called x, y and z.
type Op uint8

// The operations. Those on floats round as IEEE 754 says, to the nearest.
const (
	Const Op = iota + 1 // the bits Imm in every lane

	// Imm is the operand.
	Load
	LoadMask // from bools
	LoadInt  // from Go's ints, which are at least 0 and below 2^52, as floats
	Position // the address of each element, as a float; an element takes one byte
	Store
	StoreMask
	StoreInt
	ReduceAdd
	ReduceMul
	ReduceMin
	ReduceMax

	Add
	Sub
	Mul
	MulNormal // x*y, or 0 where that is subnormal
	Div
	Sqrt
	FMA        // x*y + z, rounded once
	FMS        // x*y - z
	FNMA       // z - x*y
	Contracted // x*y + z, rounded once or twice as the engine likes
	Min        // NaN wins, and -0 is below +0
	Max
	Floor
	Ceil
	Trunc
	Round   // a half to even
	Scale   // x * 2^y, for x near 1 and a whole y within twice the range of exponents
	Convert // to the other width, of a float or a mask

	Less
	LessEq
	NotLess
	Equal
	NotEqual
	IntGreater
	Select // y where the mask x is true, else z
	Rare   // a Select whose mask is seldom true

	// On bits or on masks.
	And
	Or
	Xor
	// On bits.
	IntAdd
	IntSub
	MulHalves // the 64-bit product of the low 32 bits of each
	ShiftLeft // by Imm
	ShiftRight

	// Guard ends hopeful code if its mask is true anywhere: see FastPath.
	Guard

	// The rest occur only on the way to machine code.
	Below     // x if x < y, else y
	Above     // x if x > y, else y
	MinNumber // Min, but it may ignore a NaN
	MaxNumber
	LoadBytes  // widened to 32 bits
	StoreBytes // the low byte of each 32 bits
	StoreFirst // lane 0 alone
	Address    // Position's for lane 0, as an integer in every lane
	Lanes      // the integers 0, 1, 2...
	Active     // true in the lanes that lie inside the row
	Swap       // exchanges neighbouring groups of Imm bytes
	Pattern    // the constant for Shuffle with number Imm
	Shuffle    // lanes of z and y, in that order, as the pattern x says
	Permute    // lanes of y alone, as the pattern x says
	Get        // reads variable Imm
	Set        // writes variable Imm

	// NumOps is the length of a table that is indexed by Op.
	NumOps
)

// access is what an operation does to memory or to a variable.
type access uint8

const (
	reads access = iota + 1
	writes
)

var ops = [NumOps]struct {
	arity  int
	access access
}{
	Load: {0, reads}, LoadMask: {0, reads}, LoadInt: {0, reads}, LoadBytes: {0, reads},
	Position: {0, reads}, Address: {0, reads},
	Store: {1, writes}, StoreMask: {1, writes}, StoreInt: {1, writes}, StoreBytes: {1, writes}, StoreFirst: {1, writes},
	ReduceAdd: {1, writes}, ReduceMul: {1, writes}, ReduceMin: {1, writes}, ReduceMax: {1, writes}, Set: {1, writes}, Guard: {1, writes},

	Sqrt: {arity: 1}, Floor: {arity: 1}, Ceil: {arity: 1}, Trunc: {arity: 1}, Round: {arity: 1},
	Convert: {arity: 1}, ShiftLeft: {arity: 1}, ShiftRight: {arity: 1}, Swap: {arity: 1},

	Add: {arity: 2}, Sub: {arity: 2}, Mul: {arity: 2}, MulNormal: {arity: 2}, Div: {arity: 2}, Scale: {arity: 2},
	Min: {arity: 2}, Max: {arity: 2}, Below: {arity: 2}, Above: {arity: 2}, MinNumber: {arity: 2}, MaxNumber: {arity: 2},
	Less: {arity: 2}, LessEq: {arity: 2}, Equal: {arity: 2}, NotEqual: {arity: 2}, IntGreater: {arity: 2},
	And: {arity: 2}, Or: {arity: 2}, Xor: {arity: 2}, IntAdd: {arity: 2}, IntSub: {arity: 2}, MulHalves: {arity: 2}, NotLess: {arity: 2},

	Contracted: {arity: 3}, FMA: {arity: 3}, FMS: {arity: 3}, FNMA: {arity: 3}, Select: {arity: 3}, Rare: {arity: 3}, Shuffle: {arity: 3}, Permute: {arity: 2},
}

// Arity returns the number of arguments.
func (op Op) Arity() int { return ops[op].arity }

// Reads reports whether the operation reads an operand.
func (op Op) Reads() bool { return ops[op].access == reads }

// Writes reports whether the operation has an effect in place of a result.
func (op Op) Writes() bool { return ops[op].access == writes }

// Reduction returns the operation that a reduction combines values with, and the
// value that it starts from. For any other operation it returns 0.
func (op Op) Reduction() (combine Op, identity float64) {
	switch op {
	case ReduceAdd:
		return Add, 0
	case ReduceMul:
		return MulNormal, 1
	case ReduceMin:
		return Min, math.Inf(1)
	case ReduceMax:
		return Max, math.Inf(-1)
	default:
		return 0, 0
	}
}

// OpSet is a set of operations.
type OpSet [NumOps]bool
