package loop

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// reducer is the part of a nest that merges the tiles of a stack pairwise. It works on sets
// of partial results. A set has, for each reduction, a vector with one tile's results.
type reducer struct {
	direct bool // nothing needs merging, so the kernel writes straight to the results

	vectorSize, setSize int // in bytes
	sets                int // the offset in private memory of the sets, one for each depth of recursion

	chunks, chunkHeight int
	chunkSets           int // the offset in shared memory of the chunks' sets
}

func (n *nest) fitReductions(private int) int {
	n.reducer = reducer{direct: n.height == 1, chunks: 1, chunkHeight: n.height}
	width, count := n.rows().tile, 0
	if n.down {
		width = n.cols().tile
	}
	for _, r := range n.reductions {
		if n.down {
			n.direct = n.direct && n.space.operands[r.operand].strides[len(n.axes)-1] == r.t.Size()
		} else {
			n.direct = n.direct && !n.rows().reduced
		}
	}
	for _, k := range [...]*pass{&n.pass, n.slow} {
		for i := 0; k != nil && i < len(k.reductions); i++ {
			n.vectorSize, count = max(n.vectorSize, mem.Align(width*k.reductions[i].t.Size())), max(count, i+1)
		}
	}
	n.sets, n.setSize = private, count*n.vectorSize
	return private + (bits.Len(uint(n.height))+1)*n.setSize
}

// addTasks adds the loop's tasks to the needs of a Run.
func (n *nest) addTasks(needs *work.Needs) {
	if n.stacks == 0 {
		return
	}
	if n.height > 1 {
		levels := routine.CeilDiv(n.tuning.Loop.MinChunk, n.rows().tile*n.cols().tile)
		levels = max(levels, routine.CeilDiv(n.height, routine.CeilDiv(n.tuning.Loop.MaxTasks, n.stacks)))
		n.chunkHeight = ceilPowerOfTwo(levels) // so that a chunk is a whole subtree of the stack's sum
		n.chunks = routine.CeilDiv(n.height, n.chunkHeight)
	}
	task := work.Task(n)
	if n.canCallOnce() {
		task = (*oneTile)(n)
	}
	needs.Phases = append(needs.Phases, work.Phase{Task: task, Count: n.stacks * n.chunks, Nanos: n.time()})
	if n.chunks > 1 {
		n.chunkSets = needs.Share(n.stacks * n.chunks * n.setSize)
		needs.Phases = append(needs.Phases, work.Phase{Task: (*chunkMerger)(n), Count: n.stacks})
	}
}

// time estimates the nanoseconds that the whole loop takes.
func (n *nest) time() float64 {
	each := n.elementNanos() + n.tuning.Nanos.Row/float64(n.cols().tile)
	for _, r := range n.accesses {
		if r.stage != 0 {
			each += n.tuning.Nanos.Copy
		}
	}
	return each * float64(n.elements())
}

func (n *nest) partial(set mem.Addr, reduction int) mem.Addr {
	return set.Add(reduction * n.vectorSize)
}

// width returns how many results each reduction has for a tile.
func (n *nest) width(t *tile) int {
	switch {
	case n.down:
		return t.cols
	case n.rows().reduced:
		return 1
	}
	return t.rows
}

func (n *nest) reduceChunk(w *work.Worker, t *tile, task int) {
	stack, from := task/n.chunks, task%n.chunks*n.chunkHeight
	if n.chunks > 1 {
		n.reduce(w, t, stack, from, min(from+n.chunkHeight, n.height), n.chunkSet(w, task), 0)
		return
	}
	n.storeResults(w, t, n.reduceStack(w, t, stack))
	n.checkRange(w, t, stack)
}

// reduceStack returns a private set with the results of a whole stack.
func (n *nest) reduceStack(w *work.Worker, t *tile, stack int) mem.Addr {
	set := w.Private.Add(n.sets)
	if n.height == 0 {
		n.locate(t, stack, 0)
		n.clear(t, set)
	} else {
		n.reduce(w, t, stack, 0, n.height, set, 1)
	}
	return set
}

