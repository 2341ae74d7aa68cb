package graph

// Op is an operation: a row of one of the tables of descriptors.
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
	Contracted // a MulAdd that may round twice, where that is quicker
	Chain      // the product of the chain rule: it is 0 if either factor is, even beside an infinity or a NaN
	ChainDiv   // x/y, likewise: it is 0 if x is, or if y is infinite
	MulNormal  // a product that is 0 where it would be subnormal
	Binade     // the power of two at or below |x|, kept to those whose reciprocals are normal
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
	Exp2
	Expm1
	Log
	Log2
	Log10
	Log1p
	Logb
	Sin
	Cos
	Tan
	Asin
	Acos
	Atan
	Sinh
	Cosh
	Tanh
	Asinh
	Acosh
	Atanh
	Erf
	Erfc
	Sigmoid
	Softplus
	Gelu
	Pow
	Mod
	FloorMod
	Remainder
	Atan2
	Hypot
	Random // Philox, of a position, the seed's low half, and its high half plus 2^32 times the number of the draw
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
	OutOfRange // true unless y <= |x| < Inf, for a constant y

	// Rare is a Where whose mask is seldom true. Both branches are the same function:
	// the first is a slow path, which avoids an overflow or an underflow in the second.
	Rare

	Sum // it overflows only if its result does
	Min
	Max
	PlainSum  // a Sum whose partial sums may overflow
	PlainProd // a product by MulNormal

	// SlowSum is a PlainSum of its first argument that only a slow path reads. It has a
	// value only where the reduction Watches of its second argument is OutOfRange of Value.
	SlowSum

	Named
	Depends // its first argument, in a program that takes the inputs of the others too
	Grad    // a call of expr.Grad, which no result has among its arguments
	Prod
	Mean
	Var
	Std
	SampleVar
	SampleStd
	SumAbs
	SumSq
	MeanAbs
	MeanSq
	RMS
	Norm
	LogSumExp
	ArgMin
	ArgMax
	Softmax
	LogSoftmax
	LayerNorm
	Dot
	Dist
	DistSq
	Slope
	Intercept
	MatMul
	Outer
	Trace
	Solve
	Inv
	LstSq
	LU
	QR
	SVD
	Eigh
	Eig
	FFT
	IFFT
	RFFT
	IRFFT
	Spectrum
	Convolve
	Correlate
	Autocorrelate
	Uniform
	UniformLike
	Normal
	NormalLike
	Full
	FullLike
	Eye
	EyeLike
	Arange
	ArangeLike
	BroadcastLike
	DiagMatrix

	Reshape
	Strided // any view that has a Map
	T
	Transpose
	Unsqueeze
	Squeeze
	Slice
	Step
	Flip
	BroadcastTo
	Row
	Col
	Diag

	Gemm // a matrix product whose operands have equal batch axes
	CumSum
	Concat
	Det
	Cholesky
	Cofactors // the gradient of Det, times a weight that is the same throughout a matrix
	Gesv      // Solve on matrices with equal batch axes
	Gelsd     // LstSq, likewise
	Getrf     // LU, with the permutation as the row of the matrix that each row of the factors is for
	Geqrf
	Gesvd
	Syev
	Geev
	Fourier     // a transform of length Size, which pads with zeros: the real parts, and the imaginary ones
	RealFourier // RFFT
	Convolution // a window of the full one
	Scatter     // the inverse of a view with its Map, with zeros where that view does not reach

	Stack // its arguments side by side, along a new last axis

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
	Interleave                  // is written to memory by the loop that computes its arguments
	Transfer                    // moves values between a loop and memory
)
