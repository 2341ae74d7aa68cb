package graph

// This file has the descriptors of the primitives that are not element-wise.

var leafOps = table{
	Input: {name: "Input", ints: AnyCount, resolvesInts: true, attrs: HasName, rule: inputRule},
	Data:  {name: "Of", ints: AnyCount, resolvesInts: true, attrs: HasData | HasSize, rule: dataRule},
	Const: {name: "Const", attrs: HasValue, rule: givenRule},
	Count: {name: "Count", attrs: HasSize, rule: givenRule, internal: true},
	Iota:  {name: "Iota", attrs: HasAxes, rule: givenRule, internal: true},
}

// reductionOps all couple the axes that they reduce.
var reductionOps = table{
	Sum:       {name: "Sum", operands: "f", ints: AnyCount, resolvesInts: true, attrs: HasAxes, rule: reduceRule, combines: Add, cost: 1},
	Min:       {name: "Min", operands: "f", ints: AnyCount, resolvesInts: true, attrs: HasAxes, rule: chooseRule, combines: Minimum, cost: 3},
	Max:       {name: "Max", operands: "f", ints: AnyCount, resolvesInts: true, attrs: HasAxes, rule: chooseRule, combines: Maximum, cost: 3},
	PlainSum:  {name: "Sum", operands: "f", attrs: HasAxes, rule: reduceRule, combines: Add, cost: 1, internal: true},
	PlainProd: {name: "Prod", operands: "f", attrs: HasAxes, rule: reduceRule, combines: MulNormal, cost: 2, internal: true},
	SlowSum:   {name: "Sum", operands: "ff", attrs: HasAxes | HasValue | HasWatches, rule: reduceRule, combines: Add, cost: 1, internal: true},
}

// viewOps all resolve their integers, into a shape and a Map.
var viewOps = table{
	Reshape:     {name: "Reshape", operands: "f", ints: AnyCount, rule: reshapeRule, couples: ByRowMajorOrder},
	Strided:     {name: "View", operands: "f", attrs: HasMap, rule: givenRule, couples: ByMap, internal: true},
	T:           {name: "T", operands: "f", attrs: HasMap, rule: reverseRule, couples: ByMap},
	Transpose:   {name: "Transpose", operands: "f", ints: AnyCount, attrs: HasAxes | HasMap, rule: transposeRule, couples: ByMap},
	Unsqueeze:   {name: "Unsqueeze", operands: "f", ints: 1, attrs: HasMap, rule: unsqueezeRule, couples: ByMap},
	Squeeze:     {name: "Squeeze", operands: "f", ints: 1, attrs: HasMap, rule: squeezeRule, couples: ByMap},
	Slice:       {name: "Slice", operands: "f", ints: 3, attrs: HasMap, rule: sliceRule, couples: ByMap},
	Step:        {name: "Step", operands: "f", ints: 2, attrs: HasMap, rule: stepRule, couples: ByMap},
	Flip:        {name: "Flip", operands: "f", ints: 1, attrs: HasMap, rule: stepRule, couples: ByMap},
	BroadcastTo: {name: "BroadcastTo", operands: "f", ints: AnyCount, attrs: HasMap, rule: broadcastToRule, couples: ByMap},
	Row:         {name: "Row", operands: "f", ints: 1, attrs: HasMap, rule: lineRule, couples: ByMap},
	Col:         {name: "Col", operands: "f", ints: 1, attrs: HasMap, rule: lineRule, couples: ByMap},
	Diag:        {name: "Diag", operands: "f", attrs: HasMap, rule: diagRule, couples: ByMap},
}

// routineOps that have LAPACK's names are behind the composites of linear algebra.
var routineOps = table{
	Gemm:   {name: "MatMul", operands: "ff", rule: matMulRule, couples: InnerAxes, internal: true},
	CumSum: {name: "CumSum", operands: "f", ints: 1, resolvesInts: true, attrs: HasAxes, rule: alongRule, couples: GivenAxes},
	Concat: {name: "Concat", operands: "f+", ints: 1, resolvesInts: true, attrs: HasAxes, rule: concatRule, couples: GivenAxes},

	Det:       {name: "Det", operands: "f", rule: detRule, couples: LastTwoAxes},
	Cholesky:  {name: "Cholesky", operands: "f", rule: squareMatrixRule, couples: LastTwoAxes},
	Cofactors: {name: "Cofactors", operands: "ff", rule: squareMatrixRule, couples: LastTwoAxes, internal: true},
	Gesv:      {name: "Solve", operands: "ff", rule: givenRule, couples: LastTwoAxes, internal: true},
	Gelsd:     {name: "LstSq", operands: "ff", rule: givenRule, couples: LastTwoAxes, internal: true},
	Getrf:     {name: "LU", operands: "f", results: 3, rule: getrfRule, couples: LastTwoAxes, internal: true},
	Geqrf:     {name: "QR", operands: "f", results: 2, rule: qrRule, couples: LastTwoAxes, internal: true},
	Gesvd:     {name: "SVD", operands: "f", results: 3, rule: svdRule, couples: LastTwoAxes, internal: true},
	Syev:      {name: "Eigh", operands: "f", results: 2, rule: eighRule, couples: LastTwoAxes, internal: true},
	Geev:      {name: "Eig", operands: "f", results: 6, rule: eigRule, couples: LastTwoAxes, internal: true},

	Fourier:     {name: "FFT", operands: "ff", attrs: HasSize | HasDivisor, results: 2, rule: fourierRule, couples: LastAxis, internal: true},
	RealFourier: {name: "RFFT", operands: "f", results: 2, rule: realFourierRule, couples: LastAxis, internal: true},
	Convolution: {name: "Convolve", operands: "ff", attrs: HasStart, rule: givenRule, couples: LastAxis, internal: true},

	Scatter: {name: "Scatter", operands: "f", attrs: HasMap, rule: givenRule, couples: ByInverseMap, internal: true},
}

var interleaveOps = table{
	Stack: {name: "Stack", operands: "f+", rule: givenRule, cost: 4, internal: true},
}

var transferOps = table{
	Load:  {name: "Load", rule: givenRule, cost: 1, internal: true},
	Store: {name: "Store", operands: "f", rule: givenRule, cost: 1, internal: true},
}
