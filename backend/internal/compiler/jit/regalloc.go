package jit

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
)

// The classes of register.
const (
	vectorClass = iota
	maskClass
)

const nobody lane.Value = -1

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

// pressure returns the most temporaries of each class that are live at once.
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

// allocator emits one block, and finds registers as it goes. When they run out
// it takes that of the value whose next use is the furthest away.
type allocator struct {
	*generator
	code []lane.Instr
	tail bool

	uses    [][]int         // by value: those still to come
	inReg   []machine.Place // by value
	inMem   []machine.Place // by value: its home, its operand or its spill slot
	holders [2][]lane.Value // by class and register
	spilled int
}

// emit assembles a block. In a tail, operands are touched only in active lanes.
func (g *generator) emit(code []lane.Instr, tail bool) {
	g.trace.block(code)
	a := allocator{generator: g, code: code, tail: tail, uses: findUses(code)}
	g.places = slices.Grow(g.places[:0], 2*len(code))[:2*len(code)]
	clear(g.places)
	a.inReg, a.inMem = g.places[:len(code)], g.places[len(code):]
	a.holders[vectorClass] = slices.Repeat([]lane.Value{nobody}, g.free)
	a.holders[maskClass] = slices.Repeat([]lane.Value{nobody}, g.cpu.Masks)
	for i, in := range code {
		v := lane.Value(i)
		switch {
		case hasHome(in):
			a.settle(v, a.home(in))
		case a.canFold(v):
			a.settle(v, machine.Place{Kind: machine.InOperand, Address: new(a.address(in, false))})
		case in.Op == lane.FirstIndex:
			a.firstIndex(in, a.result(v, nil))
		case in.Op.Reads():
			a.asm.Load(in, a.result(v, nil), a.address(in, tail))
		case in.Op == lane.Set:
			a.set(in)
		case in.Op == lane.Guard:
			a.asm.JumpIfAny(in.Type, a.arguments(in)[0], a.retry)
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

func (a *allocator) settle(v lane.Value, at machine.Place) {
	if at.Kind == machine.Register {
		a.inReg[v] = at
	} else {
		a.inMem[v] = at
	}
}

// canFold reports whether a load can wait for its only user, which may then read
// the operand directly. A store in between could be to the same memory.
func (a *allocator) canFold(v lane.Value) bool {
	in := a.code[v]
	return in.Op == lane.Load && !a.tail && !a.Operands[in.Imm].Uniform && len(a.uses[v]) == 1 &&
		!slices.ContainsFunc(a.code[v:a.uses[v][0]], func(between lane.Instr) bool {
			return between.Op.Writes() && between.Op != lane.Set && between.Op != lane.Guard && between.Part == in.Part
		})
}

// set writes a variable. If it is in a register, the value may be there already.
func (a *allocator) set(in lane.Instr) {
	home, x := a.homeOf(in.Imm), in.Args[0]
	if home.Kind != machine.Register || a.inReg[x].Kind != machine.Nowhere {
		if src := a.arguments(in)[0]; src != home {
			a.asm.Move(in.Type, home, src)
		}
		return
	}
	if a.uses[x] = a.uses[x][1:]; a.code[x].Op == lane.Const && a.code[x].Imm == 0 && !in.Type.IsMask() {
		a.asm.Op(lane.Instr{Op: lane.Xor, Type: in.Type}, home, [3]machine.Place{home, home}) // which takes no load
	} else {
		a.asm.Move(in.Type, home, a.inMem[x])
	}
}

// arguments brings the arguments of an instruction into registers, but for one
// that it can take from memory. It frees the registers of those it is the last
// to use.
func (a *allocator) arguments(in lane.Instr) (places [3]machine.Place) {
	args, direct := in.Uses(), false
	for i, arg := range slices.Backward(args) {
		if a.inReg[arg].Kind == machine.Nowhere {
			if !direct && !in.Op.Writes() && a.asm.FromMemory(in, i) && !slices.Contains(args[:i], arg) && !a.isBusy(arg) {
				places[i], direct = a.inMem[arg], true
				continue
			}
			a.asm.Move(a.code[arg].Type, a.take(arg, args), a.inMem[arg])
		}
		places[i] = a.inReg[arg]
	}
	for _, arg := range args {
		if a.uses[arg] = a.uses[arg][1:]; len(a.uses[arg]) == 0 {
			holders := a.holders[a.class(a.code[arg].Type)]
			if r := slices.Index(holders, arg); r >= 0 {
				holders[r] = nobody
			}
		}
	}
	return places
}

// isBusy reports whether a value is soon used again, as a constant is by the parts of a
// round. One load then serves them all. Loads that keep the ports full leave none for
// the lines that come from memory, which halves the speed of a loop over a large array.
func (a *allocator) isBusy(v lane.Value) bool {
	uses := a.uses[v]
	return len(uses) > 1 && uses[1]-uses[0] < tuning.MaxUnroll
}

// result chooses the register for a new value. The best is that of the variable
// that it is bound for. The next best is that of an argument that is done with,
// since some instructions overwrite one.
func (a *allocator) result(v lane.Value, args []lane.Value) machine.Place {
	if user := a.code[a.uses[v][0]]; user.Op == lane.Set && len(a.uses[v]) == 1 {
		if home := a.homeOf(user.Imm); home.Kind == machine.Register && !a.isRead(v, user.Imm) {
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
			r.N < len(holders) && holders[r.N] == nobody {
			holders[r.N], a.inReg[v] = v, r
			return r
		}
	}
	return a.take(v, args)
}

// isRead reports whether the old value of a variable is needed after v.
func (a *allocator) isRead(v lane.Value, variable uint64) bool {
	get := slices.Index(a.code, lane.Instr{Op: lane.Get, Type: a.code[v].Type, Imm: variable})
	return get >= 0 && len(a.uses[get]) > 0
}

// take finds v a register, and leaves the values in keep theirs.
func (a *allocator) take(v lane.Value, keep []lane.Value) machine.Place {
	holders := a.holders[a.class(a.code[v].Type)]
	r := -1
	for i, holder := range holders {
		if holder == nobody {
			if r = i; !slices.ContainsFunc(keep, func(kept lane.Value) bool { return a.inReg[kept] == register(i) }) {
				break
			}
		}
	}
	if r < 0 {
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
