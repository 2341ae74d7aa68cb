package machine

import (
	"encoding/binary"
	"maps"
	"slices"
	"strings"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// Pool gathers the constants of a function, for an assembler to put after its code.
type Pool struct {
	Lanes   int
	Bytes   []byte
	entries map[string]entry // by their bytes
}

type entry struct {
	offset int
	t      lane.Type
}

// Constant returns the place of a vector whose lanes have the given bits. Its N is
// the offset in Bytes, a multiple of the vector's size.
func (p *Pool) Constant(t lane.Type, lanes func(int) uint64) Place {
	var data []byte
	for i := range p.Lanes {
		data = binary.LittleEndian.AppendUint64(data, lanes(i))[:(i+1)*t.Size()]
	}
	e, ok := p.entries[string(data)]
	if !ok {
		if p.entries == nil {
			p.entries = map[string]entry{}
		}
		e = entry{(len(p.Bytes) + len(data) - 1) / len(data) * len(data), t}
		p.Bytes = append(append(p.Bytes, make([]byte, e.offset-len(p.Bytes))...), data...)
		p.entries[string(data)] = e
	}
	return Place{Kind: InPool, N: e.offset}
}

// List ends a listing with the constants, given the offset of the first. The listing may be nil.
func (p *Pool) List(l *Listing, start int) {
	if l == nil {
		return
	}
	for _, data := range slices.SortedFunc(maps.Keys(p.entries), func(a, b string) int { return p.entries[a].offset - p.entries[b].offset }) {
		e := p.entries[data]
		var lanes []string
		for bytes := range slices.Chunk([]byte(data), e.t.Size()) {
			var word [8]byte
			copy(word[:], bytes)
			lanes = append(lanes, e.t.Format(binary.LittleEndian.Uint64(word[:])))
		}
		text := strings.Join(lanes, ", ")
		if !slices.ContainsFunc(lanes, func(other string) bool { return other != lanes[0] }) {
			text = lanes[0] + " in each lane"
		}
		l.Lines = append(l.Lines, Line{Offset: start + e.offset, Text: e.t.String() + " " + text, IsConstant: true})
	}
}
