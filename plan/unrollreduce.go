package plan

import (
	"math"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/tuning"
)

// This file writes reductions along short axes out as element-wise work.

func unrollReduction(n node) node {
	x := n.Args[0]
	last := len(x.Shape) - 1
	if n.Axes.Has(last) {
		return writeOut(n, last, column)
	}
	origin := originOf(n)
	return stack(n, func(j int) node {
		part := graph.Reduce(n.Op, n.Axes, column(x, j))
		if part.Origin, part.Watches, part.Value = origin, n.Watches, n.Value; n.Op == graph.SlowSum {
			part.Args = append(part.Args, column(n.Args[1], j))
		}
		return part
	})
}

// unrollMiddle writes out a reduction along a short axis that has little after it,
// which would otherwise make a tiny loop for each index before it.
func unrollMiddle(n node) node {
	x, axis := n.Args[0], n.Axes.First()
	if n.Axes != 1<<axis || axis >= len(x.Shape)-1 {
		return n
	}
	size, after := x.Shape[axis].N, x.Shape[axis+1:].Elements()
	if size < 2 || size > tuning.MaxShortMiddle || after.Sym != nil || after.N >= tuning.MinMiddleBlock || !isMany(x.Shape[:axis].Elements()) {
		return n
	}
	return writeOut(n, axis, func(x node, i int) node { return foldView(graph.At(x, axis, i)) })
}

// writeOut returns a reduction with its last axis written out, given a function that takes
// one position along that. Any other axes stay a reduction.
func writeOut(n node, axis int, at func(x node, i int) node) node {
	x, rest, origin := n.Args[0], n.Axes&^(1<<axis), originOf(n)
	terms := func(x node) []node {
		all := make([]node, x.Shape[axis].N)
		for i := range all {
			all[i] = at(x, i)
		}
		return all
	}
	reduce := func(op graph.Op, terms []node) node {
		if rest == 0 {
			return combine(op, terms, origin)
		}
		return graph.Reduce(op, rest, combine(op, terms, origin))
	}
	slowSum := func(plain node, least float64, terms []node) node {
		if rest == 0 {
			return combine(graph.PlainSum, terms, origin)
		}
		return graph.SlowSumFor(plain, least, combine(graph.PlainSum, terms, origin))
	}
	switch {
	case n.Op == graph.SlowSum:
		return slowSum(reduce(n.Watches, terms(n.Args[1])), n.Value, terms(x))
	case n.Op != graph.Sum:
		return reduce(n.Op, terms(x))
	}
	plain, scaled := reduce(graph.PlainSum, terms(x)), terms(x)
	if len(scaled) == 2 && rest == 0 { // it has no partial sum
		return plain
	}
	shift := func(x node, by float64) node { return each(graph.Mul, x, graph.Constant(x, math.Exp2(by))) }
	for i, term := range scaled {
		scaled[i] = shift(term, -graph.SumHeadroom)
	}
	return each(graph.Rare, graph.IsOutOfRange(plain, 0), shift(slowSum(plain, 0, scaled), graph.SumHeadroom), plain)
}

// combine is a reduction of a few terms, written out: four in a row, and those
// in pairs.
func combine(reduction graph.Op, terms []node, origin *graph.Origin) node {
	join := func(x, y node) node {
		n := each(reduction.Combines(), x, y)
		n.Origin = origin
		return n
	}
	var parts []node
	for i, next := range terms {
		switch {
		case i == 0 && reduction == graph.PlainSum:
			parts = append(parts, join(graph.Constant(next, 0), next)) // as every sum starts from +0
		case i%4 == 0:
			parts = append(parts, next)
		default:
			parts[i/4] = join(parts[i/4], next)
		}
	}
	for len(parts) > 1 {
		parts = append(parts[2:], join(parts[0], parts[1]))
	}
	return parts[0]
}
