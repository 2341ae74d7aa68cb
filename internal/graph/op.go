package graph

import "github.com/swell-go/swell/dtype"

// Op is an operation: a row of the table below.
type Op uint8

// The operations. Most are documented at their methods in package expr.
const (
	Input Op = iota + 1
	Data     // an array of constants
	Const    // one value at every index
	Count    // a size as a number
	Iota     // each element's index along one axis

	Copy
	Cast
	Add
	Sub
	Mul
	Div
	Minimum
	Maximum
	CopySign
	MulAdd
	Neg
	Abs
	Sign
	Square
	Sqrt
	Rsqrt
	Recip
	Floor
	Ceil
	Trunc
	Round
	Clip
	Relu
	Degrees
	Radians
	Exp
	Less
	LessEq
	Greater
	GreaterEq
	Equal
	NotEqual
	IsNaN
	IsInf
	And
	Or
	Xor
	Not
	Where

	Sum
	Min
	Max

	Named
	Mean
	Var
	Std
	ArgMax
	Softmax
	MatMul

	Reshape
	Strided // any view that has a Map
	T
	Unsqueeze
	Slice

	Gemm // a matrix product whose operands have equal batch axes

	Load  // in a loop: read an operand
	Store // in a loop: write an operand

	// NumOps is the length of a table that is indexed by Op.
	NumOps
)

// Kind says how the planner treats an operation.
type Kind uint8

// The kinds of operation.
const (
	Leaf        Kind = iota + 1 // has no arguments
	Elementwise                 // an element depends on the same element of each argument
	Reduction                   // combines elements along Axes, which the result lacks
	View                        // shows the elements of its argument in another arrangement
	Composite                   // is defined from other operations
	Routine                     // is a step of its own
	Transfer                    // moves values between a loop and memory
)

