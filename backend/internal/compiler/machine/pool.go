package machine

import (
	"encoding/binary"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// Pool gathers the constants of a function, for an assembler to put after its code.
type Pool struct {
	Lanes   int
	Bytes   []byte
	offsets map[string]int
}

// Constant returns the place of a vector whose lanes have the given bits. Its N is
// the offset in Bytes, a multiple of the vector's size.
func (p *Pool) Constant(t lane.Type, lanes func(int) uint64) Place {
	var data []byte
	for i := range p.Lanes {
		data = binary.LittleEndian.AppendUint64(data, lanes(i))[:(i+1)*t.Size()]
	}
	offset, ok := p.offsets[string(data)]
	if !ok {
		if p.offsets == nil {
			p.offsets = map[string]int{}
		}
		offset = (len(p.Bytes) + len(data) - 1) / len(data) * len(data)
		p.Bytes = append(append(p.Bytes, make([]byte, offset-len(p.Bytes))...), data...)
		p.offsets[string(data)] = offset
	}
	return Place{Kind: InPool, N: offset}
}
