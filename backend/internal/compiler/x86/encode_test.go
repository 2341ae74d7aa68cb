package x86

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/arch/x86/x86asm"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// usage is opcodes that are used alike. Its form lists their operands in the
// manual's order: r for the ModRM register, o for vvvv, and for rm x if it is a
// register or memory, m if only memory and d if only a register.
type usage struct {
	form    string
	sets    string // "VEX", "EVEX" or both
	sizes   []int  // nil: every size of vector
	narrow  bool
	opcodes []opcode
}

func both(pairs ...pair) (opcodes []opcode) {
	for _, p := range pairs {
		opcodes = append(opcodes, p[:]...)
	}
	return opcodes
}

func usages() []usage {
	const either = "VEX EVEX"
	all := []usage{
		{"rx", either, nil, false, append(both(loadLanes), load, permute)},
		{"mr", either, nil, false, append(both(storeLanes), store)},
		{"mr", either, nil, false, []opcode{storeNonTemporal}},
		{"od", either, nil, false, both(shift)},
		{"rx", either, nil, true, append(both(broadcast), broadcastByte, widenBytes)},
		{"rd", either, []int{32, 64}, false, both(convertFloat)},
		{"mr", either, []int{16}, true, both(storeFirst)},
		{"rd", either, []int{16}, true, []opcode{fromScalar}},

		{"rox", "EVEX", nil, false, both(blendByMask, shuffleOverData, shuffleOverPattern)},
		{"rod", "EVEX", []int{32, 64}, false, []opcode{shuffle128}},
		{"mr", "EVEX", nil, true, []opcode{narrowBytes}},
		{"rx", "EVEX", []int{0}, true, []opcode{loadMask}},
		{"mr", "EVEX", []int{0}, true, []opcode{storeMask}},
		{"rod", "EVEX", []int{32}, false, []opcode{maskRegister[lane.And], maskRegister[lane.Or], maskRegister[lane.Xor]}},

		{"rox", "VEX", nil, false, append(both(blendByVector), shuffle, packWords, packBytes)},
		{"rd", "EVEX", []int{0}, true, []opcode{testMask}},
		{"rd", "VEX", nil, false, []opcode{testSigns}},
		{"rom", "VEX", nil, false, both(maskedLoad)},
		{"mor", "VEX", nil, false, both(maskedStore)},
		{"rod", "VEX", []int{32}, false, []opcode{permute128, permuteLanes}},
		{"dr", "VEX", []int{32}, false, []opcode{extractHigh}},
		{"rd", "VEX", []int{32}, false, []opcode{widenMask}},
		{"rom", "VEX", []int{16}, false, []opcode{insertByte}},
		{"mr", "VEX", []int{16}, false, []opcode{extractByte}},
	}
	for op := range lane.NumOps {
		if row := rows[op]; row.pair[0].name != "" {
			u := usage{form: []string{1: "rx", 2: "rox"}[op.Arity()], sets: either, opcodes: row.pair[:]}
			if AVX2.Illegal[op] {
				u.sets = "EVEX"
			}
			all = append(all, u)
		}
		if orders := fused[op]; orders.o132[0].name != "" {
			all = append(all, usage{form: "rox", sets: either, opcodes: both(orders.o132, orders.o213, orders.o231)})
		}
	}
	return all
}

// mnemonic returns what the decoder calls an opcode.
func mnemonic(op opcode, evex bool) string {
	if evex {
		return strings.Replace(op.name, "VROUND", "VRNDSCALE", 1)
	}
	return op.name
}

func addresses() (all []rm) {
	for i, base := range append(scalars[:], rax, rdi) {
		for j, disp := range []int{0, 1, 64, -128, 127 * 64, 128 * 64, 1 << 20} {
			m := rm{kind: memory, base: base, disp: disp}
			all = append(all, m)
			m.index, m.scale = scalars[(i+j)%len(scalars)], []int{1, 4, 8}[j%3]
			all = append(all, m)
		}
	}
	return all
}

func (m rm) String() string {
	switch {
	case m.kind == direct:
		return fmt.Sprint(m.base)
	case m.scale == 0:
		return fmt.Sprintf("[%d %d]", m.base, m.disp)
	}
	return fmt.Sprintf("[%d %d*%d %d]", m.base, m.index, m.scale, m.disp)
}

var vectorRegister = regexp.MustCompile(`^([XYZK])(\d+)$`)

