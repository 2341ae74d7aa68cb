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

	// Imm is the operand.
	Load
	LoadMask // from bools
	LoadInt  // from Go's ints, which are at least 0 and below 2^52, as floats
	Position // the address of each element, as a float; an element takes one byte
	Store
	StoreMask
	StoreInt
	ReduceAdd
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
	Min        // NaN wins, and -0 is below +0
	Max
	Floor
	Ceil
	Trunc
	Round   // a half to even
	Scale   // x * 2^y, for x near 1 and a whole y within twice the range of exponents
	Convert // to the other width, of a float or a mask

	Less
	LessEq
	NotLess
	Equal
	NotEqual
	IntGreater
	Select // y where the mask x is true, else z
	Rare   // a Select whose mask is seldom true

	// On bits or on masks.
	And
	Or
	Xor
	// On bits.
	IntAdd
	IntSub
	MulHalves // the 64-bit product of the low 32 bits of each
	ShiftLeft // by Imm
	ShiftRight

	// Guard ends hopeful code if its mask is true anywhere: see FastPath.
	Guard

	// The rest occur only on the way to machine code.
	Below     // x if x < y, else y
	Above     // x if x > y, else y
	MinNumber // Min, but it may ignore a NaN
	MaxNumber
	LoadBytes  // widened to 32 bits
	StoreBytes // the low byte of each 32 bits
	StoreFirst // lane 0 alone
	Address    // Position's for lane 0, as an integer in every lane
	Lanes      // the integers 0, 1, 2...
	Active     // true in the lanes that lie inside the row
	Swap       // exchanges neighbouring groups of Imm bytes
	Pattern    // the constant for Shuffle with number Imm
	Shuffle    // lanes of z and y, in that order, as the pattern x says
	Permute    // lanes of y alone, as the pattern x says
	Get        // reads variable Imm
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
	Position:  {name: "Position", typing: numbers, access: reads, imm: immOperand},
	Store:     {name: "Store", arity: 1, typing: numbers, access: writes, imm: immOperand},
	StoreMask: {name: "StoreMask", arity: 1, typing: masks, access: writes, imm: immOperand},
	StoreInt:  {name: "StoreInt", arity: 1, typing: numbers, access: writes, imm: immOperand},
	ReduceAdd: {name: "ReduceAdd", arity: 1, typing: numbers, access: writes, imm: immOperand},
	ReduceMul: {name: "ReduceMul", arity: 1, typing: numbers, access: writes, imm: immOperand},
	ReduceMin: {name: "ReduceMin", arity: 1, typing: numbers, access: writes, imm: immOperand},
	ReduceMax: {name: "ReduceMax", arity: 1, typing: numbers, access: writes, imm: immOperand},

	Add:        {name: "Add", arity: 2, typing: numbers},
	Sub:        {name: "Sub", arity: 2, typing: numbers},
	Mul:        {name: "Mul", arity: 2, typing: numbers},
	MulNormal:  {name: "MulNormal", arity: 2, typing: numbers},
	Div:        {name: "Div", arity: 2, typing: numbers},
	Sqrt:       {name: "Sqrt", arity: 1, typing: numbers},
	FMA:        {name: "FMA", arity: 3, typing: numbers},
	FMS:        {name: "FMS", arity: 3, typing: numbers},
	FNMA:       {name: "FNMA", arity: 3, typing: numbers},
	Contracted: {name: "Contracted", arity: 3, typing: numbers},
	Min:        {name: "Min", arity: 2, typing: numbers},
	Max:        {name: "Max", arity: 2, typing: numbers},
	Floor:      {name: "Floor", arity: 1, typing: numbers},
	Ceil:       {name: "Ceil", arity: 1, typing: numbers},
	Trunc:      {name: "Trunc", arity: 1, typing: numbers},
	Round:      {name: "Round", arity: 1, typing: numbers},
	Scale:      {name: "Scale", arity: 2, typing: numbers},
	Convert:    {name: "Convert", arity: 1, typing: conversion},

	Less:       {name: "Less", arity: 2, typing: comparison},
	LessEq:     {name: "LessEq", arity: 2, typing: comparison},
	NotLess:    {name: "NotLess", arity: 2, typing: comparison},
	Equal:      {name: "Equal", arity: 2, typing: comparison},
	NotEqual:   {name: "NotEqual", arity: 2, typing: comparison},
	IntGreater: {name: "IntGreater", arity: 2, typing: comparison},
	Select:     {name: "Select", arity: 3, typing: selection},
	Rare:       {name: "Rare", arity: 3, typing: selection},

	And:        {name: "And", arity: 2, typing: anyType},
	Or:         {name: "Or", arity: 2, typing: anyType},
	Xor:        {name: "Xor", arity: 2, typing: anyType},
	IntAdd:     {name: "IntAdd", arity: 2, typing: numbers},
	IntSub:     {name: "IntSub", arity: 2, typing: numbers},
	MulHalves:  {name: "MulHalves", arity: 2, typing: numbers},
	ShiftLeft:  {name: "ShiftLeft", arity: 1, typing: numbers, imm: immCount},
	ShiftRight: {name: "ShiftRight", arity: 1, typing: numbers, imm: immCount},

	Guard: {name: "Guard", arity: 1, typing: masks, access: writes},

	Below:      {name: "Below", arity: 2, typing: numbers},
	Above:      {name: "Above", arity: 2, typing: numbers},
	MinNumber:  {name: "MinNumber", arity: 2, typing: numbers},
	MaxNumber:  {name: "MaxNumber", arity: 2, typing: numbers},
	LoadBytes:  {name: "LoadBytes", typing: numbers, access: reads, imm: immOperand},
	StoreBytes: {name: "StoreBytes", arity: 1, typing: numbers, access: writes, imm: immOperand},
	StoreFirst: {name: "StoreFirst", arity: 1, typing: numbers, access: writes, imm: immOperand},
	Address:    {name: "Address", typing: numbers, access: reads, imm: immOperand},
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

var typeNames = [...]string{F32: "f32", F64: "f64", M32: "m32", M64: "m64"}

// String returns the name that listings give the type.
func (t Type) String() string {
	if !t.isKnown() {
		return fmt.Sprintf("Type(%d)", uint8(t))
	}
	return typeNames[t]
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
