// Package interp is the portable engine. It runs lane IR in plain Go, one
// instruction at a time over a tile of elements, and so defines what each
// operation means.
package interp

import (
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

type kernel struct{ constants, body []step }

// Compile chooses a function for each instruction, so that no type is looked at
// again while the kernel runs.
func (Engine) Compile(p *lane.Program) (lane.Kernel, error) {
	code := lane.Without(&lacks, p.Code)
	registers, end := allocate(code, mem.Align(lane.ArgOffset(len(p.Operands))))
	var k kernel
	for v, in := range code {
		s := step{compute: functions[in.Type][in.Op], transfer: transfers[in.Type][in.Op], dst: registers[v], imm: in.Imm}
		for i, arg := range in.Uses() {
			s.args[i] = registers[arg]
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
	span := chainLength * tileSize
	if p.Down {
		span = chainLength
	}
	return lane.Kernel{Run: k.run, FrameSize: end, Span: span, Nanos: 0.3}, nil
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
	runSteps(k.constants, tile{frame: frame, rows: rows, cols: cols})
	for row := 0; row < size.Rows; row += rows {
		for col := 0; col < size.Cols; col += cols {
			runSteps(k.body, tile{frame, row, col, min(rows, size.Rows-row), min(cols, size.Cols-col)})
		}
	}
}

func runSteps(steps []step, t tile) {
	for i := range steps {
		s, f := &steps[i], t.frame
		if s.transfer != nil {
			s.transfer(t, s)
			continue
		}
		s.compute(lanes{f.Add(s.dst), f.Add(s.args[0]), f.Add(s.args[1]), f.Add(s.args[2]), t.rows * t.cols, s.imm})
	}
}

// Mover returns nil, since a plain loop is the best that Go can do.
func (Engine) Mover(lane.Move) *lane.Mover { return nil }
