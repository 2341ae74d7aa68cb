// Package interp is the portable engine. It runs lane IR in plain Go, one
// instruction at a time over a tile of elements, and so defines what each
// operation means.
package interp

import (
	"bytes"

	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/internal/mem"
)

const (
	tileSize     = 256 // elements: large enough to hide the dispatch, small enough for L1
	registerSize = 8 * tileSize
	chainLength  = 16 // the most additions in a row that a sum makes
)

var lacks = lane.OpSet{lane.FMS: true, lane.FNMA: true, lane.Scale: true}

// Engine is the portable engine.
type Engine struct{}

// step is an instruction with its function chosen and its registers placed.
type step struct {
	compute       function          // alone, or as the way a reduction combines
	transfer      func(tile, *step) // for an instruction with an operand
	dst           int               // offsets in the frame
	args          [3]int
	imm           uint64
	guard         int // in a Guard, the size of its lanes
	uniform       bool
	field, fields int
	identity      float64
}

// tile is the part of the matrix that the registers hold, row after row.
type tile struct {
	frame      lane.Frame
	row, col   int
	rows, cols int
}

// kernel tries the hopeful steps on each tile, if it has any, and else the careful ones.
type kernel struct{ hopeful, careful program }

type program struct{ constants, body []step }

// Compile chooses a function for each instruction, so that no type is looked at
// again while the kernel runs.
func (Engine) Compile(p *lane.Program) (lane.Kernel, error) {
	var k kernel
	code, end := lane.Without(&lacks, p.Code), mem.Align(lane.ArgOffset(len(p.Operands)))
	k.hopeful, end = compile(p, lane.Hopeful(code), end)
	k.careful, end = compile(p, lane.Careful(code), end)
	span := chainLength * tileSize
	if p.Down {
		span = chainLength
	}
	return lane.Kernel{Run: k.run, FrameSize: end, Span: span, Nanos: 0.3}, nil
}

// compile uses the frame from the offset start on.
func compile(p *lane.Program, code []lane.Instr, start int) (k program, end int) {
	registers, end := allocate(code, start)
	for v, in := range code {
		s := step{compute: functions[in.Type][in.Op], transfer: transfers[in.Type][in.Op], dst: registers[v], imm: in.Imm}
		for i, arg := range in.Uses() {
			s.args[i] = registers[arg]
		}
		if in.Op == lane.Guard {
			s.guard = in.Type.Size()
		}
		if in.Op.Reads() {
			s.uniform = p.Operands[in.Imm].Uniform
		}
		if (in.Op == lane.Load || in.Op == lane.Store) && p.Operands[in.Imm].Fields > 1 {
			s.transfer, s.field, s.fields = fieldTransfers[in.Type][in.Op], int(in.Field), p.Operands[in.Imm].Fields
		}
		if combine, identity := in.Op.Reduction(); combine != 0 {
			s.transfer, s.compute, s.identity = reducer(in.Type, p.Down), functions[in.Type][combine], identity
		}
		if in.Op == lane.Const {
			k.constants = append(k.constants, s)
		} else {
			k.body = append(k.body, s)
		}
	}
	return k, end
}

// allocate gives each instruction a register in the frame, from the offset start
// on. No instruction shares one with its arguments.
func allocate(code []lane.Instr, start int) (registers []int, end int) {
	lastUse := make([]int, len(code))
	for v, in := range code {
		lastUse[v] = v
		for _, arg := range in.Uses() {
			lastUse[arg] = v
		}
	}
	registers, end = make([]int, len(code)), start
	var free []int
	for v, in := range code {
		if last := len(free) - 1; last >= 0 && in.Op != lane.Const {
			registers[v], free = free[last], free[:last]
		} else {
			registers[v], end = end, end+registerSize
		}
		for _, done := range append([]lane.Value{lane.Value(v)}, in.Uses()...) {
			if lastUse[done] == v && code[done].Op != lane.Const {
				free, lastUse[done] = append(free, registers[done]), -1
			}
		}
	}
	return registers, end
}

func (k *kernel) run(frame lane.Frame) {
	size := *frame.Header()
	cols := min(size.Cols, tileSize)
	rows := min(size.Rows, tileSize/cols)
	first := tile{frame: frame, rows: rows, cols: cols}
	runSteps(k.hopeful.constants, first)
	ready := false
	for row := 0; row < size.Rows; row += rows {
		for col := 0; col < size.Cols; col += cols {
			t := tile{frame, row, col, min(rows, size.Rows-row), min(cols, size.Cols-col)}
			if len(k.hopeful.body) > 0 && runSteps(k.hopeful.body, t) {
				continue
			}
			if !ready {
				ready = runSteps(k.careful.constants, first)
			}
			runSteps(k.careful.body, t)
		}
	}
}

// runSteps reports whether it got past every Guard.
func runSteps(steps []step, t tile) bool {
	for i := range steps {
		switch s, f, n := &steps[i], t.frame, t.rows*t.cols; {
		case s.transfer != nil:
			s.transfer(t, s)
		case s.guard == 0:
			s.compute(lanes{f.Add(s.dst), f.Add(s.args[0]), f.Add(s.args[1]), f.Add(s.args[2]), n, s.imm})
		case bytes.IndexByte(mem.Slice[byte](f.Add(s.args[0]), n*s.guard), 0xFF) >= 0:
			return false
		}
	}
	return true
}

// Mover returns nil, since a plain loop is the best that Go can do.
func (Engine) Mover(lane.Move) *lane.Mover { return nil }
