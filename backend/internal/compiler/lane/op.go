package lane

import (
	"fmt"
	"math"
)

// Op is an operation. Its arguments are called x, y and z.
type Op uint8

// The operations. Those on floats round as IEEE 754 says, to the nearest.
const (
	Const Op = iota + 1 // the bits Imm in every lane

	// Imm is the operand. Load and Store are for an element that is stored as it is
	// computed. Each other storage type has a pair that converts.
	Load
	LoadMask // from Go's bools
	LoadInt  // from Go's ints, sign-extended to I64
	Iota     // an index operand, as a number: below 2^23 for F32, and 2^52 for F64
	Store
	StoreMask
	StoreInt  // the low bits, where an int has 32
	ReduceAdd // combines x along each row, or down each column: see Program.Down
	ReduceMul
	ReduceMin
	ReduceMax

	Add
	Sub
	Mul
	MulNormal // x*y, or 0 where that is subnormal
	Div
	Sqrt
	FMA        // x*y + z, rounded once
	FMS        // x*y - z
	FNMA       // z - x*y
	Contracted // x*y + z, rounded once or twice as the engine likes
	Min        // propagates NaN, and -0 is below +0
	Max
	Floor
	Ceil
	Trunc
	Round      // to the nearest whole number, ties to even
	Scale      // x * 2^y, for x near 1 and a whole y within twice the range of exponents
	Convert    // to the other width, of a float or a mask
	IntToFloat // I64 to the nearest F64
	FloatToInt // F64 to I64, toward zero; any value if it is out of range. See Builder.Convert.

	Less
	LessEq
	NotLess // true for NaN
	Equal
	NotEqual
	IntGreater // signed, of integers or of the bits of floats
	Select     // y where the mask x is true, else z
	Rare       // a Select whose mask is seldom true, so that y is a slow path

	// On the bits of any lanes of one width, or on masks. The result need not have
	// the type of the arguments, which is how the bits of a float become an integer.
	And
	Or
	Xor
	// On integers, or on the bits of floats.
	IntAdd
	IntSub
	MulHalves  // the 64-bit product of the low 32 bits of each
	ShiftLeft  // by Imm
	ShiftRight // logical

	// Guard leaves the fast path if its mask is true in any lane: see FastPath.
	Guard

	// The rest are for the code generator, and may not occur in a Program.
	Below     // x if x < y, else y: x86's minimum
	Above     // x if x > y, else y
	MinNumber // Min, but it may ignore a NaN
	MaxNumber
	LoadBytes  // zero-extended to 32 bits
	StoreBytes // the low byte of each 32 bits
	StoreFirst // lane 0 alone
	FirstIndex // the Iota of lane 0, as the bits of an integer in every lane
	Lanes      // the integers 0, 1, 2...
	Active     // in the tail of a row, true in the lanes that lie inside it
	Swap       // exchanges neighbouring groups of Imm bytes
	Pattern    // the control vector of a Shuffle: pattern number Imm
	Shuffle    // lanes of z and y, in that order, as the pattern x says
	Permute    // lanes of y alone, as the pattern x says
	Get        // reads variable Imm, which outlives the block, as an accumulator does
	Set        // writes variable Imm

	// NumOps is the length of a table that is indexed by Op.
	NumOps
)

// access is what an operation does to memory or to a variable.
type access uint8

const (
	reads access = iota + 1
	writes
)

// typing is the rule that the types of an instruction and of its arguments must obey.
type typing uint8

const (
	anyType    typing = iota + 1 // all have the same type
	numbers                      // all have the same type, which is no mask
	floats                       // all have the same type, which is a float
	bitwise                      // all are numbers of one width, or all have the same type
	masks                        // all have the same type, which is a mask
	comparison                   // two numbers of one type give the mask of their width
	selection                    // x is the mask for y and z, which have the type of the result
	conversion                   // a number becomes another type of number, or a mask another mask
)

// immediate is what an operation keeps in Instr.Imm. Without one, Imm is 0.
type immediate uint8

const (
	immBits     immediate = iota + 1 // the bits of a constant
	immOperand                       // an index into Program.Operands
	immCount                         // a number of bits or bytes
	immVariable                      // the number of a variable of the code generator
	immPattern                       // the number of a shuffle pattern of the code generator
)

