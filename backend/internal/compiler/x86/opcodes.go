package x86

import "github.com/swell-go/swell/backend/internal/compiler/lane"

// pair is an instruction for lanes of 32 bits and its twin for 64.
type pair [2]opcode

func (p pair) of(t lane.Type) opcode { return lane.ByWidth(t, p[0], p[1]) }

// packed returns the pair that ends in PS and PD and differs in its prefix.
func packed(name string, code byte, f flags) pair {
	return pair{{name + "PS", np, m0F, code, w0, f}, {name + "PD", p66, m0F, code, w1, f | vexW0}}
}

// byWidth returns the pair that ends in PS and PD and differs in W.
func byWidth(name string, code byte) pair {
	return pair{{name + "PS", p66, m0F38, code, w0, 0}, {name + "PD", p66, m0F38, code, w1, 0}}
}

// byCode returns the pair that has two opcodes, and ignores W under VEX.
func byCode(narrow, wide string, space, narrowCode, wideCode byte, f flags) pair {
	return pair{{narrow, p66, space, narrowCode, w0, f}, {wide, p66, space, wideCode, w1, f | vexW0}}
}

// onlyWide returns the pair of an operation that occurs only on lanes of 64 bits.
func onlyWide(op opcode) pair { return pair{op, op} }

// row says how a lane operation is one instruction, with its last argument in rm.
type row struct {
	pair
	imm      int
	commutes bool
}

var (
	compare = packed("VCMP", 0xC2, hasImm)
	// Only AVX-512 has it. Bit 2 of the mode takes the sign from the comparison.
	extreme = pair{{"VRANGEPS", p66, m0F3A, 0x50, w0, hasImm}, {"VRANGEPD", p66, m0F3A, 0x50, w1, hasImm}}
	// AVX-512 calls it VRNDSCALE. Bit 3 of the mode keeps the inexact flag clear.
	round = byCode("VROUNDPS", "VROUNDPD", m0F3A, 0x08, 0x09, hasImm)

	rows = [lane.NumOps]row{
		lane.Add:   {pair: packed("VADD", 0x58, 0), commutes: true},
		lane.Sub:   {pair: packed("VSUB", 0x5C, 0)},
		lane.Mul:   {pair: packed("VMUL", 0x59, 0), commutes: true},
		lane.Div:   {pair: packed("VDIV", 0x5E, 0)},
		lane.Sqrt:  {pair: packed("VSQRT", 0x51, 0)},
		lane.Below: {pair: packed("VMIN", 0x5D, 0)},
		lane.Above: {pair: packed("VMAX", 0x5F, 0)},
		lane.Round: {pair: round, imm: 8},
		lane.Floor: {pair: round, imm: 9},
		lane.Ceil:  {pair: round, imm: 10},
		lane.Trunc: {pair: round, imm: 11},
		lane.Scale: {pair: byWidth("VSCALEF", 0x2C)},

		lane.IntToFloat: {pair: onlyWide(opcode{"VCVTQQ2PD", pF3, m0F, 0xE6, w1, 0})},
		lane.FloatToInt: {pair: onlyWide(opcode{"VCVTTPD2QQ", p66, m0F, 0x7A, w1, 0})},

		lane.MinNumber: {pair: extreme, imm: 4, commutes: true},
		lane.MaxNumber: {pair: extreme, imm: 5, commutes: true},

		lane.Equal:      {pair: compare, imm: 0x00, commutes: true},
		lane.NotEqual:   {pair: compare, imm: 0x04, commutes: true},
		lane.Less:       {pair: compare, imm: 0x11},
		lane.NotLess:    {pair: compare, imm: 0x15},
		lane.LessEq:     {pair: compare, imm: 0x12},
		lane.IntGreater: {pair: pair{{"VPCMPGTD", p66, m0F, 0x66, w0, 0}, {"VPCMPGTQ", p66, m0F38, 0x37, w1, vexW0}}},

		lane.And:       {pair: packed("VAND", 0x54, 0), commutes: true},
		lane.Or:        {pair: packed("VOR", 0x56, 0), commutes: true},
		lane.Xor:       {pair: packed("VXOR", 0x57, 0), commutes: true},
		lane.IntSub:    {pair: byCode("VPSUBD", "VPSUBQ", m0F, 0xFA, 0xFB, 0)},
		lane.MulHalves: {pair: onlyWide(opcode{"VPMULUDQ", p66, m0F, 0xF4, w1, vexW0}), commutes: true},
		lane.IntAdd:    {pair: byCode("VPADDD", "VPADDQ", m0F, 0xFE, 0xD4, 0), commutes: true},
	}

	// fused has each FMA in its three orders, which are named for the operands
	// that are the factors and the addend.
	fused = [lane.NumOps]struct{ o132, o213, o231 pair }{
		lane.FMA:  fusedOrders("VFMADD", 0x98),
		lane.FMS:  fusedOrders("VFMSUB", 0x9A),
		lane.FNMA: fusedOrders("VFNMADD", 0x9C),
	}

	// Shifts by an immediate share an opcode. ModRM.reg extends it, and selects the direction.
	shift      = byCode("VPSLLD", "VPSLLQ", m0F, 0x72, 0x73, hasImm)
	shiftField = [lane.NumOps]int{lane.ShiftLeft: 6, lane.ShiftRight: 2}

	// Conversions between floats, by the type of the result.
	convertFloat = pair{{"VCVTPD2PS", p66, m0F, 0x5A, w1, vexW0}, {"VCVTPS2PD", np, m0F, 0x5A, w0, 0}}

	load             = opcode{"VMOVUPS", np, m0F, 0x10, w0, 0}
	store            = opcode{"VMOVUPS", np, m0F, 0x11, w0, 0}
	storeNonTemporal = opcode{"VMOVNTPS", np, m0F, 0x2B, w0, 0}
	loadLanes        = packed("VMOVU", 0x10, 0)
	storeLanes       = packed("VMOVU", 0x11, 0)
	storeFirst       = pair{{"VMOVSS", pF3, m0F, 0x11, w0, 0}, {"VMOVSD", pF2, m0F, 0x11, w1, vexW0}}
	broadcast        = byCode("VPBROADCASTD", "VPBROADCASTQ", m0F38, 0x58, 0x59, 0)
	fromScalar       = opcode{"VMOVQ", p66, m0F, 0x6E, w1, 0}
	permute          = opcode{"VPERMILPS", p66, m0F3A, 0x04, w0, hasImm}

	broadcastByte = opcode{"VPBROADCASTB", p66, m0F38, 0x78, w0, 0}
	widenBytes    = opcode{"VPMOVZXBD", p66, m0F38, 0x31, w0, 0}
)

