package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
)

// This file is the register allocator.
//
// It is a local allocator: it works on one straight-line block at a time, and nothing but
// variables and constants is live between blocks. Those have fixed homes (see variables.go),
// and the allocator has the registers that are left. So there is no interference graph, and
// there are no moves on edges. One forward pass assigns registers and emits the code.
//
// The pass knows where each value is: in a register, in memory, or in both. It also knows
// the positions of the value's remaining uses. For each instruction it
//
//  1. loads the arguments that are not in registers, except for one that the CPU can take
//     as a memory operand;
//  2. frees the registers of the arguments that have no use left;
//  3. chooses a register for the result, which may be one of those just freed;
//  4. has the assembler encode the instruction.
//
// # Spilling
//
// When no register is free, the value whose next use is furthest away loses its own. That
// is Belady's rule, which can be followed exactly here because the whole future of the block
// is known. The code is in SSA form, so a value never changes: it is stored to a spill slot
// at most once, and not at all if it is in memory already, as a constant is.
//
// # Saving instructions
//
// A load with one use is folded: it emits nothing, and its user reads the operand's memory.
//
// A result whose only use is a Set is computed straight into the variable's register, if
// the old value is dead by then. That coalescing makes a sum's update one instruction.
//
// Any other result takes the register of a dead argument if there is one. Some instructions,
// such as FMA, overwrite an argument, and would otherwise need a copy first.
//
// # What a block must obey
//
// Every value has a use. A variable's old value is not used after the Set that replaces it.
// Two operands may be the same memory, but different parts of a round never overlap.
// Each class has enough registers for the arguments and the result of one instruction.

// The classes of register.
const (
	vectorClass = iota
	maskClass
)

// noValue is what a free register holds.
const noValue lane.Value = -1

// class returns the class of register for a type. Without mask registers, masks are vectors.
func (g *generator) class(t lane.Type) int {
	if t.IsMask() && g.cpu.Masks > 0 {
		return maskClass
	}
	return vectorClass
}

// findUses lists, for each value, the instructions that use it, in order.
func findUses(code []lane.Instr) [][]int {
	counts, total := make([]int, len(code)), 0
	for v := range code {
		for _, arg := range code[v].Uses() {
			counts[arg]++
			total++
		}
	}
	uses, room := make([][]int, len(code)), make([]int, total)
	for v := range code {
		uses[v], room = room[:0:counts[v]], room[counts[v]:]
		for _, arg := range code[v].Uses() {
			uses[arg] = append(uses[arg], v)
		}
	}
	return uses
}

// pressure returns the register pressure of a block: the most temporaries of each class
// that are live at once.
func (g *generator) pressure(code []lane.Instr) (vectors, masks int) {
	uses := findUses(code)
	var live [2]int
	for v, in := range code {
		for _, arg := range in.Uses() {
			if uses[arg] = uses[arg][1:]; len(uses[arg]) == 0 && !hasHome(code[arg]) {
				live[g.class(code[arg].Type)]--
			}
		}
		if len(uses[v]) > 0 && !hasHome(in) {
			live[g.class(in.Type)]++
		}
		vectors, masks = max(vectors, live[vectorClass]), max(masks, live[maskClass])
	}
	return vectors, masks
}

// allocator is the state of the pass over one block.
type allocator struct {
	*generator
	code []lane.Instr
	tail bool

	uses    [][]int         // by value: the positions of its remaining uses
	inReg   []machine.Place // by value
	inMem   []machine.Place // by value: its home, its operand or its spill slot
	holders [2][]lane.Value // by class and register
	spilled int             // how many spill slots are in use
}

// emit allocates registers for a block and assembles it. In a tail, its loads and stores are masked.
func (g *generator) emit(code []lane.Instr, tail bool) {
	g.trace.block(code)
	a := allocator{generator: g, code: code, tail: tail, uses: findUses(code)}
	g.places = slices.Grow(g.places[:0], 2*len(code))[:2*len(code)]
	clear(g.places)
	a.inReg, a.inMem = g.places[:len(code)], g.places[len(code):]
	a.holders[vectorClass] = slices.Repeat([]lane.Value{noValue}, g.free)
	a.holders[maskClass] = slices.Repeat([]lane.Value{noValue}, g.cpu.Masks)
	for i, in := range code {
		v := lane.Value(i)
		switch {
		case hasHome(in):
			a.locate(v, a.home(in))
		case a.canFold(v):
			a.locate(v, machine.Place{Kind: machine.InOperand, Address: new(a.address(in, false))})
		case in.Op == lane.FirstIndex:
			a.firstIndex(in, a.result(v, nil))
		case in.Op.Reads():
			a.asm.Load(in, a.result(v, nil), a.address(in, tail))
		case in.Op == lane.Set:
			a.set(in)
		case in.Op == lane.Guard:
			a.asm.JumpIfAny(in.Type, a.arguments(in)[0], a.slowEntry)
		case in.Op.Writes():
			a.asm.Store(in, a.address(in, tail), a.arguments(in)[0])
		default:
			args := a.arguments(in)
			a.asm.Op(in, a.result(v, in.Uses()), args)
		}
	}
}

func (a *allocator) home(in lane.Instr) machine.Place {
	if in.Op == lane.Get {
		return a.homeOf(in.Imm)
	}
	return a.constant(in)
}

// locate notes where a value is, for one that takes no code to compute.
func (a *allocator) locate(v lane.Value, at machine.Place) {
	if at.Kind == machine.Register {
		a.inReg[v] = at
	} else {
		a.inMem[v] = at
	}
}

