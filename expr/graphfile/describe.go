package graphfile

import (
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// describe adds the records of a graph, and returns those of its roots. A gradient is
// recorded as the call that made it, and not as the nodes that the call built.
func (c *contents) describe(roots []*graph.Node) []int {
	place := map[*graph.Node]int{}
	places := func(nodes []*graph.Node) (list []int) {
		for _, n := range nodes {
			list = append(list, place[n])
		}
		return list
	}
	graph.WalkBy(operands, roots, func(n *graph.Node) bool { _, ok := place[n]; return ok }, func(n *graph.Node) {
		r := recordOf(n)
		r.args, place[n] = places(operands(n)), len(c.records)
		c.records = append(c.records, r)
	})
	return places(roots)
}

func operands(n *graph.Node) []*graph.Node {
	if n.GradCall != nil {
		return []*graph.Node{n.GradCall}
	}
	return n.Args
}

func recordOf(n *graph.Node) record {
	r := record{op: n.Op.SavedAs(), dtype: n.Type.String(), ints: intsOf(n)}
	if n.GradCall != nil {
		r.op, r.ints = gradResult, []int{n.Part}
	}
	switch payloadOf(n.Op) {
	case nothing:
	case text:
		r.payload = []byte(n.Name)
	case seed:
		r.payload = order.AppendUint64(nil, n.Seed)
	case value: // little-endian, so a narrow type's bytes come first
		r.payload = order.AppendUint64(nil, elem.Of(n.Type).Storage.Bits(n.Value))[:n.Type.Size()]
	case elements:
		r.payload = mem.LittleEndian(mem.Slice[byte](n.Data, n.Size.N*n.Type.Size()), n.Type.Size())
	}
	return r
}
