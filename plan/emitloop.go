package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// loopWriter writes one loop.
type loopWriter struct {
	*emitter
	*schedule.Loop
}

// loop writes a group's code. Each load comes just before its first use and
// each store just after its value, which keeps few values live.
func (e *emitter) loop(g *group, isEpilogue bool) *schedule.Loop {
	w := loopWriter{e, &schedule.Loop{Shape: g.shape, Reduced: g.axes, Vector: e.vectorAxis(g)}}
	if isEpilogue {
		w.Vector = g.shape.LongAxes().Last() // as the product's tiles lie
	}
	w.Code = make([]schedule.Instr, 0, len(g.nodes)+len(g.reads)+len(g.writes))
	writes, watches := g.writes, map[int]graph.Op{}
	for _, n := range g.nodes {
		written := len(writes) > 0 && writes[0] == n
		if written {
			writes = writes[1:]
		}
		if n.Op == graph.Stack {
			w.store(n, len(n.Args), n.Args...)
			continue
		}
		in := schedule.Instr{Op: n.Op, Type: n.Type, Value: n.Value, SlowPath: e.slow[n.ID], Name: n.Name, Origin: n.Origin}
		if n.Origin != nil {
			in.Name = n.Origin.Name
		}
		for i, arg := range n.Args {
			in.Args[i] = w.value(arg)
		}
		if fast := in.Args[2]; n.Op == graph.Rare && w.Code[fast].Name == "" {
			w.Code[fast].Name = n.Name // descriptions show that branch alone
		}
		if !isElementwise(n) {
			in.Operand = w.operand(schedule.Operand{Array: e.array(n), Role: schedule.Reduced})
		}
		if n.Op == graph.SlowSum {
			watches[len(w.Code)] = n.Watches
		}
		if w.define(n, in); written && isElementwise(n) {
			w.store(n, 0, n)
		}
	}
	watchReductions(w.Loop, watches)
	return w.Loop
}

func (w loopWriter) define(n node, in schedule.Instr) {
	w.values[n.ID], w.definer[n.ID] = len(w.Code), w.Loop
	w.Code = append(w.Code, in)
}

// value returns the instruction that has n, after adding one that fetches it if
// there is none.
func (w loopWriter) value(n node) int {
	switch {
	case w.definer[n.ID] == w.Loop:
	case n.Op == graph.Const:
		w.define(n, schedule.Instr{Op: graph.Const, Type: n.Type, Value: n.Value})
	case n.Op == graph.Iota:
		w.define(n, schedule.Instr{Op: graph.Iota, Type: n.Type, Axis: n.Axes.First(), SlowPath: w.slow[n.ID]})
	default:
		w.define(n, w.load(n))
	}
	return w.values[n.ID]
}

func (w loopWriter) load(n node) schedule.Instr {
	in := schedule.Instr{Op: graph.Load, Type: n.Type, SlowPath: w.slow[n.ID]}
	if field, ok := fieldOf(n); ok && w.isPacked(n.Args[0]) {
		rows := n.Args[0]
		in.Operand, in.Field = w.operand(schedule.Operand{Array: w.array(rows), Fields: rows.Shape[len(rows.Shape)-1].N}), field
		return in
	}
	moves := w.traits[n.ID].moves
	in.Operand = w.operand(schedule.Operand{Array: w.array(n), Moves: moves, Uniform: w.Vector < 0 || !moves.Has(w.Vector)})
	return in
}

// isPacked reports whether short rows of floats lie end to end along the vector axis.
func (w loopWriter) isPacked(rows node) bool {
	t, last := w.traits[rows.ID], len(rows.Shape)-1
	return elem.IsFloat(rows.Type) && t.unit == last &&
		w.Vector >= 0 && w.Vector == rows.Shape[:last].LongAxes().Last() && t.joined.Has(w.Vector)
}

// store writes the array of n from its value, or from one for each field.
func (w loopWriter) store(n node, fields int, values ...node) {
	args := make([]int, len(values))
	for i, v := range values {
		args[i] = w.value(v)
	}
	operand := w.operand(schedule.Operand{Array: w.array(n), Role: schedule.Written, Fields: fields})
	for field, arg := range args {
		w.Code = append(w.Code, schedule.Instr{Op: graph.Store, Type: n.Type, SlowPath: w.slow[n.ID], Args: [3]int{arg}, Operand: operand, Field: field})
	}
}

func (w loopWriter) operand(o schedule.Operand) int {
	if o.Fields > 0 {
		o.Moves = w.Shape.LongAxes()
		if i := slices.Index(w.Operands, o); i >= 0 {
			return i
		}
	}
	w.Operands = append(w.Operands, o)
	return len(w.Operands) - 1
}

// vectorAxis returns the axis that the most of a group's whole arrays lie along,
// and the last among equals. The others are copied through tiles.
func (e *emitter) vectorAxis(g *group) int {
	long := g.shape.LongAxes()
	var votes [graph.MaxRank]int
	for _, n := range slices.Concat(g.reads, g.writes) {
		if t := e.traits[n.ID]; t.unit >= 0 && t.moves == long && n.Shape.Equal(g.shape) {
			votes[t.unit]++
		}
	}
	best := -1
	for _, axis := range long.Ints() {
		if best < 0 || votes[axis] >= votes[best] {
			best = axis
		}
	}
	return best
}