// canFold reports whether a load can be put off until its only use. It cannot if it needs
// a mask or a broadcast, or if a store in between might overwrite what it reads.
func (a *allocator) canFold(v lane.Value) bool {
	in := a.code[v]
	return in.Op == lane.Load && !a.tail && !a.Operands[in.Imm].Uniform && len(a.uses[v]) == 1 &&
		!slices.ContainsFunc(a.code[v:a.uses[v][0]], func(between lane.Instr) bool {
			return between.Op.Writes() && between.Op != lane.Set && between.Op != lane.Guard && between.Part == in.Part
		})
}

// set writes a variable. It emits nothing if the value was computed in the variable's register.
func (a *allocator) set(in lane.Instr) {
	home, x := a.homeOf(in.Imm), in.Args[0]
	if home.Kind != machine.Register || a.inReg[x].Kind != machine.Nowhere {
		if src := a.arguments(in)[0]; src != home {
			a.asm.Move(in.Type, home, src)
		}
		return
	}
	if a.uses[x] = a.uses[x][1:]; a.code[x].Op == lane.Const && a.code[x].Imm == 0 && !in.Type.IsMask() {
		a.asm.Op(lane.Instr{Op: lane.Xor, Type: in.Type}, home, [3]machine.Place{home, home}) // zero, without a load
	} else {
		a.asm.Move(in.Type, home, a.inMem[x])
	}
}

// arguments returns the places of an instruction's arguments, after loading all but one
// that can be a memory operand. It frees the registers of those that are now dead.
func (a *allocator) arguments(in lane.Instr) (places [3]machine.Place) {
	args, direct := in.Uses(), false
	for i, arg := range slices.Backward(args) {
		if a.inReg[arg].Kind == machine.Nowhere {
			if !direct && !in.Op.Writes() && a.asm.FromMemory(in, i) && !slices.Contains(args[:i], arg) && !a.isReusedSoon(arg) {
				places[i], direct = a.inMem[arg], true
				continue
			}
			a.asm.Move(a.code[arg].Type, a.allocate(arg, args), a.inMem[arg])
		}
		places[i] = a.inReg[arg]
	}
	for _, arg := range args {
		if a.uses[arg] = a.uses[arg][1:]; len(a.uses[arg]) == 0 {
			holders := a.holders[a.class(a.code[arg].Type)]
			if r := slices.Index(holders, arg); r >= 0 {
				holders[r] = noValue
			}
		}
	}
	return places
}

// isReusedSoon reports whether a value's next two uses are close, as those of a constant are
// in the parts of a round. It is then loaded once, and not read as a memory operand by each.
// Those extra reads would fill the load ports and hold up the data that comes from memory,
// which halves the speed of a loop over a large array.
func (a *allocator) isReusedSoon(v lane.Value) bool {
	uses := a.uses[v]
	return len(uses) > 1 && uses[1]-uses[0] < tuning.MaxUnroll
}

// result chooses the register for a new value: that of the variable that it will be stored
// in, or else that of a dead argument, or else any.
func (a *allocator) result(v lane.Value, args []lane.Value) machine.Place {
	if user := a.code[a.uses[v][0]]; user.Op == lane.Set && len(a.uses[v]) == 1 {
		if home := a.homeOf(user.Imm); home.Kind == machine.Register && !a.isStillLive(v, user.Imm) {
			a.inReg[v] = home
			return home
		}
	}
	class := a.class(a.code[v].Type)
	holders := a.holders[class]
	reusable := args
	if op := a.code[v].Op; a.cpu.AddsInPlace && (op == lane.FMA || op == lane.FNMA) {
		reusable = args[2:]
	}
	for _, arg := range slices.Backward(reusable) {
		if r := a.inReg[arg]; r.Kind == machine.Register && a.class(a.code[arg].Type) == class &&
			r.N < len(holders) && holders[r.N] == noValue {
			holders[r.N], a.inReg[v] = v, r
			return r
		}
	}
	return a.allocate(v, args)
}

// isStillLive reports whether the old value of a variable is needed after v.
func (a *allocator) isStillLive(v lane.Value, variable uint64) bool {
	get := slices.Index(a.code, lane.Instr{Op: lane.Get, Type: a.code[v].Type, Imm: variable})
	return get >= 0 && len(a.uses[get]) > 0
}

// allocate finds a register for v, by spilling if it must. It never spills a value in keep.
func (a *allocator) allocate(v lane.Value, keep []lane.Value) machine.Place {
	holders := a.holders[a.class(a.code[v].Type)]
	r := -1
	// A free register is best if none of keep has just left it.
	for i, holder := range holders {
		if holder == noValue {
			if r = i; !slices.ContainsFunc(keep, func(kept lane.Value) bool { return a.inReg[kept] == register(i) }) {
				break
			}
		}
	}
	if r < 0 { // Belady's rule
		for i, holder := range holders {
			if !slices.Contains(keep, holder) && (r < 0 || a.uses[holder][0] > a.uses[holders[r]][0]) {
				r = i
			}
		}
		a.evict(holders[r])
	}
	holders[r], a.inReg[v] = v, register(r)
	return a.inReg[v]
}

// evict takes a value out of its register, and spills it unless it is in memory already.
func (a *allocator) evict(v lane.Value) {
	if a.inMem[v].Kind == machine.Nowhere {
		if a.spilled == len(a.spills) {
			a.spills = append(a.spills, a.reserve(mem.Line))
		}
		a.inMem[v] = machine.Place{Kind: machine.InFrame, N: a.spills[a.spilled]}
		a.spilled++
		a.asm.Move(a.code[v].Type, a.inMem[v], a.inReg[v])
	}
	a.inReg[v] = machine.Place{}
}
