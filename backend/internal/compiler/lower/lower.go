// Package lower translates a planned loop into lane IR.
//
// A schedule.Loop is already straight-line code in SSA form, but of graph operations such as
// Sigmoid. Lowering is one pass over it, which expands each instruction like a macro:
//
//   - A Load or a Store becomes the one that converts between the element's storage type
//     and its compute type.
//   - An Iota reads an index operand, which the kernel gets beside its arrays.
//   - A reduction becomes a Reduce instruction, whose accumulators the engine provides.
//   - An element-wise operation calls its routine in routines.go, which writes one instruction
//     or, through package lanemath, dozens.
//
// The builder's value numbering then shares what the expansions have in common, such as
// the range reduction of a sine and a cosine. An instruction that has no expansion for
// its types is an error that wraps dtype.ErrUnsupported. Nothing here depends on the CPU.
//
// Lowering also chooses the loop order, and marks the operands that are uniform along a
// row or invariant down a column, so that an engine can hoist the work on them.
package lower

import (
	"fmt"
	"math"
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
)

// transfers has, for each storage type, the operations that load it into lanes of its
// compute type and store it back.
var transfers = map[elem.Scalar]struct{ load, store lane.Op }{
	elem.F32:    {lane.Load, lane.Store},
	elem.F64:    {lane.Load, lane.Store},
	elem.GoBool: {lane.LoadMask, lane.StoreMask},
	elem.GoInt:  {lane.LoadInt, lane.StoreInt},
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
	return routines[op] != nil || integerRoutines[op] != nil || reductions[op] != 0 || op == graph.Cast || op == graph.SlowSum
}

// Loop returns the lane program of a loop. Its operands are those of the loop,
// and then an index for each of the loop's IotaAxes, in order.
func Loop(s *schedule.Schedule, loop *schedule.Loop) (*lane.Program, error) {
	return translate(s, loop, false)
}

// SlowPass returns the program that redoes the reductions of a loop that overflowed or
// underflowed. It stores nothing, and computes the SlowSums, and each Sum with its terms
// scaled down by graph.SumHeadroom.
func SlowPass(s *schedule.Schedule, loop *schedule.Loop) (*lane.Program, error) {
	return translate(s, loop, true)
}

func translate(s *schedule.Schedule, loop *schedule.Loop, slow bool) (*lane.Program, error) {
	p := &lane.Program{Name: name(loop, slow), Down: runsDown(loop), Seldom: slow, Contracts: s.Relaxed, MostCols: loop.Shape.Elements().N}
	if reduces(loop) && !p.Down {
		p.MostCols = loop.Shape.Only(loop.Reduced).Elements().N
	}
	for _, o := range loop.Operands {
		p.Operands = append(p.Operands, lane.Operand{
			Size: s.BufferOf(o.Array).Type.Size(), Fields: max(o.Fields, 1), Uniform: o.Uniform,
			Invariant: p.Down && o.Role == schedule.Read && o.Moves&rowAxes(loop) == 0,
			Watched:   o.Watched && !slow, Least: o.Least,
		})
	}
	t := translator{builder: lane.NewBuilder(&lane.OpSet{}), slow: slow, values: make([]value, len(loop.Code))}
	for _, axis := range loop.IotaAxes().Ints() {
		t.indexes[axis] = len(p.Operands)
		p.Operands = append(p.Operands, lane.Operand{
			Index: true, Fields: 1, Uniform: axis != loop.Vector, Invariant: p.Down && !rowAxes(loop).Has(axis),
		})
	}
	for i := range loop.Code {
		in := &loop.Code[i]
		v, ok := t.instruction(in)
		if !ok {
			return nil, fmt.Errorf("no kernel for %v of %v: %w", in.Op, operandType(loop, in), dtype.ErrUnsupported)
		}
		t.values[i] = v
	}
	p.Code = t.Code()
	return p, nil
}

// operandType returns the type that an instruction works on: that of its last argument, or else its own.
func operandType(loop *schedule.Loop, in *schedule.Instr) dtype.DType {
	if arity := in.Op.Arity(); arity > 0 {
		return loop.Code[in.Args[arity-1]].Type
	}
	return in.Type
}

