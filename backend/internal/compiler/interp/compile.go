package interp

import (
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
)

// step is an instruction with its function chosen and its memory placed.
type step struct {
	kind     kind
	op       lane.Op // or 0, for a superinstruction
	function function
	imm      uint64
	args     [3]lane.Value
	arity    int
	value    lane.Value
	register int // its offset in the frame
	size     int // of a lane

	operand, stride, offset int // its operand, the step per column, and the offset of its field
	constant                [groupSize]uint64
}

// kind says how tile.run calls a step's function.
type kind uint8

const (
	computes kind = iota
	stores        // computes straight into its operand
	loads
	loadsOne  // from a uniform operand
	views     // a load that copies nothing: later steps read the operand in place
	counts    // an Iota
	countsOne // of a uniform index
	guards
	reducesAlong
	reducesDown
)

// program is the steps of a fast or a slow path.
type program struct {
	constants, body []step
	places, values  int // the frame has a place for each value, in an array at this offset and of this length
}

// compile turns code into steps. They use the frame from the offset start up to end.
func compile(p *lane.Program, code []lane.Instr, start int) (k program, end int) {
	uses, lastUse := make([]int, len(code)), make([]int, len(code))
	for v, in := range code {
		for _, arg := range in.Uses() {
			uses[arg], lastUse[arg] = uses[arg]+1, v
		}
	}
	for v, in := range code {
		s := step{op: in.Op, function: functions[in.Type][in.Op], imm: in.Imm, args: in.Args, arity: in.Op.Arity(), value: lane.Value(v), size: in.Type.Size()}
		switch {
		case in.Op == lane.Const:
			k.constants = append(k.constants, s.splat(in.Type))
			continue
		case in.Op == lane.FMA && in.Type == lane.F32 && (isShort(code[in.Args[0]]) || isShort(code[in.Args[1]])):
			s.function = shortFMA
		case in.Op == lane.Guard:
			s.kind = guards
		case in.Op.Reads() || in.Op.Writes():
			s.attach(p, in, !slices.ContainsFunc(code[v:max(v, lastUse[v])], isStore))
		}
		if !k.fuse(&s, in.Type, uses) {
			k.body = append(k.body, s)
		}
	}
	k.places, k.values = start, len(code)
	return k, k.allocate(start + mem.Align(len(code)*2*lane.WordSize))
}

// fuse merges s with the step before it, if s is that step's only user, and reports whether
// it did. The result is a superinstruction, or a step that computes straight into an operand.
func (k *program) fuse(s *step, t lane.Type, uses []int) bool {
	last := len(k.body) - 1
	for last >= 0 && k.body[last].kind == views {
		last--
	}
	if last < 0 {
		return false
	}
	before := k.body[last]
	side := slices.Index(s.args[:s.arity], before.value)
	if before.kind != computes || uses[before.value] != 1 || side < 0 {
		return false
	}
	switch {
	case s.op == lane.Store && s.stride == s.size:
		s.function, s.imm, s.args, s.arity = before.function, before.imm, before.args, before.arity
	case s.kind == computes && pairs[t][pair{before.op, s.op, false}] != nil:
		s.function = pairs[t][pair{before.op, s.op, s.op == lane.Sub && side == 1}]
		s.op, s.args, s.arity = 0, [3]lane.Value{before.args[0], before.args[1], s.args[1-side]}, 3
	default:
		return false
	}
	k.body = append(slices.Delete(k.body, last, last+1), *s)
	return true
}

// isShort reports whether an instruction is a float32 constant whose last 8 bits are zeros.
func isShort(in lane.Instr) bool { return in.Op == lane.Const && in.Imm&0xFF == 0 }

func isStore(in lane.Instr) bool { return in.Op.Writes() && in.Op != lane.Guard }

// splat returns a constant with its bits in every lane of a group.
func (s step) splat(t lane.Type) step {
	for i := range s.constant {
		s.constant[i] = lane.ByWidth(t, s.imm<<32|s.imm, s.imm)
	}
	return s
}

// attach completes the step of an instruction that has an operand. A load may read in place
// only if it is unclobbered: no store, which might alias it, comes before its last use.
func (s *step) attach(p *lane.Program, in lane.Instr, unclobbered bool) {
	o := p.Operands[in.Imm]
	s.operand, s.stride, s.offset = int(in.Imm), o.Stride(), int(in.Field)*o.Size
	if o.Fields > 1 {
		s.function, s.imm = fieldFunctions[in.Type][in.Op], uint64(o.Fields)
	}
	switch combine, _ := in.Op.Reduction(); {
	case combine != 0 && p.Down:
		s.kind, s.function, s.stride = reducesDown, functions[in.Type][combine], s.size
	case combine != 0:
		s.kind, s.function, s.stride = reducesAlong, functions[in.Type][combine], 0
	case in.Op.Writes():
		s.kind = stores
	case o.Index && o.Uniform:
		s.kind = countsOne
	case o.Index:
		s.kind = counts
	case o.Uniform:
		s.kind = loadsOne
	case in.Op == lane.Load && o.Fields == 1 && unclobbered:
		s.kind = views
	default:
		s.kind = loads
	}
	if _, identity := in.Op.Reduction(); s.kind >= reducesAlong {
		s.imm = in.Type.Scalar().Bits(identity)
		*s = s.splat(in.Type)
	}
}

// allocate gives each step a register in the frame, from the offset start on, by linear scan.
// An argument's register is freed only after the step, since a conversion cannot work in place.
func (k *program) allocate(start int) (end int) {
	lastUse, holder := make([]int, k.values), make([]*step, k.values)
	for i, s := range k.body {
		lastUse[s.value] = i
		for _, arg := range s.args[:s.arity] {
			lastUse[arg] = i
		}
	}
	var free []int
	end = start
	for i := range k.body {
		s := &k.body[i]
		if last := len(free) - 1; last >= 0 {
			s.register, free = free[last], free[:last]
		} else {
			s.register, end = end, end+tuning.InterpreterRegister
		}
		holder[s.value] = s
		for _, done := range append([]lane.Value{s.value}, s.args[:s.arity]...) {
			if lastUse[done] == i && holder[done] != nil {
				free, holder[done] = append(free, holder[done].register), nil
			}
		}
	}
	return end
}
