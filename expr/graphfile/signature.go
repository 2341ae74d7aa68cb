package graphfile

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
)

// payload is what the bytes of a record are.
type payload uint8

const (
	nothing  payload = iota
	text             // a name
	value            // one element
	elements         // all of an array
	seed
)

// The two records of a gradient: the call of expr.Grad, and each of its results.
const gradCall, gradResult = "Grad", "GradResult"

// publicOps has each operation that package expr offers, by its name in a file. A record is
// checked against the operation's descriptor, which states what Go's types guarantee of a
// call in package expr, and so what the shape rules take for granted.
var publicOps = func() map[string]graph.Op {
	all := map[string]graph.Op{}
	for op := range graph.NumOps {
		if op.IsPublic() {
			all[op.SavedAs()] = op
		}
	}
	return all
}()

// payloads has the attributes that go in the bytes of a record, which has room for one.
var payloads = map[graph.Attrs]payload{graph.HasName: text, graph.HasValue: value, graph.HasData: elements, graph.HasSeed: seed}

func payloadOf(op graph.Op) payload {
	return payloads[op.Attrs()&(graph.HasName|graph.HasValue|graph.HasData|graph.HasSeed)]
}

// intsOf returns the integers of a record: those that the caller gave, and then the part and
// the mode, if the operation has them.
func intsOf(n *graph.Node) []int {
	ints := slices.Clone(n.Ints)
	if n.Op.Attrs()&graph.HasPart != 0 {
		ints = append(ints, n.Part)
	}
	if n.Op.Attrs()&graph.HasMode != 0 {
		ints = append(ints, int(n.Mode))
	}
	return ints
}

// readInts undoes intsOf, and reports whether the integers suit the operation.
func readInts(n *graph.Node, ints []int) bool {
	takeLast := func(attr graph.Attrs) (last int, ok bool) {
		if n.Op.Attrs()&attr == 0 || len(ints) == 0 {
			return 0, n.Op.Attrs()&attr == 0
		}
		last, ints = ints[len(ints)-1], ints[:len(ints)-1]
		return last, true
	}
	mode, hasMode := takeLast(graph.HasMode)
	part, hasPart := takeLast(graph.HasPart)
	if n.Mode, n.Part = graph.Mode(mode), part; len(ints) > 0 {
		n.Ints = ints
	}
	return hasMode && hasPart && part >= 0 && part < n.Op.Results() && (n.Op.Ints() == graph.AnyCount || n.Op.Ints() == len(ints))
}
