package jit

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/tuning"
)

// generator holds the state of one function.
type generator struct {
	cpu *machine.CPU
	asm machine.Assembler
	*lane.Program
	trace *Trace // or nil

	// address returns where the vector of an instruction is in its operand.
	address func(in lane.Instr, tail bool) machine.Address

	lanes     int // in a vector
	unroll    int // the vectors in a round
	banks     int // sets of accumulators, which successive rounds use in turn
	frameSize int // so far

	hoisted    []lane.Instr // the loop-invariant code
	body       []lane.Instr // the rest: the fast path, if there is a slow one
	slowPath   []lane.Instr // what runs in place of the body when a Guard fails, or nil
	mainRound  []lane.Instr // the body, unrolled
	patterns   [][]int      // of the shuffles
	reductions []reduction

	variables []machine.Place // their homes
	constants map[lane.Instr]machine.Place
	free      int             // the vector registers below this are the allocator's, and the others are homes
	places    []machine.Place // memory that the allocator reuses from block to block
	spills    []int           // the offsets of the spill slots, which all blocks share
	scalars

	// About the code that is being emitted.
	turn      int           // which round it is, where an iteration has two
	reach     lane.Reach    // which variant of the main loop it is in
	slowEntry machine.Label // where its guards jump to
	outOfLine []func()      // emit the slow paths that are put off to the end
}

// newGenerator starts a function whose frame has argsSize bytes of arguments.
func newGenerator(cpu *machine.CPU, p *lane.Program, laneSize, argsSize int, trace *Trace) *generator {
	g := &generator{cpu: cpu, Program: p, trace: trace, banks: 1, lanes: cpu.VectorSize / laneSize, frameSize: argsSize}
	g.asm = cpu.NewAssembler(g.lanes, g.reserve(machine.ScratchSize))
	if trace != nil {
		trace.Operands = p.Operands
		g.asm.Record(&trace.Listing)
	}
	return g
}

// Generate returns the machine code of a valid program, and its kernel with no Run yet.
func Generate(cpu *machine.CPU, p *lane.Program, trace *Trace) ([]byte, lane.Kernel) {
	g := newGenerator(cpu, p, p.Widest(), lane.ArgOffset(len(p.Operands)), trace)
	g.address = g.inRow
	g.hoisted, g.body = g.hoist(g.deinterleave(p.Code))
	if fastPath := lane.FastPath(g.body); fastPath != nil {
		g.body, g.slowPath = fastPath, lane.SlowPath(g.body)
	}
	trace.stage("hoisted", g.hoisted)
	trace.stage("loop body", g.body)
	trace.stage("slow path", g.slowPath)
	g.findReductions()
	g.chooseUnroll()
	g.fitReductions()
	g.comment("prologue")
	g.placeVariables()
	g.placeScalars()

	span := tuning.ChainLength * tuning.ChainLength
	if p.Down {
		g.withRangeCheck(g.downColumns)
	} else {
		g.withRangeCheck(g.alongRows)
		span *= g.unroll * g.lanes
	}
	g.emitOutOfLine()
	return g.asm.Finish(), lane.Kernel{FrameSize: g.frameSize, Span: span, Lanes: g.lanes, Round: g.unroll * g.lanes}
}

// reserve returns the offset of new room in the frame.
func (g *generator) reserve(size int) int {
	offset := (g.frameSize + size - 1) / size * size
	g.frameSize = offset + size
	return offset
}

// builder returns a builder that legalises for the CPU.
func (g *generator) builder() *lane.Builder { return lane.NewBuilder(&g.cpu.Illegal) }
