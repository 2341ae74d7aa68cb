package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/mem"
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

	lanes, unroll int
	banks         int // of accumulators
	turn          int // which round of its loop's body is being emitted
	frameSize     int

	steady, body []lane.Instr // the program, split by how often it runs
	careful      []lane.Instr // if the body has guards, what runs when one fails
	detours      []func()
	retry        machine.Label // where that is
	mainRound    []lane.Instr  // the body, unrolled
	patterns     [][]int       // of the shuffles
	reductions   []reduction
	variables    []machine.Place // the homes of the values that outlive a block
	constants    map[lane.Instr]machine.Place
	free         int             // vector registers from 0 up to here serve temporaries
	places       []machine.Place // room for the allocator of each block in turn
	spills       []int           // frame slots that any block may use
	reach        lane.Reach      // that the code being emitted is for
	scalars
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

// Generate returns the machine code of a program, and its kernel but for Run.
func Generate(cpu *machine.CPU, p *lane.Program, trace *Trace) ([]byte, lane.Kernel) {
	g := newGenerator(cpu, p, p.Widest(), lane.ArgOffset(len(p.Operands)), trace)
	g.address = g.inRow
	g.split(g.deinterleave(p.Code))
	trace.stage("hoisted", g.steady)
	trace.stage("loop body", g.body)
	trace.stage("slow path", g.careful)
	g.findReductions()
	g.chooseUnroll()
	g.fitReductions()
	g.placeVariables()
	g.placeScalars()

	span := tuning.ChainLength * tuning.ChainLength
	if p.Down {
		g.watching(g.down)
	} else {
		g.watching(g.along)
		span *= g.unroll * g.lanes
	}
	g.emitDetours()
	return g.asm.Finish(), lane.Kernel{FrameSize: g.frameSize, Span: span, Lanes: g.lanes, Round: g.unroll * g.lanes}
}

// reserve returns the offset of new room in the frame.
func (g *generator) reserve(size int) int {
	offset := (g.frameSize + size - 1) / size * size
	g.frameSize = offset + size
	return offset
}

// newVariables returns the first of so many.
func (g *generator) newVariables(count int) int {
	g.variables = append(g.variables, make([]machine.Place, count)...)
	return len(g.variables) - count
}

// split takes the work that the inner loop would only repeat out of the body, and
// passes its results in through variables. That is the work on uniform operands in
// a loop along rows, and on steady ones in a loop down strips, where each part has
// a variable of its own.
func (g *generator) split(code []lane.Instr) {
	outer, body := g.builder(), g.builder()
	inOuter, inBody := make([]lane.Value, len(code)), make([]lane.Value, len(code))
	steady, known := g.findInvariants(code), make([]bool, len(code))
	for v, in := range code {
		if steady[v] {
			inOuter[v] = outer.Copy(in, inOuter)
			continue
		}
		for _, arg := range in.Uses() {
			switch source := code[arg]; {
			case !steady[arg] || known[arg]:
			case hasHome(source):
				inBody[arg] = body.Emit(source)
			default:
				carrier := g.newVariables(tuning.MaxUnroll)
				outer.OpImm(lane.Set, carrier, inOuter[arg])
				inBody[arg] = body.Source(lane.Get, source.Type, carrier)
			}
			known[arg] = true
		}
		inBody[v] = body.Copy(in, inBody)
		if in.Op == lane.FirstIndex && !g.Operands[in.Imm].Uniform {
			inBody[v] = body.Op(lane.IntAdd, inBody[v], body.Source(lane.Lanes, in.Type, 0))
		}
	}
	g.steady, g.body = lane.SlowPath(outer.Code()), body.Code()
	if hopeful := lane.FastPath(g.body); hopeful != nil {
		g.body, g.careful = hopeful, lane.SlowPath(g.body)
	}
}

