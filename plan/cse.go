package plan

import (
	"encoding/binary"
	"math"

	"github.com/swell-go/swell/internal/graph"
)

// cse is common subexpression elimination, by hash-consing: nodes with equal keys become
// one. Two inputs are never equal, whatever their names.
func cse(p *planner) {
	if p.noCommonNodes {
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
	p.noCommonNodes = true
}

// key serialises a node or a shape, so that equal ones can meet in a map.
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

// node appends all that the value of a node depends on.
func (k key) node(n *graph.Node) key {
	return append(k.call(n), byte(n.Type)).int(n.Part).shape(n.Shape)
}

// call appends what the results of one call have in common: the operation, the arguments, and
// every attribute but Part and the labels. A test checks that no field is left out.
func (k key) call(n *graph.Node) key {
	k = append(k, byte(n.Op)).int(len(n.Args))
	for _, arg := range n.Args {
		k = k.int(arg.ID)
	}
	ints := n.Ints
	if n.Op.ResolvesInts() {
		ints = nil
	}
	k = k.int(len(ints))
	for _, i := range ints {
		k = k.int(i)
	}
	k = k.int(len(n.Map))
	for _, index := range n.Map {
		k = k.size(index.Start).int(index.Step).int(index.Axis)
	}
	for _, size := range n.Sizes() {
		k = k.size(*size)
	}
	for _, bits := range [...]uint64{uint64(n.Axes), uint64(n.Mode), uint64(n.Watches), n.Seed, math.Float64bits(n.Value), uint64(n.Data.Bits())} {
		k = binary.AppendUvarint(k, bits)
	}
	return k
}