var ops = [NumOps]struct {
	name   string
	kind   Kind
	arity  int
	rule   func(*Node) error // sets the shape, or says why there is none
	result dtype.DType       // if it is not that of the last argument
	cost   int               // roughly, in vector instructions
}{
	Input: {"Input", Leaf, 0, inputRule, 0, 0},
	Data:  {"Of", Leaf, 0, dataRule, 0, 0},
	Const: {"Const", Leaf, 0, givenRule, 0, 0},
	Count: {"Count", Leaf, 0, givenRule, 0, 0},
	Iota:  {"Iota", Leaf, 0, givenRule, 0, 0},

	Copy:      {"Copy", Elementwise, 1, broadcastRule, 0, 1},
	Cast:      {"Cast", Elementwise, 1, broadcastRule, 0, 2},
	Add:       {"Add", Elementwise, 2, broadcastRule, 0, 1},
	Sub:       {"Sub", Elementwise, 2, broadcastRule, 0, 1},
	Mul:       {"Mul", Elementwise, 2, broadcastRule, 0, 1},
	Div:       {"Div", Elementwise, 2, broadcastRule, 0, 10},
	Minimum:   {"Minimum", Elementwise, 2, broadcastRule, 0, 3},
	Maximum:   {"Maximum", Elementwise, 2, broadcastRule, 0, 3},
	CopySign:  {"CopySign", Elementwise, 2, broadcastRule, 0, 3},
	MulAdd:    {"MulAdd", Elementwise, 3, broadcastRule, 0, 1},
	Neg:       {"Neg", Elementwise, 1, broadcastRule, 0, 1},
	Abs:       {"Abs", Elementwise, 1, broadcastRule, 0, 1},
	Sign:      {"Sign", Elementwise, 1, broadcastRule, 0, 5},
	Square:    {"Square", Elementwise, 1, broadcastRule, 0, 1},
	Sqrt:      {"Sqrt", Elementwise, 1, broadcastRule, 0, 16},
	Rsqrt:     {"Rsqrt", Elementwise, 1, broadcastRule, 0, 26},
	Recip:     {"Recip", Elementwise, 1, broadcastRule, 0, 10},
	Floor:     {"Floor", Elementwise, 1, broadcastRule, 0, 1},
	Ceil:      {"Ceil", Elementwise, 1, broadcastRule, 0, 1},
	Trunc:     {"Trunc", Elementwise, 1, broadcastRule, 0, 1},
	Round:     {"Round", Elementwise, 1, broadcastRule, 0, 1},
	Clip:      {"Clip", Elementwise, 3, broadcastRule, 0, 2},
	Relu:      {"Relu", Elementwise, 1, broadcastRule, 0, 2},
	Degrees:   {"Degrees", Elementwise, 1, broadcastRule, 0, 1},
	Radians:   {"Radians", Elementwise, 1, broadcastRule, 0, 1},
	Exp:       {"Exp", Elementwise, 1, broadcastRule, 0, 20},
	Less:      {"Less", Elementwise, 2, broadcastRule, dtype.Bool, 1},
	LessEq:    {"LessEq", Elementwise, 2, broadcastRule, dtype.Bool, 1},
	Greater:   {"Greater", Elementwise, 2, broadcastRule, dtype.Bool, 1},
	GreaterEq: {"GreaterEq", Elementwise, 2, broadcastRule, dtype.Bool, 1},
	Equal:     {"Equal", Elementwise, 2, broadcastRule, dtype.Bool, 1},
	NotEqual:  {"NotEqual", Elementwise, 2, broadcastRule, dtype.Bool, 1},
	IsNaN:     {"IsNaN", Elementwise, 1, broadcastRule, dtype.Bool, 1},
	IsInf:     {"IsInf", Elementwise, 1, broadcastRule, dtype.Bool, 2},
	And:       {"And", Elementwise, 2, broadcastRule, 0, 1},
	Or:        {"Or", Elementwise, 2, broadcastRule, 0, 1},
	Xor:       {"Xor", Elementwise, 2, broadcastRule, 0, 1},
	Not:       {"Not", Elementwise, 1, broadcastRule, 0, 1},
	Where:     {"Where", Elementwise, 3, broadcastRule, 0, 1},

	Sum: {"Sum", Reduction, 1, reduceRule, 0, 1},
	Min: {"Min", Reduction, 1, chooseRule, 0, 3},
	Max: {"Max", Reduction, 1, chooseRule, 0, 3},

	Named:   {"Named", Composite, 1, broadcastRule, 0, 0},
	Mean:    {"Mean", Composite, 1, reduceRule, 0, 0},
	Var:     {"Var", Composite, 1, reduceRule, 0, 0},
	Std:     {"Std", Composite, 1, reduceRule, 0, 0},
	ArgMax:  {"ArgMax", Composite, 1, chooseRule, dtype.Int, 0},
	Softmax: {"Softmax", Composite, 1, alongRule, 0, 0},
	MatMul:  {"MatMul", Composite, 2, matMulRule, 0, 0},

	Reshape:   {"Reshape", View, 1, reshapeRule, 0, 0},
	Strided:   {"View", View, 1, givenRule, 0, 0},
	T:         {"T", View, 1, reverseRule, 0, 0},
	Unsqueeze: {"Unsqueeze", View, 1, unsqueezeRule, 0, 0},
	Slice:     {"Slice", View, 1, sliceRule, 0, 0},

	Gemm: {"MatMul", Routine, 2, matMulRule, 0, 0},

	Load:  {"Load", Transfer, 0, nil, 0, 1},
	Store: {"Store", Transfer, 1, nil, 0, 1},
}

func (op Op) String() string { return ops[op].name }

// Kind returns the kind of the operation.
func (op Op) Kind() Kind { return ops[op].kind }

// Arity returns the number of arguments.
func (op Op) Arity() int { return ops[op].arity }

// Cost estimates the work for one vector, in simple instructions.
func (op Op) Cost() int { return ops[op].cost }
