package lane

// Value is an SSA value: the index in the code of the instruction that defines it.
type Value int32

// Instr is one instruction.
type Instr struct {
	Op    Op
	Type  Type  // of the result, or of the value that is stored
	Part  uint8 // which copy of an unrolled loop body it belongs to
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
	// Contracts allows floating-point contraction: a sum of products may use FMA.
	Contracts bool
	// MostCols is an upper bound on the columns, or 0 if none is known. It spares the
	// engine code that only longer rows would run.
	MostCols int

	// Seldom marks a cold program, which is optimised for size and not for speed.
	Seldom bool
}

// Operand is an argument of a program: a matrix in memory, whose rows may be any
// distance apart, or an index.
type Operand struct {
	// Index says that the operand is a number that Iota reads, and has no memory.
	// Its Arg gives its value at the first element and its step from row to row.
	// Along a row it counts up by 1, unless it is Uniform.
	Index bool

	Size      int  // bytes in an element in memory
	Fields    int  // how many interleaved elements each column has: 1 or more
	Invariant bool // all its rows are the same, so it is loop-invariant down a column
	Uniform   bool // one element is broadcast along each row; otherwise a row is contiguous

	// Watched makes the kernel check a reduction for overflow and underflow. It sets
	// Header.Suspect if a result may fail Least <= |result| < Inf.
	Watched bool
	Least   float64

	// Hints for arrays that do not fit in the caches. Header.Reach turns them on.
	Streams     bool // the loop sweeps the whole array, so prefetch a line of each page early
	Ahead       int  // prefetch this many bytes ahead of each load
	NonTemporal bool // use non-temporal stores, which do not fill the caches
}

// Stride returns the step from one column to the next: in bytes, unless o is an index.
func (o Operand) Stride() int {
	switch {
	case o.Uniform:
		return 0
	case o.Index:
		return 1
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
