package neon

import "github.com/swell-go/swell/backend/internal/compiler/lane"

// Bits that many vector instructions have.
const (
	full = 1 << 30 // 16 bytes, not 8
	wide = 1 << 22 // lanes of 64 bits, not 32
)

// row says how a lane operation is one instruction, or one and a NOT.
type row struct {
	name              string
	code              uint32
	swapped, inverted bool
	bitwise           bool // it has no width of lane
}

var rows = [lane.NumOps]row{
	lane.Add:   {name: "fadd", code: 0x0E20D400},
	lane.Sub:   {name: "fsub", code: 0x0EA0D400},
	lane.Mul:   {name: "fmul", code: 0x2E20DC00},
	lane.Div:   {name: "fdiv", code: 0x2E20FC00},
	lane.Min:   {name: "fmin", code: 0x0EA0F400},
	lane.Max:   {name: "fmax", code: 0x0E20F400},
	lane.FMA:   {name: "fmla", code: 0x0E20CC00},
	lane.FNMA:  {name: "fmls", code: 0x0EA0CC00},
	lane.Sqrt:  {name: "fsqrt", code: 0x2EA1F800},
	lane.Round: {name: "frintn", code: 0x0E218800},
	lane.Floor: {name: "frintm", code: 0x0E219800},
	lane.Ceil:  {name: "frintp", code: 0x0EA18800},
	lane.Trunc: {name: "frintz", code: 0x0EA19800},

	lane.IntToFloat: {name: "scvtf", code: 0x0E21D800},
	lane.FloatToInt: {name: "fcvtzs", code: 0x0EA1B800},

	lane.Less:       {name: "fcmgt", code: 0x2EA0E400, swapped: true},
	lane.NotLess:    {name: "fcmgt", code: 0x2EA0E400, swapped: true, inverted: true},
	lane.LessEq:     {name: "fcmge", code: 0x2E20E400, swapped: true},
	lane.Equal:      {name: "fcmeq", code: 0x0E20E400},
	lane.NotEqual:   {name: "fcmeq", code: 0x0E20E400, inverted: true},
	lane.IntGreater: {name: "cmgt", code: 0x0EA03400},

	lane.IntAdd: {name: "add", code: 0x0EA08400},
	lane.IntSub: {name: "sub", code: 0x2EA08400},
	lane.And:    {name: "and", code: 0x0E201C00, bitwise: true},
	lane.Or:     {name: "orr", code: 0x0EA01C00, bitwise: true},
	lane.Xor:    {name: "eor", code: 0x2E201C00, bitwise: true},
}

// conversions is by the type of the result.
var conversions = [...]uint32{lane.F32: fcvtn, lane.F64: fcvtl, lane.M32: xtn64, lane.M64: sxtl}

// The other instructions, by their names in Arm's manual.
const (
	not, bsl, bit, bif       = 0x2E205800, 0x2E601C00, 0x2EA01C00, 0x2EE01C00
	shl, ushr                = 0x0F005400, 0x2F000400
	fcvtn, fcvtl, sxtl       = 0x0E616800, 0x0E617800, 0x0F20A400
	xtn64, xtn32, xtn16      = 0x0EA12800, 0x0E612800, 0x0E212800
	uxtl8, uxtl16, umull     = 0x2F08A400, 0x2F10A400, 0x2EA0C000
	extHalf, rev64, tbl2     = 0x6E004000, 0x0EA00800, 0x0E002000
	dup, umaxv, fmovToX      = 0x0E000C00, 0x6EB0A800, 0x9E660000
	ld1r, ld1Next, st1Next   = 0x0D40C000, 0x0DDF0000, 0x0D9F0000
	strVector, ldrVector     = 0x3D000000, 0x3D400000
	ldrLiteralD, ldrLiteralQ = 0x5C000000, 0x9C000000

	strX, ldrX, prfmL2     = 0xF9000000, 0xF9400000, 0xF9800002
	movX, movz, movn, movk = 0xAA0003E0, 0xD2800000, 0x92800000, 0xF2800000
	addX, addImm, andX     = 0x8B000000, 0x91000000, 0x8A000000
	cmpX, cmpImm, tstX     = 0xEB00001F, 0xF100001F, 0xEA00001F
	madd                   = 0x9B000000
	bne, bge, blt, ble     = 0x54000001, 0x5400000A, 0x5400000B, 0x5400000D
	cbnz, ret, trap        = 0xB5000000, 0xD65F03C0, 0xD4200000
)
