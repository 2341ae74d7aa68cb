package graph

import "github.com/swell-go/swell/dtype"

// ops is the table of operations.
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
	Log:       {"Log", Elementwise, 1, broadcastRule, 0, 24},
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

	Sum:  {"Sum", Reduction, 1, reduceRule, 0, 1},
	Prod: {"Prod", Reduction, 1, reduceRule, 0, 1},
	Min:  {"Min", Reduction, 1, chooseRule, 0, 3},
	Max:  {"Max", Reduction, 1, chooseRule, 0, 3},

	Named:         {"Named", Composite, 1, broadcastRule, 0, 0},
	Mean:          {"Mean", Composite, 1, reduceRule, 0, 0},
	Var:           {"Var", Composite, 1, reduceRule, 0, 0},
	Std:           {"Std", Composite, 1, reduceRule, 0, 0},
	SampleVar:     {"SampleVar", Composite, 1, reduceRule, 0, 0},
	SampleStd:     {"SampleStd", Composite, 1, reduceRule, 0, 0},
	SumAbs:        {"SumAbs", Composite, 1, reduceRule, 0, 0},
	SumSq:         {"SumSq", Composite, 1, reduceRule, 0, 0},
	MeanAbs:       {"MeanAbs", Composite, 1, reduceRule, 0, 0},
	MeanSq:        {"MeanSq", Composite, 1, reduceRule, 0, 0},
	RMS:           {"RMS", Composite, 1, reduceRule, 0, 0},
	Norm:          {"Norm", Composite, 1, reduceRule, 0, 0},
	LogSumExp:     {"LogSumExp", Composite, 1, reduceRule, 0, 0},
	ArgMin:        {"ArgMin", Composite, 1, chooseRule, dtype.Int, 0},
	ArgMax:        {"ArgMax", Composite, 1, chooseRule, dtype.Int, 0},
	Softmax:       {"Softmax", Composite, 1, alongRule, 0, 0},
	LogSoftmax:    {"LogSoftmax", Composite, 1, alongRule, 0, 0},
	LayerNorm:     {"LayerNorm", Composite, 1, alongRule, 0, 0},
	Dot:           {"Dot", Composite, 2, pairRule, 0, 0},
	Dist:          {"Dist", Composite, 2, pairRule, 0, 0},
	DistSq:        {"DistSq", Composite, 2, pairRule, 0, 0},
	Slope:         {"LinRegress slope", Composite, 2, pairRule, 0, 0},
	Intercept:     {"LinRegress intercept", Composite, 2, pairRule, 0, 0},
	MatMul:        {"MatMul", Composite, 2, matMulRule, 0, 0},
	Full:          {"Full", Composite, 0, fixedRule, 0, 0},
	FullLike:      {"FullLike", Composite, 1, broadcastRule, 0, 0},
	Eye:           {"Eye", Composite, 0, fixedRule, 0, 0},
	EyeLike:       {"EyeLike", Composite, 1, matrixRule, 0, 0},
	Arange:        {"Arange", Composite, 0, fixedRule, 0, 0},
	ArangeLike:    {"ArangeLike", Composite, 1, broadcastRule, 0, 0},
	BroadcastLike: {"BroadcastLike", Composite, 2, broadcastLikeRule, 0, 0},
	DiagMatrix:    {"Diag", Composite, 1, squareRule, 0, 0},

	Reshape:     {"Reshape", View, 1, reshapeRule, 0, 0},
	Strided:     {"View", View, 1, givenRule, 0, 0},
	T:           {"T", View, 1, reverseRule, 0, 0},
	Transpose:   {"Transpose", View, 1, transposeRule, 0, 0},
	Unsqueeze:   {"Unsqueeze", View, 1, unsqueezeRule, 0, 0},
	Squeeze:     {"Squeeze", View, 1, squeezeRule, 0, 0},
	Slice:       {"Slice", View, 1, sliceRule, 0, 0},
	Step:        {"Step", View, 1, stepRule, 0, 0},
	Flip:        {"Flip", View, 1, stepRule, 0, 0},
	BroadcastTo: {"BroadcastTo", View, 1, broadcastToRule, 0, 0},
	Row:         {"Row", View, 1, lineRule, 0, 0},
	Col:         {"Col", View, 1, lineRule, 0, 0},
	Diag:        {"Diag", View, 1, diagRule, 0, 0},

	Gemm:   {"MatMul", Routine, 2, matMulRule, 0, 0},
	CumSum: {"CumSum", Routine, 1, alongRule, 0, 0},
	Concat: {"Concat", Routine, -1, concatRule, 0, 0},

	Stack: {"Stack", Interleave, -1, givenRule, 0, 4},

	Load:  {"Load", Transfer, 0, nil, 0, 1},
	Store: {"Store", Transfer, 1, nil, 0, 1},
}

func (op Op) String() string { return ops[op].name }

// Kind returns the kind of the operation.
func (op Op) Kind() Kind { return ops[op].kind }

// Arity returns the number of arguments, or -1 if it may be any.
func (op Op) Arity() int { return ops[op].arity }

// Cost estimates the work for one vector, in simple instructions.
func (op Op) Cost() int { return ops[op].cost }
