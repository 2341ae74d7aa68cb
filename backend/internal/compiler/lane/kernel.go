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

// Move is a copy that rearranges elements with vector shuffles: a strided read, or a transpose.
type Move struct {
	Type Type
	// Step is the stride in the source, in elements: -1, or from 2 to MaxStep. The move
	// then writes one contiguous vector. A Step of 0 transposes a square of vectors instead.
	Step int
}

// MaxStep is the largest Step of a Move.
const MaxStep = 8

// Mover does a move Header.Rows times. Its first Arg is the source and its second
// the destination, and each advances by its RowStride. In the third and the fourth,
// RowStride is the distance between the vectors of one move, in the source and in the destination.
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

	// Suspect is an output. The kernel sets it to 1 if a result in a Watched operand
	// may be out of range, and the caller must then check those results.
	Suspect int
}

// Reach says how far from the core a kernel's arrays are, and so which of its operands'
// hints it should follow. It changes only the speed.
type Reach int

// The reaches.
const (
	Near        Reach = iota // in the inner caches: no hints
	Prefetch                 // beyond L2: Streams and Ahead
	NonTemporal              // beyond all caches: NonTemporal too, whose rows must start on cache lines
)

// Arg says where an operand is. The caller keeps the memory alive. For an index
// operand, Start is its first value, and RowStride its step from row to row.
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

// RunInParts runs a kernel that reduces nothing over a matrix of any size, in calls of at
// most maxPart elements, since Go cannot preempt generated code. It overwrites args, which are
// the frame's. Of those, args[:varying] are contiguous, with elements of the given size, and
// the rest are uniform.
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