// findInvariants marks the values that are worth computing outside the inner loop: those that do
// not change in it, unless only its slow path needs them.
func (g *generator) findInvariants(code []lane.Instr) []bool {
	steady, needed := make([]bool, len(code)), make([]bool, len(code))
	for v, in := range code {
		steady[v] = !in.Op.Writes() && !slices.ContainsFunc(in.Uses(), func(arg lane.Value) bool { return !steady[arg] })
		if in.Op.Reads() {
			o := g.Operands[in.Imm]
			steady[v] = g.Down && o.Invariant && in.Op != lane.FirstIndex || !g.Down && o.Uniform
		}
	}
	for v, in := range slices.Backward(code) {
		needed[v] = needed[v] || in.Op.Writes()
		for i, arg := range in.Uses() {
			needed[arg] = needed[arg] || needed[v] && (steady[v] || in.Op != lane.Rare || i != 1)
		}
		steady[v] = steady[v] && needed[v]
	}
	return steady
}

func (g *generator) builder() *lane.Builder { return lane.NewBuilder(&g.cpu.Illegal) }

// placeVariables gives the registers that the main loop does not need to the
// accumulators, then to the constants and variables that it reads the most, and then to
// the totals. The other variables live in the frame.
func (g *generator) placeVariables() {
	g.mainRound = g.round(g.body, g.unroll, false)
	round := g.mainRound
	needed, _ := g.pressure(round)
	worth := make([]int, len(round))
	var candidates []lane.Value
	for v, in := range round {
		for _, arg := range in.Uses() {
			worth[arg]++
		}
		if hasHome(in) && g.class(in.Type) == vectorClass {
			candidates = append(candidates, lane.Value(v))
		}
	}
	slices.SortStableFunc(candidates, func(a, b lane.Value) int { return worth[b] - worth[a] })

	g.free, g.constants = g.cpu.Vectors, map[lane.Instr]machine.Place{}
	hasRoom := func() bool { return g.free > max(needed+1, g.cpu.Tuning.MinFree) }
	place := func(variables ...int) {
		for _, variable := range variables {
			if hasRoom() && g.variables[variable].Kind == machine.Nowhere {
				g.free--
				g.variables[variable] = register(g.free)
			}
		}
	}
	for _, r := range g.reductions {
		for part := range g.chains(g.unroll) {
			place(r.variables(part)...)
		}
	}
	for _, v := range candidates {
		if in := round[v]; in.Op == lane.Get {
			place(int(in.Imm))
		} else if hasRoom() {
			g.free--
			g.asm.Move(in.Type, register(g.free), g.constant(in))
			g.constants[in] = register(g.free)
		}
	}
	for _, r := range g.reductions {
		if r.carries {
			place(r.total[:g.chains(g.unroll)]...)
		}
		if r.watched {
			place(r.alarm)
		}
		if r.least > 0 {
			place(r.smallest)
		}
	}
}

// homeOf returns the place of a variable.
func (g *generator) homeOf(variable uint64) machine.Place {
	home := &g.variables[variable]
	if home.Kind == machine.Nowhere {
		*home = machine.Place{Kind: machine.InFrame, N: g.reserve(mem.Line)}
	}
	return *home
}

// hasHome reports whether an instruction only names a value that has a home.
func hasHome(in lane.Instr) bool {
	return in.Op == lane.Const || in.Op == lane.Lanes || in.Op == lane.Pattern || in.Op == lane.Get
}

// constant returns the home of a constant: its register if it has one.
func (g *generator) constant(in lane.Instr) machine.Place {
	home, ok := g.constants[in]
	switch {
	case ok:
	case in.Op == lane.Pattern:
		home = g.asm.Pattern(in.Type, g.patterns[in.Imm])
	case in.Op == lane.Lanes:
		home = g.asm.Constant(in.Type, func(i int) uint64 { return uint64(i) })
	default:
		home = g.asm.Constant(in.Type, func(int) uint64 { return in.Imm })
	}
	g.constants[in] = home
	return home
}

func register(n int) machine.Place { return machine.Place{Kind: machine.Register, N: n} }