func fusedOrders(name string, code byte) (orders struct{ o132, o213, o231 pair }) {
	orders.o132 = byWidth(name+"132", code)
	orders.o213 = byWidth(name+"213", code+0x10)
	orders.o231 = byWidth(name+"231", code+0x20)
	return orders
}

// AVX-512 only.
var (
	blendByMask        = byWidth("VBLENDM", 0x65)
	shuffleOverData    = byWidth("VPERMT2", 0x7F)
	shuffleOverPattern = byWidth("VPERMI2", 0x77)
	shuffle128         = opcode{"VSHUFF64X2", p66, m0F3A, 0x23, w1, hasImm}
	narrowBytes        = opcode{"VPMOVDB", pF3, m0F38, 0x31, w0, 0}
	loadMask           = opcode{"KMOVW", np, m0F, 0x90, w0, vexOnly}
	testMask           = opcode{"KORTESTW", np, m0F, 0x98, w0, vexOnly}
	storeMask          = opcode{"KMOVW", np, m0F, 0x91, w0, vexOnly}
	maskRegister       = [lane.NumOps]opcode{
		lane.And: {"KANDW", np, m0F, 0x41, w0, vexOnly},
		lane.Or:  {"KORW", np, m0F, 0x45, w0, vexOnly},
		lane.Xor: {"KXORW", np, m0F, 0x47, w0, vexOnly},
	}
)

// AVX2 only.
var (
	blendByVector = byCode("VBLENDVPS", "VBLENDVPD", m0F3A, 0x4A, 0x4B, hasImm)
	maskedLoad    = byCode("VMASKMOVPS", "VMASKMOVPD", m0F38, 0x2C, 0x2D, 0)
	maskedStore   = byCode("VMASKMOVPS", "VMASKMOVPD", m0F38, 0x2E, 0x2F, 0)
	permuteLanes  = opcode{"VPERMPS", p66, m0F38, 0x16, w0, 0}
	testSigns     = opcode{"VTESTPS", p66, m0F38, 0x0E, w0, 0}
	permute128    = opcode{"VPERM2F128", p66, m0F3A, 0x06, w0, hasImm}
	extractHigh   = opcode{"VEXTRACTF128", p66, m0F3A, 0x19, w0, hasImm}
	shuffle       = opcode{"VSHUFPS", np, m0F, 0xC6, w0, hasImm}
	widenMask     = opcode{"VPMOVSXDQ", p66, m0F38, 0x25, w0, 0}
	packWords     = opcode{"VPACKSSDW", p66, m0F, 0x6B, w0, 0}
	packBytes     = opcode{"VPACKSSWB", p66, m0F, 0x63, w0, 0}
	insertByte    = opcode{"VPINSRB", p66, m0F3A, 0x20, w0, hasImm}
	extractByte   = opcode{"VPEXTRB", p66, m0F3A, 0x14, w0, hasImm}
)
