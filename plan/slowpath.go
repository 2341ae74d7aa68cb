package plan

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
)

// findSlowPath marks, by ID, the nodes that only guard against overflow and underflow: those
// that the outputs need only for the mask of a Rare, or for its slow branch.
func findSlowPath(p *planner) []bool {
	slow := slices.Repeat([]bool{true}, len(p.nodes)+1)
	for _, n := range p.outputs {
		slow[n.ID] = false
	}
	for _, n := range slices.Backward(p.nodes) {
		for i, arg := range n.Args {
			slow[arg.ID] = slow[arg.ID] && (slow[n.ID] || n.Op == graph.Rare && i < 2)
		}
	}
	return slow
}

// costOf is a node's share of the limits on a loop. A slow path takes room in the code but
// seldom any time, so it counts for less.
func costOf(n node, slow []bool) int {
	if slow[n.ID] {
		return n.Op.Cost() / tuning.SlowPathDiscount
	}
	return n.Op.Cost()
}

// needsNoGuard reports whether the terms of a Sum are never negative, so that a partial sum
// overflows only if the whole does.
func needsNoGuard(terms node) bool {
	return slices.Contains([]graph.Op{graph.Square, graph.Abs, graph.Exp, graph.Relu, graph.Sqrt}, terms.Op)
}

// watchReductions marks the results whose range decides whether a loop takes its slow path.
// A SlowSum that is not in the loop of the reduction that it watches is always computed.
func watchReductions(loop *schedule.Loop, watches map[int]graph.Op) {
	for i := range loop.Code {
		in, watched := &loop.Code[i], i
		if in.Op == graph.SlowSum {
			watched = slices.IndexFunc(loop.Code, func(other schedule.Instr) bool { return other.Op == watches[i] && other.Args[0] == in.Args[1] })
		}
		switch {
		case watched < 0:
			in.Op = graph.PlainSum
		case in.Op == graph.Sum || in.Op == graph.SlowSum:
			o := &loop.Operands[loop.Code[watched].Operand]
			o.Watched, o.Least = true, max(o.Least, in.Value)
		}
	}
}
