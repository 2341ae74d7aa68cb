package jit

import (
	"fmt"
	"hash/maphash"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// These tests run the allocator against an assembler that executes each instruction in place of
// encoding it. A value is a hash of how it was computed, so a wrong argument changes all that follows.

const testOperands, testVariables = 6, 4

var hashSeed = maphash.MakeSeed()

func compute(op lane.Op, args [3]uint64) uint64 {
	if op == lane.Xor {
		return args[0] ^ args[1] // which the allocator relies on to make a zero
	}
	return maphash.Comparable(hashSeed, [4]uint64{uint64(op), args[0], args[1], args[2]})
}

// state is all that a block can change.
type state struct {
	Operands  [testOperands]uint64
	Variables [testVariables]uint64
	Guards    []uint64 // the masks that it has tested
}

var initial = state{Operands: [...]uint64{10, 11, 12, 13, 14, 15}, Variables: [...]uint64{20, 21, 22, 23}}

// evaluate is the oracle: it runs a block with no registers at all.
func evaluate(code []lane.Instr) state {
	s, values := initial, make([]uint64, len(code))
	for v, in := range code {
		var args [3]uint64
		for i, arg := range in.Uses() {
			args[i] = values[arg]
		}
		switch in.Op {
		case lane.Const:
			values[v] = in.Imm
		case lane.Load:
			values[v] = s.Operands[in.Imm]
		case lane.Get:
			values[v] = s.Variables[in.Imm]
		case lane.Store:
			s.Operands[in.Imm] = args[0]
		case lane.Set:
			s.Variables[in.Imm] = args[0]
		case lane.Guard:
			s.Guards = append(s.Guards, args[0])
		default:
			values[v] = compute(in.Op, args)
		}
	}
	return s
}

// simulator is that assembler. It fails the test if machine.Assembler's contract is broken.
type simulator struct {
	machine.Assembler // nil: a block needs none of the other methods
	state
	t *testing.T

	registers     [2][]uint64 // by class
	frame         map[int]*uint64
	memoryOperand bool // whether an instruction can have one

	moves  int
	spills []uint64
}

func (s *simulator) at(t lane.Type, p machine.Place) *uint64 {
	switch {
	case p.Kind == machine.Register && t.IsMask() && len(s.registers[maskClass]) > 0:
		return &s.registers[maskClass][p.N]
	case p.Kind == machine.Register:
		return &s.registers[vectorClass][p.N]
	case p.Kind == machine.InOperand:
		return &s.Operands[p.Address.Offset]
	case p.Kind == machine.InPool:
		return new(uint64(p.N))
	}
	require.Equal(s.t, machine.InFrame, p.Kind)
	if s.frame[p.N] == nil {
		s.frame[p.N] = new(uint64)
	}
	return s.frame[p.N]
}

func (s *simulator) inRegister(t lane.Type, p machine.Place) *uint64 {
	require.Equal(s.t, machine.Register, p.Kind)
	return s.at(t, p)
}

func (s *simulator) FromMemory(in lane.Instr, arg int) bool {
	return s.memoryOperand && (arg > 0 || in.Op == lane.FMA)
}

func (s *simulator) Op(in lane.Instr, dst machine.Place, places [3]machine.Place) {
	var args [3]uint64
	inMemory := 0
	for i, p := range places[:in.Op.Arity()] {
		t := lane.F32
		if in.Op == lane.And || in.Op == lane.Select && i == 0 {
			t = lane.M32
		}
		if p.Kind != machine.Register {
			inMemory++
			require.True(s.t, inMemory == 1 && s.FromMemory(in, i), "argument %d of %v is in memory", i, in)
		}
		args[i] = *s.at(t, p)
	}
	*s.inRegister(in.Type, dst) = compute(in.Op, args)
}

func (s *simulator) Move(t lane.Type, dst, src machine.Place) {
	if s.moves++; dst.Kind != machine.Register {
		s.spills = append(s.spills, *s.inRegister(t, src))
	}
	*s.at(t, dst) = *s.at(t, src)
}

func (s *simulator) Load(in lane.Instr, dst machine.Place, src machine.Address) {
	*s.inRegister(in.Type, dst) = s.Operands[src.Offset]
}

func (s *simulator) Store(in lane.Instr, dst machine.Address, src machine.Place) {
	s.Operands[dst.Offset] = *s.inRegister(in.Type, src)
}

func (s *simulator) JumpIfAny(t lane.Type, mask machine.Place, _ machine.Label) {
	s.Guards = append(s.Guards, *s.inRegister(t, mask))
}

func (*simulator) Constant(_ lane.Type, lanes func(int) uint64) machine.Place {
	return machine.Place{Kind: machine.InPool, N: int(lanes(0))}
}

// target is a CPU to allocate for. Variables 0 and 1 have two more vector registers.
type target struct {
	vectors, masks             int
	memoryOperand, addsInPlace bool
}

// run allocates a block and executes it, and requires the outcome of evaluate.
func (c target) run(t *testing.T, code []lane.Instr) *simulator {
	t.Helper()
	s := &simulator{t: t, state: initial, frame: map[int]*uint64{}, memoryOperand: c.memoryOperand}
	s.registers = [2][]uint64{vectorClass: make([]uint64, c.vectors+2), maskClass: make([]uint64, c.masks)}
	g := &generator{
		cpu: &machine.CPU{Masks: c.masks, AddsInPlace: c.addsInPlace}, asm: s, free: c.vectors,
		Program:   &lane.Program{Operands: slices.Repeat([]lane.Operand{{Size: 4, Fields: 1}}, testOperands)},
		address:   func(in lane.Instr, _ bool) machine.Address { return machine.Address{Offset: int(in.Imm)} },
		variables: []machine.Place{register(c.vectors), register(c.vectors + 1), {}, {}},
		constants: map[lane.Instr]machine.Place{},
	}
	require.NoError(t, lane.VerifyCode(code, g.Operands))
	for i, value := range s.Variables {
		*s.at(lane.F32, g.homeOf(uint64(i))) = value
	}
	g.emit(code, false)
	for i := range s.Variables {
		s.Variables[i] = *s.at(lane.F32, g.homeOf(uint64(i)))
	}
	require.Equal(t, evaluate(code), s.state, "on %+v:\n%s", c, lane.Format(code))
	return s
}

// randomBlock has many values live at once, and stores to the operands that it loads.
func randomBlock(r *rand.Rand) []lane.Instr {
	b := lane.NewBuilder(&lane.OpSet{})
	floats := []lane.Value{b.Bits(lane.F32, 0), b.Bits(lane.F32, 7)}
	masks := []lane.Value{b.Compare(lane.Less, floats[0], floats[1])}
	var unset []int
	for i := range testVariables {
		floats, unset = append(floats, b.Source(lane.Get, lane.F32, i)), append(unset, i)
	}
	float := func() lane.Value { return floats[r.IntN(len(floats))] }
	mask := func() lane.Value { return masks[r.IntN(len(masks))] }
	for range 10 + r.IntN(150) {
		switch r.IntN(12) {
		case 0:
			floats = append(floats, b.Source(lane.Load, lane.F32, r.IntN(testOperands)))
		case 1:
			b.OpImm(lane.Store, r.IntN(testOperands), float())
		case 2:
			masks = append(masks, b.Compare(lane.Less, float(), float()))
		case 3:
			masks = append(masks, b.Op(lane.And, mask(), mask()))
		case 4:
			b.Op(lane.Guard, mask())
		case 5:
			floats = append(floats, b.Select(mask(), float(), float()))
		case 6:
			if len(unset) > 0 && r.IntN(2) == 0 {
				old := b.Source(lane.Get, lane.F32, unset[0])
				b.OpImm(lane.Set, unset[0], float())
				floats, unset = slices.DeleteFunc(floats, func(v lane.Value) bool { return v == old }), unset[1:]
			}
		case 7, 8:
			floats = append(floats, b.Op(lane.FMA, float(), float(), float()))
		default:
			floats = append(floats, b.Op(lane.Sub, float(), float()))
		}
	}
	return b.Code()
}

func TestAllocationKeepsMeaning(t *testing.T) {
	for _, c := range []target{
		{vectors: 4, memoryOperand: true}, {vectors: 4, masks: 3, memoryOperand: true}, {vectors: 4, addsInPlace: true},
		{vectors: 9, masks: 6, memoryOperand: true},
	} {
		t.Run(fmt.Sprintf("%+v", c), func(t *testing.T) {
			r, spilling := rand.New(rand.NewPCG(1, 2)), 0
			for range 500 {
				if len(c.run(t, randomBlock(r)).spills) > testVariables {
					spilling++
				}
			}
			assert.Greater(t, spilling, 50, "the blocks must put the registers under pressure")
		})
	}
}

func TestSpillsTheFurthestNextUse(t *testing.T) {
	b := lane.NewBuilder(&lane.OpSet{})
	var loaded []lane.Value
	for i := range 5 {
		loaded = append(loaded, b.Source(lane.Load, lane.F32, i))
	}
	for _, i := range []int{4, 0, 3, 1, 2} { // each is used twice, so that no load is folded
		b.OpImm(lane.Store, 5, b.Op(lane.Mul, loaded[i], loaded[i]))
	}
	assert.Empty(t, target{vectors: 5}.run(t, b.Code()).spills)
	assert.Equal(t, []uint64{initial.Operands[2]}, target{vectors: 4}.run(t, b.Code()).spills)
}

func TestAccumulatingTakesNoMove(t *testing.T) {
	b := lane.NewBuilder(&lane.OpSet{})
	b.OpImm(lane.Set, 0, b.Op(lane.Add, b.Source(lane.Get, lane.F32, 0), b.Source(lane.Load, lane.F32, 0)))
	assert.Zero(t, target{vectors: 4, memoryOperand: true}.run(t, b.Code()).moves)
}
