package exec

import (
	"slices"

	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
)

// reportAccesses tells the race detector what a Run has read and written, since it sees
// neither generated code nor a system BLAS. The bindings must have passed the checks.
//
// It must come after the Run's state is released. The detector sees the release as a
// happens-before edge to the next Run, which would hide a race between the two.
func (p *Program) reportAccesses(bindings []Binding) {
	for i := range p.schedule.Buffers {
		if b := &p.schedule.Buffers[i]; b.Class == schedule.Constant {
			mem.RaceAccess(b.Data, b.Shape.In(nil)*b.Type.Size(), false)
		}
	}
	for i := range bindings {
		bindings[i].reportAccess()
	}
}

func (b *Binding) reportAccess() {
	isWrite, size := b.kind.isOutput(), b.node.Type.Size()
	switch b.kind {
	case in, out:
		mem.RaceAccess(b.data, b.length*size, isWrite)
	case into:
		start, _ := b.array.room()
		mem.RaceAccess(start, b.array.length()*size, isWrite)
	case inStrided, outStrided:
		if shape := b.shape[:b.rank]; !slices.Contains(shape, 0) {
			reportStrided(isWrite, b.data.Add(b.offset*size), size, shape, b.strides[:b.rank])
		}
	}
}

// reportStrided leaves out the gaps between the elements, which other goroutines may use.
func reportStrided(isWrite bool, first mem.Addr, size int, shape, strides []int) {
	switch {
	case len(shape) == 0:
		mem.RaceAccess(first, size, isWrite)
	case len(shape) == 1 && strides[0] == 1:
		mem.RaceAccess(first, shape[0]*size, isWrite)
	case strides[0] == 0:
		reportStrided(isWrite, first, size, shape[1:], strides[1:])
	default:
		for i := range shape[0] {
			reportStrided(isWrite, first.Add(i*strides[0]*size), size, shape[1:], strides[1:])
		}
	}
}
