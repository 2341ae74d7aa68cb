// Package routine has the data movement and the scans that cannot be fused into a loop. They
// are plain Go, and the same on every backend.
//
// Each views its arrays as a batch of matrices over two of their axes, and gives a task a part of one
// matrix. A copy takes a tile, so that a transposed source stays in the cache. A running sum is
// sequential along its axis, so a task takes whole lines, and uses compensated summation.
//
// Operand and Factory serve the other packages of whole routines too.
package routine

import (
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// Factory makes the jobs of a routine.
type Factory func() work.Job

// NewJob calls the factory.
func (f Factory) NewJob() work.Job { return f() }

// Operand is an array of a call in a Run.
type Operand struct {
	schedule.Layout
	Region work.Region
	Size   int      // of an element
	Base   mem.Addr // if set, in place of the region
}

// OperandOf returns an array as it lies in a Run.
func OperandOf(s *schedule.Schedule, env *work.Env, array int) Operand {
	return Operand{Layout: env.Layouts[array], Region: work.Region(s.Arrays[array].Buffer), Size: s.BufferOf(array).Type.Size()}
}

// ResultsOf returns an operand for each result of a call. It reuses the memory of old.
func ResultsOf(s *schedule.Schedule, env *work.Env, call *schedule.Call, old []Operand) []Operand {
	results := old[:0]
	for _, array := range call.Results {
		var o Operand
		if array != schedule.Unwanted {
			o = OperandOf(s, env, array)
		}
		results = append(results, o)
	}
	return results
}

// IsWanted reports whether anything reads a result. One that is not wanted has no memory.
func (o *Operand) IsWanted() bool { return o.Size != 0 }

// Matrix returns the operand's matrix over two of its axes, from a row and a column
// on. Number counts through the other axes in row-major order. An axis of -1
// stands for one of size 1.
func (o *Operand) Matrix(w *work.Worker, number, rowAxis, colAxis, row, col int) mem.Block {
	var block mem.Block
	offset := o.Offset
	for a := o.Rank - 1; a >= 0; a-- {
		switch stride := o.Strides[a]; a {
		case rowAxis:
			offset, block.RowStride = offset+row*stride, stride*o.Size
		case colAxis:
			offset, block.ColStride = offset+col*stride, stride*o.Size
		default:
			offset, number = offset+number%o.Shape[a]*stride, number/o.Shape[a]
		}
	}
	if block.Addr = o.Base; o.Base.Bits() == 0 {
		block.Addr = w.At(o.Region)
	}
	block.Addr = block.Add(offset * o.Size)
	return block
}

// Extent returns the size of an axis, where -1 stands for one of size 1.
func (o *Operand) Extent(axis int) int {
	if axis < 0 {
		return 1
	}
	return o.Shape[axis]
}

// longAxisBefore returns the last axis before end, other than except, that is
// longer than 1, or else -1.
func (o *Operand) longAxisBefore(end, except int) int {
	for end--; end >= 0 && (end == except || o.Shape[end] == 1); {
		end--
	}
	return end
}

// CeilDiv divides and rounds up.
func CeilDiv(a, b int) int { return (a + b - 1) / b }