func (n *nest) chunkSet(w *work.Worker, task int) mem.Addr {
	return w.Shared.Add(n.chunkSets + task*n.setSize)
}

// reduce leaves in set the results of a stack's levels in [from, to). The left half of the
// recursion is a power of two. It may use the private sets from the given depth on.
func (n *nest) reduce(w *work.Worker, t *tile, stack, from, to int, set mem.Addr, depth int) {
	if to-from > 1 {
		middle, other := from+ceilPowerOfTwo(to-from)/2, w.Private.Add(n.sets+depth*n.setSize)
		if n.reduce(w, t, stack, from, middle, set, depth); !w.Cancelled() {
			n.reduce(w, t, stack, middle, to, other, depth+1)
			n.mergeSets(w, t, set, other)
		}
		return
	}
	n.locate(t, stack, from)
	n.call(w, t, &set)
	if n.down || !n.rows().reduced {
		return
	}
	reductions := n.passFor(t).reductions
	for i := range reductions { // the rows are reduced too, so merge the result that the kernel left for each
		r, results := &reductions[i], n.partial(set, i)
		for left := t.rows; left > 1; left = (left + 1) / 2 {
			n.merge(w, r, results, results.Add((left+1)/2*r.t.Size()), left/2)
		}
	}
}

func (n *nest) mergeSets(w *work.Worker, t *tile, dst, src mem.Addr) {
	reductions := n.passFor(t).reductions
	for i := range reductions {
		n.merge(w, &reductions[i], n.partial(dst, i), n.partial(src, i), n.width(t))
	}
}

func (n *nest) merge(w *work.Worker, r *reduction, dst, src mem.Addr, count int) {
	frame := lane.Frame{Addr: w.Private.Add(n.frame)}
	*frame.Header() = lane.Header{Rows: 1, Cols: count}
	args := frame.Args(2)
	args[0].Start, args[1].Start = dst.Bits(), src.Bits()
	r.merge.Run(frame)
}

// clear fills a set with the identity of each reduction, which is its result for no elements.
func (n *nest) clear(t *tile, set mem.Addr) {
	for i, r := range n.passFor(t).reductions {
		for j := range n.width(t) {
			r.t.Scalar().Store(n.partial(set, i).Add(j*r.t.Size()), r.identity)
		}
	}
}

// results returns the row of a reduction's operand that a tile's stack is for.
func (n *nest) results(w *work.Worker, t *tile, r *reduction) mem.Block {
	dst := n.block(w, r.operand, t)
	if !n.down {
		dst.ColStride = dst.RowStride
	}
	return dst
}

// storeResults copies the final results for a tile's stack to their operands.
func (n *nest) storeResults(w *work.Worker, t *tile, set mem.Addr) {
	reductions := n.passFor(t).reductions
	for i := range reductions {
		r := &reductions[i]
		dst, src := n.results(w, t, r), mem.Block{Addr: n.partial(set, i), ColStride: r.t.Size()}
		if t.isSlow() && n.Operands[r.operand].Watched {
			replaceOverflowed(r.t, dst, src, n.width(t))
		} else {
			mem.Copy(dst, src, 1, n.width(t), r.t.Size())
		}
	}
}

// chunkMerger is the task that merges the chunks of a stack. It completes the tree that
// reduce would have made of the whole stack.
type chunkMerger nest

func (m *chunkMerger) Do(stack int, w *work.Worker) {
	n, first := (*nest)(m), stack*m.chunks
	var t tile
	n.locate(&t, stack, 0)
	for gap := 1; gap < n.chunks; gap *= 2 {
		for i := first; i+gap < first+n.chunks; i += 2 * gap {
			n.mergeSets(w, &t, n.chunkSet(w, i), n.chunkSet(w, i+gap))
		}
	}
	n.storeResults(w, &t, n.chunkSet(w, first))
	n.checkRange(w, &t, stack)
}
