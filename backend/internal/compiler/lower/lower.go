// Package lower translates a planned loop into lane IR. It has the lane routine
// of every element-wise operation.
package lower

import (
	"fmt"
	"math"
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// elements says how each element type is held in lanes and moved to and from
// memory. An index is a float64 in a loop, which is exact.
var elements = [...]struct {
	lanes       lane.Type
	load, store lane.Op
}{
	dtype.Float32: {lane.F32, lane.Load, lane.Store},
	dtype.Float64: {lane.F64, lane.Load, lane.Store},
	dtype.Bool:    {lane.M32, lane.LoadMask, lane.StoreMask},
	dtype.Int:     {lane.F64, lane.LoadInt, lane.StoreInt},
}

var reductions = [graph.NumOps]lane.Op{
	graph.Sum:       lane.ReduceAdd,
	graph.PlainSum:  lane.ReduceAdd,
	graph.PlainProd: lane.ReduceMul,
	graph.Min:       lane.ReduceMin,
	graph.Max:       lane.ReduceMax,
}

// Knows reports whether an element-wise operation or a reduction has a translation.
func Knows(op graph.Op) bool {
	return routines[op] != nil || reductions[op] != 0 || op == graph.Cast || op == graph.SlowSum
}

// Loop returns the lane program of a loop. It has the same operands.
func Loop(s *schedule.Schedule, loop *schedule.Loop) (*lane.Program, error) {
	return translate(s, loop, false)
}

// SlowPass returns the program of a loop's slow pass. It stores nothing, and computes
// the SlowSums, and each Sum with its terms scaled down by graph.SumHeadroom.
func SlowPass(s *schedule.Schedule, loop *schedule.Loop) (*lane.Program, error) {
	return translate(s, loop, true)
}

func translate(s *schedule.Schedule, loop *schedule.Loop, slow bool) (*lane.Program, error) {
	p := &lane.Program{Name: name(loop, slow), Down: runsDown(loop), Seldom: slow, Contracts: s.Relaxed, MostCols: loop.Shape.Elements().N}
	if reduces(loop) && !p.Down {
		p.MostCols = loop.Shape.Only(loop.Reduced).Elements().N
	}
	for _, o := range loop.Operands {
		operand := lane.Operand{Size: 1, Fields: max(o.Fields, 1), Uniform: o.Uniform, Watched: o.Watched && !slow, Least: o.Least}
		if buffer := s.BufferOf(o.Array); buffer.Class != schedule.Counter {
			operand.Size = buffer.Type.Size()
		}
		operand.Invariant = p.Down && o.Role == schedule.Read && o.Moves&rowAxes(loop) == 0
		p.Operands = append(p.Operands, operand)
	}

	b := lane.NewBuilder(&lane.OpSet{})
	values := make([]lane.Value, len(loop.Code))
	for i, in := range loop.Code {
		element, field, operand := elements[in.Type], uint8(in.Field), uint64(in.Operand)
		x, y, z := values[in.Args[0]], values[in.Args[1]], values[in.Args[2]]
		switch {
		case slow && in.Op == graph.SlowSum:
			b.OpImm(lane.ReduceAdd, in.Operand, x)
		case slow && in.Op == graph.Sum:
			b.OpImm(lane.ReduceAdd, in.Operand, b.Op(lane.Mul, x, b.Like(x, math.Exp2(-graph.SumHeadroom))))
		case in.Op == graph.SlowSum, slow && (in.Op == graph.Store || in.Op.Kind() == graph.Reduction):
			// It belongs to the other pass.
		case in.Op == graph.Const:
			values[i] = b.Float(element.lanes, in.Value)
		case in.Op == graph.Load && s.BufferOf(loop.Operands[in.Operand].Array).Class == schedule.Counter:
			values[i] = b.Source(lane.Position, element.lanes, in.Operand)
		case in.Op == graph.Load:
			values[i] = b.Emit(lane.Instr{Op: element.load, Type: element.lanes, Field: field, Imm: operand})
		case in.Op == graph.Store:
			b.Emit(lane.Instr{Op: element.store, Type: element.lanes, Field: field, Imm: operand, Args: [3]value{b.Convert(element.lanes, x)}})
		case in.Op == graph.Cast:
			values[i] = b.Convert(element.lanes, x)
		case reductions[in.Op] != 0:
			b.OpImm(reductions[in.Op], in.Operand, x)
		case routines[in.Op] != nil:
			values[i] = routines[in.Op](b, x, y, z)
		default:
			return nil, fmt.Errorf("no kernel for %v of %v: %w", in.Op, in.Type, dtype.ErrUnsupported)
		}
	}
	p.Code = b.Code()
	return p, nil
}

func reduces(loop *schedule.Loop) bool {
	return slices.ContainsFunc(loop.Operands, func(o schedule.Operand) bool { return o.Role == schedule.Reduced })
}

// rowAxes returns the axes that a kernel's rows may lie along.
func rowAxes(loop *schedule.Loop) graph.AxisSet {
	if loop.Reduced != 0 {
		return loop.Reduced
	}
	return loop.Shape.LongAxes() &^ (1 << loop.Vector)
}

// runsDown reports whether a loop runs down its columns. It must if it reduces
// that way. It is also faster if its rows are narrow enough for one that all share
// to stay in registers.
func runsDown(loop *schedule.Loop) bool {
	const narrow = 64
	switch {
	case loop.Vector < 0:
		return false
	case reduces(loop):
		return !loop.Reduced.Has(loop.Vector)
	}
	width := loop.Shape[loop.Vector]
	return width.Sym == nil && width.N <= narrow && rowAxes(loop) != 0 &&
		slices.ContainsFunc(loop.Operands, func(o schedule.Operand) bool { return o.Moves == 1<<loop.Vector })
}