// translator writes the lane code of one loop.
type translator struct {
	*builder
	slow    bool               // it writes the slow pass
	values  []value            // by instruction of the loop
	indexes [graph.MaxRank]int // by axis: the operand that an Iota reads
}

// instruction translates one instruction, and reports whether there is code for it.
func (t *translator) instruction(in *schedule.Instr) (_ value, ok bool) {
	lanes := lane.TypeOf(in.Type)
	x, y, z := t.values[in.Args[0]], t.values[in.Args[1]], t.values[in.Args[2]]
	switch {
	case t.slow && in.Op == graph.SlowSum:
		return t.OpImm(lane.ReduceAdd, in.Operand, x), true
	case t.slow && in.Op == graph.Sum:
		return t.OpImm(lane.ReduceAdd, in.Operand, t.Op(lane.Mul, x, t.Like(x, math.Exp2(-graph.SumHeadroom)))), true
	case in.Op == graph.SlowSum, t.slow && (in.Op == graph.Store || in.Op.Kind() == graph.Reduction):
		return 0, true // it belongs to the other pass
	case in.Op == graph.Const:
		return t.constant(lanes, in.Value), true
	case in.Op == graph.Iota:
		return t.Source(lane.Iota, lanes, t.indexes[in.Axis]), !lanes.IsMask()
	case in.Op == graph.Load, in.Op == graph.Store:
		return t.transfer(in, x)
	case in.Op == graph.Cast && t.Type(x).IsMask() == lanes.IsMask():
		return t.Convert(lanes, x), true
	case reductions[in.Op] != 0 && lanes.IsFloat():
		return t.OpImm(reductions[in.Op], in.Operand, x), true
	}
	if r := t.routineFor(in); r != nil {
		return r(t.builder, x, y, z), true
	}
	return 0, false
}

func (t *translator) constant(lanes lane.Type, v float64) value {
	switch lanes.Scalar().Class() {
	case elem.Float:
		return t.Float(lanes, v)
	case elem.Integer:
		return t.Int(int64(v))
	case elem.Mask:
		return t.Compare(lane.NotEqual, t.Float(lane.F32, v), t.Float(lane.F32, 0))
	}
	panic("lower: no constants of type " + lanes.String())
}

// transfer translates a Load, or a Store of x.
func (t *translator) transfer(in *schedule.Instr, x value) (_ value, ok bool) {
	ops, ok := transfers[elem.Of(in.Type).Storage]
	if !ok {
		return 0, false
	}
	access := lane.Instr{Op: ops.load, Type: lane.TypeOf(in.Type), Field: uint8(in.Field), Imm: uint64(in.Operand)}
	if in.Op == graph.Store {
		access.Op, access.Args[0] = ops.store, t.Convert(access.Type, x) // a mask may have either width
	}
	return t.Emit(access), true
}

// routineFor returns the routine of an element-wise instruction, or nil if there is none for its types.
func (t *translator) routineFor(in *schedule.Instr) routine {
	isInteger := func(arg int) bool { return t.Type(t.values[arg]).Scalar().Class() == elem.Integer }
	if slices.ContainsFunc(in.Args[:in.Op.Arity()], isInteger) {
		return integerRoutines[in.Op]
	}
	return routines[in.Op]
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
// that way. It also does if its rows are short and one row is broadcast to all of them, as a
// bias is: that row is then loop-invariant, and stays in registers.
func runsDown(loop *schedule.Loop) bool {
	switch {
	case loop.Vector < 0:
		return false
	case reduces(loop):
		return !loop.Reduced.Has(loop.Vector)
	}
	width := loop.Shape[loop.Vector]
	return width.Sym == nil && width.N <= tuning.MaxNarrowRow && rowAxes(loop) != 0 && (loop.IotaAxes().Has(loop.Vector) ||
		slices.ContainsFunc(loop.Operands, func(o schedule.Operand) bool { return o.Moves == 1<<loop.Vector }))
}