// operands returns what the decoder finds, with registers as bare numbers, and
// the size of the widest vector register.
func operands(inst x86asm.Inst) (texts []string, widest int) {
	for _, arg := range inst.Args {
		switch arg := arg.(type) {
		case x86asm.Mem:
			m := rm{kind: memory, base: int(arg.Base - x86asm.RAX), disp: int(int32(arg.Disp))}
			if arg.Index != 0 {
				m.index, m.scale = int(arg.Index-x86asm.RAX), int(arg.Scale)
			}
			texts = append(texts, m.String())
		case x86asm.Reg:
			if match := vectorRegister.FindStringSubmatch(arg.String()); match != nil {
				texts, widest = append(texts, match[2]), max(widest, map[string]int{"X": 16, "Y": 32, "Z": 64}[match[1]])
			} else {
				texts = append(texts, fmt.Sprint(int(arg-x86asm.RAX)))
			}
		case x86asm.Imm:
			texts = append(texts, fmt.Sprint("imm", int64(arg)))
		}
	}
	return texts, widest
}

func decodeOne(t *testing.T, text []byte) x86asm.Inst {
	t.Helper()
	inst, err := x86asm.Decode(text, 64)
	require.NoError(t, err, "% x", text)
	require.Equal(t, len(text), inst.Len, "% x is %v", text, inst)
	return inst
}

// Each opcode, at each size and with every register and kind of address, must
// decode to the instruction that was meant.
func TestVectorEncodings(t *testing.T) {
	for _, u := range usages() {
		sizes := u.sizes
		if sizes == nil {
			sizes = []int{16, 32, 64}
		}
		for _, set := range strings.Fields(u.sets) {
			for _, op := range u.opcodes {
				for _, size := range sizes {
					if evex := set == "EVEX"; evex || size < 64 {
						checkEncodings(t, u, vector{opcode: op, size: size, narrow: u.narrow}, evex)
					}
				}
			}
		}
	}
}

func checkEncodings(t *testing.T, u usage, v vector, evex bool) {
	t.Helper()
	count := map[bool]int{false: 16, true: 32}[evex]
	if v.flags&vexOnly != 0 {
		count = 8
	}
	toMask := evex && strings.Contains(v.name, "CMP")
	var candidates []rm
	if !strings.Contains(u.form, "d") {
		candidates = addresses()
	}
	for r := 0; r < count && !strings.Contains(u.form, "m"); r++ {
		if v.opcode != fromScalar || r < 16 {
			candidates = append(candidates, reg(r))
		}
	}
	for i, m := range candidates {
		v.rm, v.reg, v.other, v.imm = m, shiftField[lane.ShiftLeft], 0, i%16<<4
		var want []string
		for _, field := range u.form {
			switch field {
			case 'r':
				if v.reg = i * 7 % count; toMask {
					v.reg %= 8
				}
				want = append(want, fmt.Sprint(v.reg))
			case 'o':
				v.other = i * 11 % count
				want = append(want, fmt.Sprint(v.other))
			default:
				want = append(want, m.String())
			}
		}
		switch {
		case strings.HasPrefix(v.name, "VBLENDV"):
			want = append(want, fmt.Sprint(v.imm>>4))
		case v.flags&hasImm != 0:
			want = append(want, fmt.Sprint("imm", v.imm))
		}
		if maskable := evex && v.flags&vexOnly == 0 && u.sizes == nil && v.opcode != storeNonTemporal; maskable {
			v.mask, v.zero = 1+i%7, i%2 == 0 && !toMask && u.form[0] != 'm'
			want = append([]string{want[0], fmt.Sprint(v.mask)}, want[1:]...)
		}

		e := encoder{evex: evex}
		e.vector(v)
		inst := decodeOne(t, e.text)
		got, widest := operands(inst)
		if v.mask == 0 && len(got) == len(want)+1 && got[1] == "0" {
			got = append(got[:1], got[2:]...) // k0, which means no mask
		}
		require.Equal(t, mnemonic(v.opcode, evex), inst.Op.String(), "% x", e.text)
		require.Equal(t, want, got, "% x is %v", e.text, inst)
		require.Equal(t, v.zero, inst.Zeroing, "% x is %v", e.text, inst)
		if v.flags&vexOnly == 0 {
			require.Equal(t, v.size, widest, "% x is %v", e.text, inst)
		}
	}
}

// Listing decodes a function.
func Listing(t *testing.T, text []byte) (lines []string) {
	t.Helper()
	for pc := 0; ; {
		rest := text[pc:]
		if vzeroupper := []byte{0xC5, 0xF8, 0x77}; bytes.HasPrefix(rest, vzeroupper) {
			rest = vzeroupper // or the decoder takes the next byte for a ModRM
		}
		inst, err := x86asm.Decode(rest, 64)
		require.NoError(t, err, "% x", text[pc:min(pc+15, len(text))])
		lines = append(lines, x86asm.IntelSyntax(inst, uint64(pc), nil))
		if pc += inst.Len; inst.Op == x86asm.RET {
			return lines
		}
	}
}

