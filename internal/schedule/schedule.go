package schedule

import (
	"iter"
	"time"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// Schedule is a planned graph. It does not change once the planner returns it.
type Schedule struct {
	Symbols []*graph.Symbol // by ID; each comes after those it is a formula of
	Checks  []Check

	// Buffers starts with the user's memory: the inputs, the outputs and the
	// constants, in that order. Arrays starts with the whole of each of those.
	Inputs, Outputs []Port
	Buffers         []Buffer
	Arrays          []Array
	Slots           int // how many stretches of memory the Scratch buffers share

	Steps   []*Step
	Relaxed bool // a sum may take products unrounded

	Profile *Profile // only in the copy that a profiled Run returns
}

// Profile is what one Run measured.
type Profile struct {
	Sizes   []int           // by symbol
	Times   []time.Duration // by step
	Total   time.Duration   // of the Times
	Scratch int             // bytes
}

// Port is a place where a Run binds the user's memory.
type Port struct {
	Node *graph.Node // the user's own
	// Shape is the node's, in the schedule's symbols. In an input each Any is a
	// Free symbol of its own, which the binding gives a value.
	Shape graph.Shape
}

// Check is a condition on sizes, with the user's node that needs it.
type Check struct {
	graph.Check
	Node *graph.Node
}

// Buffer is memory that holds one row-major array, or an input in any layout.
type Buffer struct {
	Class Class
	Name  string // the user's, if any
	Type  dtype.DType
	Shape graph.Shape

	Data  mem.Addr   // Constant
	Count graph.Size // Count
	Slot  int        // Scratch and Local: buffers with one slot are never live together

	Write    Place // where it is written, if by a step
	LastRead Place // where it is last read, if at all
	// Plain says that the last access is element by element: a loop's iteration i touches
	// only element i, and no other step of that wave reads the buffer. For an output it
	// is the write that counts. Only then can an output overwrite an input in place.
	Plain bool
}

// Class says where the memory of a buffer comes from.
type Class uint8

// The classes of buffer.
const (
	Input    Class = iota // bound at Run
	Output                // bound at Run
	Constant              // the data of an expr.Of
	Count                 // a scalar that holds a size
	Scratch               // passes values from one step to others
	Local                 // passes values between the loops of one step
)

// Place is a point in the order of execution. Its zero value is before all steps.
type Place struct{ Wave, Step, Loop, Instr int }

// Array is a buffer, or a view of one.
type Array struct {
	Buffer int
	Shape  graph.Shape
	Op     graph.Op      // 0 for the whole buffer, Reshape, or any other view
	Of     int           // the earlier array that it is a view of
	Map    []graph.Index // unless it is a Reshape
}

// CanOverwrite reports whether an output may be written into memory that an
// input or a constant is read from. Exact says that the two are the same
// row-major bytes.
func (s *Schedule) CanOverwrite(input, output int, exact bool) bool {
	in, out := &s.Buffers[input], &s.Buffers[output]
	if in.LastRead.Wave < out.Write.Wave {
		return true
	}
	read, write := in.LastRead, out.Write
	readFirst := read.Step == write.Step && (read.Loop < write.Loop || read.Loop == write.Loop && read.Instr < write.Instr)
	return exact && readFirst && in.Plain && out.Plain && in.Shape.Equal(out.Shape) && in.Type.Size() == out.Type.Size()
}

// Handle hides a schedule. The public plan.Plan is defined as a Handle, so that
// only Swell's packages can look inside.
type Handle struct{ s *Schedule }

// Hide returns a handle on s.
func Hide(s *Schedule) *Handle { return &Handle{s} }

// Reveal returns the schedule behind h, which is empty for a nil or zero handle.
func Reveal(h *Handle) *Schedule {
	if h == nil || h.s == nil {
		return &Schedule{}
	}
	return h.s
}

// BufferOf returns the buffer that an array lies in.
func (s *Schedule) BufferOf(array int) *Buffer { return &s.Buffers[s.Arrays[array].Buffer] }

// Waves yields the steps of each wave in turn.
func (s *Schedule) Waves() iter.Seq[[]*Step] {
	return func(yield func([]*Step) bool) {
		for start, end := 0, 1; start < len(s.Steps); end++ {
			if end < len(s.Steps) && s.Steps[end].Wave == s.Steps[start].Wave {
				continue
			}
			if !yield(s.Steps[start:end]) {
				return
			}
			start = end
		}
	}
}