// ops describes each operation, for the builder, the printer and the verifier.
var ops = [NumOps]struct {
	name   string
	arity  int
	typing typing
	access access
	imm    immediate
}{
	Const: {name: "Const", typing: anyType, imm: immBits},

	Load:      {name: "Load", typing: numbers, access: reads, imm: immOperand},
	LoadMask:  {name: "LoadMask", typing: masks, access: reads, imm: immOperand},
	LoadInt:   {name: "LoadInt", typing: numbers, access: reads, imm: immOperand},
	Iota:      {name: "Iota", typing: numbers, access: reads, imm: immOperand},
	Store:     {name: "Store", arity: 1, typing: numbers, access: writes, imm: immOperand},
	StoreMask: {name: "StoreMask", arity: 1, typing: masks, access: writes, imm: immOperand},
	StoreInt:  {name: "StoreInt", arity: 1, typing: numbers, access: writes, imm: immOperand},
	ReduceAdd: {name: "ReduceAdd", arity: 1, typing: floats, access: writes, imm: immOperand},
	ReduceMul: {name: "ReduceMul", arity: 1, typing: floats, access: writes, imm: immOperand},
	ReduceMin: {name: "ReduceMin", arity: 1, typing: floats, access: writes, imm: immOperand},
	ReduceMax: {name: "ReduceMax", arity: 1, typing: floats, access: writes, imm: immOperand},

	Add:        {name: "Add", arity: 2, typing: floats},
	Sub:        {name: "Sub", arity: 2, typing: floats},
	Mul:        {name: "Mul", arity: 2, typing: floats},
	MulNormal:  {name: "MulNormal", arity: 2, typing: floats},
	Div:        {name: "Div", arity: 2, typing: floats},
	Sqrt:       {name: "Sqrt", arity: 1, typing: floats},
	FMA:        {name: "FMA", arity: 3, typing: floats},
	FMS:        {name: "FMS", arity: 3, typing: floats},
	FNMA:       {name: "FNMA", arity: 3, typing: floats},
	Contracted: {name: "Contracted", arity: 3, typing: floats},
	Min:        {name: "Min", arity: 2, typing: floats},
	Max:        {name: "Max", arity: 2, typing: floats},
	Floor:      {name: "Floor", arity: 1, typing: floats},
	Ceil:       {name: "Ceil", arity: 1, typing: floats},
	Trunc:      {name: "Trunc", arity: 1, typing: floats},
	Round:      {name: "Round", arity: 1, typing: floats},
	Scale:      {name: "Scale", arity: 2, typing: floats},
	Convert:    {name: "Convert", arity: 1, typing: conversion},
	IntToFloat: {name: "IntToFloat", arity: 1, typing: conversion},
	FloatToInt: {name: "FloatToInt", arity: 1, typing: conversion},

	Less:       {name: "Less", arity: 2, typing: comparison},
	LessEq:     {name: "LessEq", arity: 2, typing: comparison},
	NotLess:    {name: "NotLess", arity: 2, typing: comparison},
	Equal:      {name: "Equal", arity: 2, typing: comparison},
	NotEqual:   {name: "NotEqual", arity: 2, typing: comparison},
	IntGreater: {name: "IntGreater", arity: 2, typing: comparison},
	Select:     {name: "Select", arity: 3, typing: selection},
	Rare:       {name: "Rare", arity: 3, typing: selection},

	And:        {name: "And", arity: 2, typing: bitwise},
	Or:         {name: "Or", arity: 2, typing: bitwise},
	Xor:        {name: "Xor", arity: 2, typing: bitwise},
	IntAdd:     {name: "IntAdd", arity: 2, typing: numbers},
	IntSub:     {name: "IntSub", arity: 2, typing: numbers},
	MulHalves:  {name: "MulHalves", arity: 2, typing: numbers},
	ShiftLeft:  {name: "ShiftLeft", arity: 1, typing: numbers, imm: immCount},
	ShiftRight: {name: "ShiftRight", arity: 1, typing: numbers, imm: immCount},

	Guard: {name: "Guard", arity: 1, typing: masks, access: writes},

	Below:      {name: "Below", arity: 2, typing: floats},
	Above:      {name: "Above", arity: 2, typing: floats},
	MinNumber:  {name: "MinNumber", arity: 2, typing: floats},
	MaxNumber:  {name: "MaxNumber", arity: 2, typing: floats},
	LoadBytes:  {name: "LoadBytes", typing: numbers, access: reads, imm: immOperand},
	StoreBytes: {name: "StoreBytes", arity: 1, typing: numbers, access: writes, imm: immOperand},
	StoreFirst: {name: "StoreFirst", arity: 1, typing: numbers, access: writes, imm: immOperand},
	FirstIndex: {name: "FirstIndex", typing: numbers, access: reads, imm: immOperand},
	Lanes:      {name: "Lanes", typing: numbers},
	Active:     {name: "Active", typing: masks},
	Swap:       {name: "Swap", arity: 1, typing: numbers, imm: immCount},
	Pattern:    {name: "Pattern", typing: numbers, imm: immPattern},
	Shuffle:    {name: "Shuffle", arity: 3, typing: numbers},
	Permute:    {name: "Permute", arity: 2, typing: numbers},
	Get:        {name: "Get", typing: anyType, imm: immVariable},
	Set:        {name: "Set", arity: 1, typing: anyType, access: writes, imm: immVariable},
}

// String returns the name of the operation's constant.
func (op Op) String() string {
	if !op.isKnown() {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return ops[op].name
}

// Arity returns the number of arguments.
func (op Op) Arity() int { return ops[op].arity }

// Reads reports whether the operation reads an operand.
func (op Op) Reads() bool { return ops[op].access == reads }

// Writes reports whether the operation has an effect in place of a result.
func (op Op) Writes() bool { return ops[op].access == writes }

// Reduction returns the operation that a reduction combines values with, and the
// value that it starts from. For any other operation it returns 0.
func (op Op) Reduction() (combine Op, identity float64) {
	switch op {
	case ReduceAdd:
		return Add, 0
	case ReduceMul:
		return MulNormal, 1
	case ReduceMin:
		return Min, math.Inf(1)
	case ReduceMax:
		return Max, math.Inf(-1)
	default:
		return 0, 0
	}
}

// OpSet is a set of operations.
type OpSet [NumOps]bool
