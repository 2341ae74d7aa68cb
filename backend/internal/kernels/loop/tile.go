package loop

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// This file is the path from a task to a call of its kernel. A small Run spends
// much of its time here.

// tile is a box of a nest's space, within a block of a pipeline.
type tile struct {
	block, row, col int // where it starts along the pipeline's last axis, the rows and the columns
	rows, cols      int
	stack, level    int
	outerBlock      int // the block's number along the pipeline's other axes

	redo interval // set in the slow pass: the results that it is for
}

// access is what every tile needs of an operand's placement, in a compact form.
type access struct {
	isIndex                           bool // it has no region: see index.go
	region                            work.Region
	offset                            int
	blockStride, rowStride, colStride int
	stage                             int // the offset of its copy in private memory, or 0
}

// origin returns what an access's offsets count from: the start of an array's region, or 0 for an index.
func (r *access) origin(w *work.Worker) uintptr {
	if r.isIndex {
		return 0
	}
	return w.At(r.region).Bits()
}

// Do runs one task of a loop that is not in a pipeline.
func (n *nest) Do(task int, w *work.Worker) { n.run(w, &tile{}, task) }

// run computes a stack, or one of the chunks that it is cut into.
func (n *nest) run(w *work.Worker, t *tile, task int) {
	if n.direct {
		n.locate(t, task, 0)
		n.call(w, t, nil)
		if (lane.Frame{Addr: w.Private.Add(n.frame)}).Header().Suspect != 0 {
			n.checkRange(w, t, task)
		}
	} else {
		n.reduceChunk(w, t, task)
	}
}

// locate sets t to the tile at a level of a stack. Both are mixed-radix numbers, with a digit for
// each axis: the level for the reduced ones, and the stack for the others. It takes the digits of
// the columns and the rows, and leaves the rest in t for outerOffset.
func (n *nest) locate(t *tile, stack, level int) {
	rows, cols := n.rows(), n.cols()
	t.row, t.col, t.stack, t.level = 0, 0, stack, level
	if stack|level != 0 {
		t.col = t.take(cols)
		t.row = t.take(rows)
	}
	t.rows, t.cols = min(rows.tile, rows.extent-t.row), min(cols.tile, cols.extent-t.col)
	switch {
	case !t.isSlow():
	case n.down:
		t.col, t.cols = t.col+t.redo.first, t.redo.count
	case !rows.reduced:
		t.row, t.rows = t.row+t.redo.first, t.redo.count
	}
}

// take removes the digit of an axis from the tile's stack or level, and returns where the tile
// starts along that axis. It is called for the axes from the last back.
func (t *tile) take(a *axis) (start int) {
	rest := &t.stack
	if a.reduced {
		rest = &t.level
	}
	if *rest != 0 {
		start, *rest = *rest%a.tiles*a.tile, *rest/a.tiles
	}
	return start
}

// offset returns where an operand's part of a tile starts in its region.
func (n *nest) offset(operand int, t *tile) int {
	r := &n.accesses[operand]
	return r.offset + t.block*r.blockStride + t.row*r.rowStride + t.col*r.colStride
}

// hasOuterOffset reports whether the tile starts beyond 0 along an axis that offset leaves out.
func (t *tile) hasOuterOffset() bool { return t.stack|t.level|t.outerBlock != 0 }

// outerOffset returns the bytes that those axes add to offset.
func (n *nest) outerOffset(operand int, t tile) (offset int) {
	p := &n.space.operands[operand]
	for a := len(n.axes) - 3; a >= 0; a-- {
		offset += t.take(&n.axes[a]) * p.strides[a]
	}
	for a := 1; t.outerBlock != 0; a++ {
		offset += t.outerBlock % n.outerExtents[a] * p.outer[a]
		t.outerBlock /= n.outerExtents[a]
	}
	return offset
}

// block returns an operand's part of a tile.
func (n *nest) block(w *work.Worker, operand int, t *tile) mem.Block {
	r := &n.accesses[operand]
	return mem.Block{Addr: w.At(r.region).Add(n.offset(operand, t) + n.outerOffset(operand, *t)), RowStride: r.rowStride, ColStride: r.colStride}
}

// call runs the kernel on a tile. Its reductions go to the partial results at
// into, or straight to their operands if there are none.
func (n *nest) call(w *work.Worker, t *tile, into *mem.Addr) {
	args := n.arguments(w, t)
	if into != nil {
		for i, r := range n.passFor(t).reductions {
			args[r.operand] = lane.Arg{Start: n.partial(*into, i).Bits(), RowStride: r.t.Size()}
		}
	}
	n.launch(w, t, args)
}

// arguments points the kernel's arguments at the tile, and returns them.
func (n *nest) arguments(w *work.Worker, t *tile) []lane.Arg {
	args := lane.Frame{Addr: w.Private.Add(n.frame)}.Args(len(n.accesses))
	for i := range args {
		r := &n.accesses[i]
		args[i] = lane.Arg{Start: r.origin(w) + uintptr(n.offset(i, t)), RowStride: r.rowStride}
	}
	for i := 0; i < len(args) && t.hasOuterOffset(); i++ {
		args[i].Start += uintptr(n.outerOffset(i, *t))
	}
	return args
}

// launch runs the kernel on a tile, between the copies of any staged operands.
func (n *nest) launch(w *work.Worker, t *tile, args []lane.Arg) {
	frame := lane.Frame{Addr: w.Private.Add(n.frame)}
	*frame.Header() = lane.Header{Rows: t.rows, Cols: t.cols, Reach: n.reach}
	if n.reach == lane.NonTemporal && !n.canStoreNonTemporally(args, t) {
		frame.Header().Reach = lane.Prefetch
	}
	if n.staged {
		n.copyStaged(w, t, args, schedule.Read)
	}
	n.passFor(t).Run(frame)
	if n.staged && !t.isSlow() {
		n.copyStaged(w, t, args, schedule.Written)
	}
}

// canStoreNonTemporally reports whether the rows of each non-temporal operand start on cache
// lines, as those stores need. A staged operand is read back at once, so it must not have them.
func (n *nest) canStoreNonTemporally(args []lane.Arg, t *tile) bool {
	for i, o := range n.compiled.operands {
		misaligned := args[i].Start | uintptr(min(t.rows-1, 1)*args[i].RowStride)
		if o.NonTemporal && (misaligned%mem.Line != 0 || n.accesses[i].stage != 0) {
			return false
		}
	}
	return true
}

// copyStaged copies the staged operands of one role to or from their tiles, and
// points the arguments of all staged operands at those.
func (n *nest) copyStaged(w *work.Worker, t *tile, args []lane.Arg, role schedule.Role) {
	for i, r := range n.accesses {
		if r.stage == 0 {
			continue
		}
		o := n.compiled.operands[i]
		stage := mem.Block{Addr: w.Private.Add(r.stage), RowStride: t.cols * o.Stride(), ColStride: o.Stride()}
		rows := t.rows
		if r.rowStride == 0 {
			rows, stage.RowStride = 1, 0
		}
		args[i] = lane.Arg{Start: stage.Bits(), RowStride: stage.RowStride}
		for field := 0; field < o.Fields && n.Operands[i].Role == role; field++ {
			dst, src := stage, n.block(w, i, t)
			dst.Addr, src.Addr = dst.Add(field*o.Size), src.Add(field*n.space.operands[i].fieldStride)
			if role == schedule.Written {
				dst, src = src, dst
			}
			lane.Copy(n.engine, lane.Frame{Addr: w.Private.Add(n.frame + n.frameSize)}, dst, src, rows, t.cols, o.Size)
		}
	}
}