func TestScalarEncodings(t *testing.T) {
	word := func(kind machine.Kind, n int) machine.Word { return machine.Word{Kind: kind, N: n} }
	rcx, r15, slot, far := word(machine.Register, 0), word(machine.Register, 10), word(machine.InFrame, 8), word(machine.InFrame, 512)
	a := AVX2.NewAssembler(4, 0)
	a.Set(rcx, r15)
	top, end := a.NewLabel(), a.NewLabel()
	a.Mark(top)
	a.Set(r15, word(machine.Immediate, 7))
	a.Set(slot, rcx)
	a.Set(far, slot)
	a.Add(r15, far)
	a.Add(slot, far)
	a.Add(rcx, word(machine.Immediate, 64))
	a.And(rcx, word(machine.Immediate, -16))
	a.And(rcx, slot)
	a.And(slot, r15)
	a.Jump(machine.Less, rcx, slot, top)
	a.Jump(machine.NotLess, slot, word(machine.Immediate, 3), end)
	a.Jump(machine.Less, slot, r15, end)
	a.Jump(machine.Overlap, r15, word(machine.Immediate, 255), top)
	a.Jump(machine.Overlap, r15, rcx, end)
	a.Mark(end)
	a.Broadcast(lane.F64, machine.Place{Kind: machine.Register, N: 9}, r15, rcx, 4)
	a.Prefetch(machine.Address{Base: r15, Index: rcx, Offset: 2048, Stride: 4})
	a.Prefetch(machine.Address{Base: slot, Index: r15, Stride: 12})
	a.Op(lane.Instr{Op: lane.ShiftRight, Type: lane.F64, Imm: 52}, machine.Place{Kind: machine.Register, N: 1}, [3]machine.Place{{Kind: machine.Register, N: 12}})
	a.Fence()
	assert.Equal(t, []string{
		"mov rcx, r15",
		"mov r15, 0x7",
		"mov qword ptr [rdi+0x8], rcx",
		"mov rax, qword ptr [rdi+0x8]", "mov qword ptr [rdi+0x200], rax",
		"add r15, qword ptr [rdi+0x200]",
		"mov rax, qword ptr [rdi+0x200]", "add qword ptr [rdi+0x8], rax",
		"add rcx, 0x40",
		"and rcx, -0x10",
		"and rcx, qword ptr [rdi+0x8]",
		"and qword ptr [rdi+0x8], r15",
		"cmp rcx, qword ptr [rdi+0x8]", "jl 0x3",
		"cmp qword ptr [rdi+0x8], 0x3", "jnl 0x79",
		"cmp qword ptr [rdi+0x8], r15", "jl 0x79",
		"test r15, 0xff", "jnz 0x3",
		"test rcx, r15", "jnz 0x79",
		"lea rax, ptr [r15+rcx+0x4]", "vmovq xmm9, rax", "vpbroadcastq ymm9, xmm9",
		"prefetcht1 zmmword ptr [r15+4*rcx+0x800]",
		"imul rax, r15, 0xc", "add rax, qword ptr [rdi+0x8]", "prefetcht1 zmmword ptr [rax]",
		"vpsrlq ymm1, ymm12, 0x34", "sfence",
		"vzeroupper", "ret",
	}, Listing(t, a.Finish()))
}

func TestAlignmentIsNops(t *testing.T) {
	for gap := range 64 {
		a := newAssembler(8, false)
		a.text = bytes.Repeat([]byte{0x90}, 64-gap)
		a.Align()
		require.Len(t, a.text, 64)
		for code := a.text; len(code) > 0; {
			in, err := x86asm.Decode(code, 64)
			require.NoError(t, err)
			require.Equal(t, x86asm.NOP, in.Op)
			code = code[in.Len:]
		}
	}
}

// Tested returns the mnemonics whose encodings this file tests under VEX or EVEX.
func Tested(set string) map[string]bool {
	tested := map[string]bool{}
	for name := range strings.FieldsSeq("mov add and cmp test lea imul vpsrld vpsrlq jl jnl jnz prefetcht1 nop data16 sfence vzeroupper ret") {
		tested[name] = true
	}
	for _, u := range usages() {
		for _, op := range u.opcodes {
			if slices.Contains(strings.Fields(u.sets), set) {
				tested[strings.ToLower(mnemonic(op, set == "EVEX"))] = true
			}
		}
	}
	return tested
}
