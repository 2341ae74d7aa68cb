package lane

import (
	"unsafe"

	"github.com/swell-go/swell/internal/mem"
)

// Engine turns programs into kernels.
type Engine interface {
	Compile(*Program) (Kernel, error)
	// Mover returns the code for a move, or nil if the engine has none.
	Mover(Move) *Mover
	MicroKernels(Type) (*MicroKernels, error)
}

// Move is a way to rearrange whole vectors of elements on their way through memory.
type Move struct {
	Type Type
	// Step, if not 0, makes one vector of elements that are so far apart: -1, or
	// from 2 to MaxStep. A Step of 0 transposes a square of vectors.
	Step int
}

// MaxStep is the largest Step of a Move.
const MaxStep = 8

// Mover does a move Header.Rows times. Its first Arg is the source and its second
// the destination, and each advances by its RowStride. In the two after those,
// RowStride is the distance between the vectors of one move.
type Mover struct {
	Run   func(Frame)
	Lanes int
}

// MoverFrameSize is the bytes that any Mover needs at its frame.
const MoverFrameSize = 8 << 10

// Kernel is a program that is ready to run.
type Kernel struct {
	// Run runs the program over the matrix that the frame describes, which has
	// at least one row and one column. It may change the frame beyond the Args.
	Run func(Frame)
	// FrameSize is the bytes that Run needs at the frame, header included.
	FrameSize int
	// Span is the most elements that one Run should reduce into one result. Up
	// to there, its sums are as accurate as pairwise ones.
	Span int
	// Lanes is how many elements one instruction handles.
	Lanes int
	// Round is the columns in one iteration of the main loop, a power of two up to mem.Line. A
	// reduction down the columns gives the same bits if its matrix is cut at any multiple of it.
	Round int
}

// Frame is the arguments of a kernel, followed by its scratch memory. It starts
// on a cache line, with a Header and then an Arg for each operand.
type Frame struct{ mem.Addr }

// Header is the size of a kernel's matrix.
type Header struct {
	Rows, Cols int
	Reach      Reach

	// Suspect is the one word that a kernel answers in. It leaves it alone if it knows
	// that all the results in its Watched operands are in range, and else sets it to 1.
	Suspect int
}

// Reach says which of its operands' hints a kernel should follow. It changes only
// the speed.
type Reach int

// The reaches.
const (
	Near        Reach = iota // none
	Prefetch                 // Streams and Ahead
	NonTemporal              // all; the rows that bypass must start on cache lines
)

// Arg says where an operand is. The caller keeps the memory alive.
type Arg struct {
	Start     uintptr
	RowStride int // in bytes
}

// WordSize is the size of each field of a Header and of an Arg.
const WordSize = 4 << (^uint(0) >> 63)

// ArgOffset returns where an operand's Arg is in the frame. Given the number of
// operands, it returns where the arguments end.
func ArgOffset(operand int) int {
	return int(unsafe.Sizeof(Header{})) + operand*int(unsafe.Sizeof(Arg{}))
}

// Header returns the frame's header.
func (f Frame) Header() *Header { return mem.At[Header](f.Addr) }

// Args returns the frame's entries for the first n operands.
func (f Frame) Args(n int) []Arg { return mem.Slice[Arg](f.Add(ArgOffset(0)), n) }

// RunInParts runs a kernel that reduces nothing over a matrix of any size, in calls
// of at most maxPart elements. The frame has its arguments, which are spoiled. The first so many
// have elements of the given size along the rows, and the others are uniform.
func (k *Kernel) RunInParts(frame Frame, args []Arg, varying, size, rows, cols, maxPart int) {
	height := max(1, maxPart/cols)
	move := func(rows, cols int) {
		for i := range args {
			if args[i].Start += uintptr(rows * args[i].RowStride); i < varying {
				args[i].Start += uintptr(cols * size)
			}
		}
	}
	for row, col := 0, 0; ; {
		*frame.Header() = Header{Rows: min(height, rows-row), Cols: min(maxPart, cols-col)}
		switch k.Run(frame); {
		case col+maxPart < cols:
			move(0, maxPart)
			col += maxPart
		case row+height < rows:
			move(height, -col)
			row, col = row+height, 0
		default:
			return
		}
	}
}
