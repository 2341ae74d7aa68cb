package plan

import "github.com/swell-go/swell/internal/graph"

// traits is the result of stride analysis: what is known before Run of how a node's elements
// lie in memory, supposing that inputs are row-major. Axes of a fixed size 1 do not count.
type traits struct {
	base   *graph.Node   // the node whose memory it is
	moves  graph.AxisSet // the axes whose stride may be other than 0
	joined graph.AxisSet // the axes that are contiguous with the next one, so that the two could collapse
	unit   int           // the axis whose stride is 1, or -1
	kept   int           // how many leading axes are those of the base, untouched
}

// findTraits returns the traits of each node by ID.
func findTraits(p *planner) []traits {
	all := perNode[traits](p)
	for _, n := range p.nodes {
		all[n.ID] = wholeTraits(n)
		if isView(n) {
			all[n.ID] = all[n.Args[0].ID].through(n)
		}
	}
	return all
}

func wholeTraits(n *graph.Node) traits {
	long := n.Shape.LongAxes()
	switch n.Op {
	case graph.Const:
		return traits{base: n, unit: -1}
	case graph.Iota:
		return traits{base: n, moves: n.Axes & long, unit: n.Axes.First()}
	}
	return traits{base: n, moves: long, joined: long, unit: long.Last(), kept: len(n.Shape)}
}

// through returns the traits of a view of an array that has traits t.
func (t traits) through(view *graph.Node) traits {
	from, long := view.Args[0].Shape, view.Shape.LongAxes()
	result := traits{base: t.base, unit: -1, kept: min(t.kept, keptAxes(view))}
	if view.Op == graph.Reshape {
		if t.moves != 0 {
			result.moves = long
		}
		if t.isJoined(from.LongAxes()) {
			result.joined = long
		}
		if t.unit == from.LongAxes().Last() {
			result.unit = long.Last()
		}
		return result
	}
	var feeders [graph.MaxRank]graph.AxisSet
	for a, index := range view.Map {
		if index.Step != 0 && t.moves.Has(a) && long.Has(index.Axis) {
			result.moves |= 1 << index.Axis
			feeders[index.Axis] |= 1 << a
		}
	}
	// plain returns the one axis of the argument that an axis of the view follows with a step of 1, or -1.
	plain := func(axis int) int {
		if a := feeders[axis].Last(); a == feeders[axis].First() && view.Map[a].Step == 1 {
			return a
		}
		return -1
	}
	for _, axis := range long.Ints() {
		a := plain(axis)
		if a < 0 {
			continue
		}
		if a == t.unit {
			result.unit = axis
		}
		if next := after(long, axis); next < len(view.Shape) && t.joined.Has(a) &&
			plain(next) == after(from.LongAxes(), a) && view.Shape[next] == from[plain(next)] {
			result.joined |= 1 << axis
		}
	}
	return result
}

// after returns the first of the axes that comes after a.
func after(axes graph.AxisSet, a int) int { return (axes >> (a + 1) << (a + 1)).First() }

// isJoined reports whether the given neighbouring axes could be one axis.
func (t traits) isJoined(axes graph.AxisSet) bool {
	return axes == 0 || axes&^(1<<axes.Last())&^t.joined == 0
}

// canReshape reports whether a Reshape of an array with traits t needs no copy:
// the axes between those that it leaves alone could be one axis.
func (t traits) canReshape(view *graph.Node) bool {
	axes, to := view.Args[0].Shape.LongAxes(), view.Shape.Long()
	from := view.Args[0].Shape
	for ; axes != 0 && len(to) > 0 && from[axes.First()] == to[0]; to = to[1:] {
		axes &^= 1 << axes.First()
	}
	for ; axes != 0 && len(to) > 0 && from[axes.Last()] == to[len(to)-1]; to = to[:len(to)-1] {
		axes &^= 1 << axes.Last()
	}
	return t.moves == 0 || t.isJoined(axes)
}

// keptAxes counts the leading axes that a view leaves just as they are.
func keptAxes(view *graph.Node) int {
	from := view.Args[0].Shape
	kept := commonPrefix(from, view.Shape)
	for a, index := range view.Map {
		if index != graph.Follow(a) && !from[a].Is(1) {
			kept = min(kept, a)
			if index.Step != 0 {
				kept = min(kept, index.Axis)
			}
		}
	}
	return kept
}

func commonPrefix(a, b graph.Shape) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
