package exec

import (
	"context"

	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
)

// transfer copies an input from the user's memory into its row-major staging buffer, or an
// output from its staging buffer to the user's memory. It works in small pieces, so that
// neither the garbage collector nor a cancellation has to wait long.
func (r *run) transfer(ctx context.Context, port int, users mem.Addr) {
	p, size := &r.states[port], r.schedule.Buffers[port].Type.Size()
	l, total := p.layout, p.layout.Elements()
	if l.IsRowMajor() {
		l = schedule.Layout{Offset: l.Offset, Rank: 1}
		l.Shape[0], l.Strides[0] = total, 1
	}
	last := l.Rank - 1
	for done := 0; done < total && ctx.Err() == nil; {
		offset, rest := l.Offset, done
		for a := last; a >= 0; a-- {
			offset, rest = offset+rest%l.Shape[a]*l.Strides[a], rest/l.Shape[a]
		}
		n := min(r.env.Tuning.Routines.CopyTile, l.Shape[last]-done%l.Shape[last])
		dst := mem.Block{Addr: r.env.Shared.Add(p.copyAt + done*size), ColStride: size}
		src := mem.Block{Addr: users.Add(offset * size), ColStride: l.Strides[last] * size}
		if p.kind.isOutput() {
			dst, src = src, dst
		}
		mem.Copy(dst, src, 1, n, size)
		done += n
	}
}

// finish copies each staged output to the user's memory.
func (r *run) finish(ctx context.Context) error {
	for i := len(r.schedule.Inputs); i < r.bindable; i++ {
		if p := &r.states[i]; p.copied {
			r.transfer(ctx, i, p.data)
		}
	}
	return ctx.Err()
}
