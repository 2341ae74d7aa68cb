package plan

import (
	"encoding/binary"
	"math"

	"github.com/swell-go/swell/internal/graph"
)

// merge makes nodes that compute the same thing one node. Inputs are never the
// same thing, whatever their names.
func merge(p *planner) {
	if p.merged {
		return
	}
	first := make(map[string]*graph.Node, len(p.nodes))
	var k key
	p.rewrite(func(n *graph.Node) *graph.Node {
		if n.Op == graph.Input {
			return n
		}
		k = k[:0].node(n)
		if twin, ok := first[string(k)]; ok {
			return twin
		}
		first[string(k)] = n
		return n
	})
	p.merged = true
}

// key is a string of bytes that is equal for equal things.
type key []byte

func (k key) int(i int) key { return binary.AppendVarint(k, int64(i)) }

func (k key) size(s graph.Size) key {
	if s.Sym != nil {
		return k.int(^s.Sym.ID)
	}
	return k.int(s.N)
}

func (k key) shape(shape graph.Shape) key {
	k = k.int(len(shape))
	for _, s := range shape {
		k = k.size(s)
	}
	return k
}

func (k key) node(n *graph.Node) key {
	k = append(k, byte(n.Op), byte(n.Type)).int(len(n.Args))
	for _, arg := range n.Args {
		k = k.int(arg.ID)
	}
	if isElementwise(n) {
		return k
	}
	k = k.shape(n.Shape).size(n.Size).size(n.Less).int(int(n.Axes)).int(int(n.Watches))
	k = binary.AppendUvarint(k, math.Float64bits(n.Value))
	k = binary.AppendUvarint(k, uint64(n.Data.Bits()))
	for _, index := range n.Map {
		k = k.size(index.Start).int(index.Step).int(index.Axis)
	}
	return k
}
