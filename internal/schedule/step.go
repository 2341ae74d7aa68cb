package schedule

import (
	"iter"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// Step is a unit of the schedule: fused loops, or a call. A matrix product may have
// one loop as well: its epilogue, which has its shape but for axes of size 1.
type Step struct {
	// Wave counts from 1. The steps of one wave are next to each other in the
	// schedule, and may run at the same time.
	Wave int

	// Loops run in order. If Outer is above 0 they share their first Outer axes,
	// and may all run over one block of those before any goes on to the next.
	Loops []*Loop
	Outer int
	Slots int // how many stretches of memory the step's Local buffers share

	Call *Call
}

// Call is a whole routine on arrays in memory.
type Call struct {
	Op   graph.Op
	Type dtype.DType // of the first argument
	graph.Attr
	Args []int // arrays
	// Results has an array that is a whole buffer for each of the operation's results, or
	// Unwanted. The routine need not compute those.
	Results []int

	// For the error of a routine that fails.
	What string
	Site graph.Site
}

// Unwanted stands for a result that nothing reads.
const Unwanted = -1

// Wanted returns the results that something reads, of which there is at least one.
func (c *Call) Wanted() []int {
	return slices.DeleteFunc(slices.Clone(c.Results), func(array int) bool { return array == Unwanted })
}

// Loop runs straight-line code at every index of a shape.
type Loop struct {
	Shape   graph.Shape
	Reduced graph.AxisSet // the axes that all its reductions are along
	// Vector is the axis to vectorise: the one that most operands lie along in
	// memory. It is -1 if there is no axis longer than 1.
	Vector   int
	Operands []Operand
	Code     []Instr
}

// Operand is an array that a loop reads or writes. It has the loop's shape,
// except that the target of a reduction lacks the reduced axes.
type Operand struct {
	Array int
	Role  Role
	// Fields, if not 0, is the length of one more axis that the array has at its
	// end. Each Load and Store takes one position along it.
	Fields int
	// Moves has the axes that a Read operand may change along. It is Uniform if
	// the vector axis is not among them.
	Moves   graph.AxisSet
	Uniform bool

	// Watched is set in the target of a reduction that has a slow pass. That pass
	// is for the results that fail Least <= |result| < Inf.
	Watched bool
	Least   float64
}

// Role is what a loop does with an operand.
type Role uint8

// The roles.
const (
	Read Role = iota
	Written
	Reduced
)

// Instr is one operation of a loop: a Const, an Iota, a Load, a Store, an
// element-wise operation or a reduction.
type Instr struct {
	Op      graph.Op
	Type    dtype.DType
	Args    [3]int  // earlier instructions, as many as the Op takes
	Operand int     // Load, Store and reductions
	Field   int     // Load and Store
	Value   float64 // Const
	Axis    int     // Iota: it is the loop's index along this axis

	SlowPath bool // it only guards against overflow and underflow

	// For descriptions.
	Name   string // the user's, if any
	Origin *graph.Origin
}

// Arrays yields each array that the step reads or writes, and its role.
func (s *Step) Arrays() iter.Seq2[int, Role] {
	return func(yield func(int, Role) bool) {
		if s.Call != nil {
			for _, array := range s.Call.Args {
				if !yield(array, Read) {
					return
				}
			}
			for _, array := range s.Call.Wanted() {
				if !yield(array, Written) {
					return
				}
			}
		}
		for _, loop := range s.Loops {
			for _, o := range loop.Operands {
				if !yield(o.Array, o.Role) {
					return
				}
			}
		}
	}
}

// Cost estimates the work of the loop for one vector, in simple instructions.
func (l *Loop) Cost() int {
	cost := 0
	for _, in := range l.Code {
		if !in.SlowPath {
			cost += in.Op.Cost()
		}
	}
	return cost
}

// IotaAxes returns the axes along which the code reads the loop's own index.
func (l *Loop) IotaAxes() (axes graph.AxisSet) {
	for i := range l.Code {
		if l.Code[i].Op == graph.Iota {
			axes |= 1 << l.Code[i].Axis
		}
	}
	return axes
}

// HasSlowPass reports whether the loop may go over some of its elements again, for its
// SlowSums and for any Sum that has overflowed.
func (l *Loop) HasSlowPass() bool {
	return slices.ContainsFunc(l.Operands, func(o Operand) bool { return o.Watched })
}

// OnlySlowPathUses reports whether an operand is left alone unless a value is out of range.
func (l *Loop) OnlySlowPathUses(operand int) bool {
	return !slices.ContainsFunc(l.Code, func(in Instr) bool {
		kind := in.Op.Kind()
		return (kind == graph.Transfer || kind == graph.Reduction) && in.Operand == operand && !in.SlowPath
	})
}
