package tuning

// This file has the numbers that are part of the definition of a result. Floating-point
// addition is not associative, and each of these can decide which values are added first.
// With the graph, the shapes, the layouts and the backend, they fix every bit.
//
// They were chosen for speed and accuracy. To change one is to change users' last bits.

// The planner. It decides what shares a loop, and that decides how many accumulators a sum
// gets and which way it runs. Costs count simple vector instructions.
const (
	// StoreCost is the price of writing a value to memory and reading it back. Work that
	// costs no more is recomputed in each loop that needs it, in up to MaxRecomputes loops.
	StoreCost     = 4
	MaxRecomputes = 4

	// MaxLoopCost is the cost beyond which a loop's code leaves the instruction cache.
	MaxLoopCost = 1024
	// MaxLoopStreams is the arrays beyond which a loop swamps the hardware prefetcher, and
	// its accumulators the registers.
	MaxLoopStreams = 24

	// HighPressure is the live values beyond which a loop has no registers to interleave
	// vectors with. A cut there would only trade each spill for a store. But a stretch that
	// costs MinLowPressureCost, with at most LowPressure values live, gains from a loop of
	// its own, where it can interleave.
	HighPressure       = 16
	LowPressure        = 2
	MinLowPressureCost = 96

	// SlowPathDiscount divides the cost of a slow path, which takes room in the code but seldom runs.
	SlowPathDiscount = 4

	// MaxPipelineLoops bounds the loops of a row pipeline, whose blocks share the cache.
	MaxPipelineLoops = 16

	// MaxSunkViews bounds the views that are pushed down together, which keeps that pass linear.
	MaxSunkViews = 4

	// MaxShortRow is the longest row that would leave most of a vector empty. If there are
	// MinShortRows of them, a vector is better filled with one element of each.
	MaxShortRow  = 15
	MinShortRows = 16
	// MaxUnrolledCost bounds the code that writing out such rows may make of one region.
	MaxUnrolledCost = 4 * MaxLoopCost
	// MaxShortMiddle is the longest reduced axis that is written out if fewer than MinMiddleBlock
	// elements follow it. As a loop it would be started anew for each few vectors.
	MaxShortMiddle = 8
	MinMiddleBlock = 256
)

// These move no addition. They are fixed because a plan and its lane IR are made without a
// backend's Params, and are the same on every host.
const (
	// WaveLookAhead is how far down the order a wave looks for steps. Each one that it takes
	// early keeps its buffers live for longer.
	WaveLookAhead = 8
	// MaxSlotsSearched bounds the search for a free slot that suits a buffer, which keeps that pass linear.
	MaxSlotsSearched = 16
	// MaxNarrowRow is the longest row that stays in registers while an element-wise loop applies it to other rows.
	MaxNarrowRow = 64
)

// Kernels. The unroll factor of a reducing loop is the number of its accumulators.
const (
	// ChainLength is the most additions in a row into one accumulator. It is then emptied
	// into a total, which takes as many again. That is about as accurate as a pairwise sum.
	ChainLength = 16

	// MaxUnroll is the most vectors that one round of a loop interleaves: two arithmetic units
	// times a latency of four.
	MaxUnroll = 8
	// MaxRound is the most instructions that unrolling may make of a round. A reducing kernel
	// runs ChainLength² rounds for a result, so this also keeps such a call under 100 µs.
	MaxRound = 2048
	// LongBody is the operations from which interleaving gains more than spilling loses.
	LongBody = 30
	// EnoughChains is how many independent operations leave no latency to hide.
	EnoughChains = 24

	// InterpreterRegister is the bytes in a register of the portable engine, which sums each
	// register pairwise: enough to hide the dispatch, and few enough for L1.
	InterpreterRegister = 2 << 10
)

// The tiles of a reducing loop, along the axes that it reduces.
const (
	// ReductionTile is the elements that a tile is shaped for, and StagedReductionTile
	// the same if an operand is copied through L1.
	ReductionTile       = 1 << 16
	StagedReductionTile = 1 << 12
	// MaxReductionCall is the most instructions of lane IR for a tile that is reduced along both of
	// its axes, and so cannot be shrunk by tuning. It is what MaxRound allows a single row.
	MaxReductionCall = ChainLength * ChainLength * MaxRound
	// MinStripRows is the least height of a tile that is reduced down its columns. It pays for
	// storing and merging the partial results, with no more rows than a prefetcher can follow.
	MinStripRows = 16
	// TransposedCols is the width of a tile that has a transposed operand. The tile is then tall
	// enough to use the whole of each cache line that it touches.
	TransposedCols = 64
)

// Row pipelines. A block's height decides how its loops are tiled, and is built into their prefetches.
const (
	// PipelineBlock is the bytes of one array in a block of rows, so that two fit in any L1.
	PipelineBlock = 16 << 10
	// LoosePipelineBlock is the same if only one loop reads the rows, so nothing need stay in L1.
	LoosePipelineBlock = 128 << 10
	// MaxPipelineRow is the bytes beyond which a row leaves L2, and loops gain nothing by taking turns.
	MaxPipelineRow = 512 << 10
)

// Matrix products. The blocks along k are summed one by one, and each path has its own order.
const (
	// GEMMDepth is the most of k in one block: enough to hide the loads and stores of a tile
	// of C, while the rows of A that the micro-kernel reads stay in L1.
	GEMMDepth = 512
	// GEMMCarryEvery is how many blocks are added plainly between two compensated additions.
	GEMMCarryEvery = 32
	// GEMMFewRows is the rows of A up to which packing B cannot pay. B is then read in place,
	// GEMMStreamDepth rows at a time, which is as many as a prefetcher can follow.
	GEMMFewRows     = 4
	GEMMStreamDepth = 16
	// GEMMMaxDotDepth is the longest k that is done as dot products. It keeps each call short.
	GEMMMaxDotDepth = 1 << 15

	// MinAccelerateWork is the multiply-adds from which Apple's Accelerate should gain more than
	// it loses by the call, and by running the epilogue apart. It is an estimate, not measured.
	MinAccelerateWork = 1 << 18
)

// The gonum adapters, which choose between Swell's products and gonum's own. The limits are
// where Swell wins by a margin in both types and all layouts: see BenchmarkBLAS in swellmat.
const (
	// AdapterMinWork is the least multiply-adds, since a Run with new sizes costs over 1 µs.
	AdapterMinWork = 1 << 14
	// AdapterMinThinWork is the same for a product with few rows or columns, which memory bounds.
	AdapterMinThinWork = 1 << 18
	// AdapterMinThinSide is the least that both sides of such a product's large operand must be.
	AdapterMinThinSide = 128
	// AdapterMinSide is the least m and k that keep a micro-kernel busy. AdapterMinDotSide is the
	// least m and n for a layout that gonum does by dot products, for which it has assembly.
	AdapterMinSide    = 8
	AdapterMinDotSide = 24
	// AdapterMaxNonZeros in AdapterSamples elements, about one in ten, is the density up to
	// which gonum gains more by skipping zeros than Swell does by vector code.
	AdapterMaxNonZeros = 12
	AdapterSamples     = 128
)

// Transforms and convolution.
const (
	// ShortFFT is the length up to which one line cannot fill the vectors of its butterflies.
	// ShortFFTLines of them are then transformed side by side.
	ShortFFT      = 64
	ShortFFTLines = 64
	// NormBlock is the elements that one call sums for the norm of a line, which decides
	// whether the line is scaled.
	NormBlock = 1 << 14
	// MaxDirectTaps is the most taps for which a direct convolution beats one by FFT.
	MaxDirectTaps = 128
	// OverlapSaveRatio is how many times longer than the taps a transform is, at least. Most of
	// each block is then new results.
	OverlapSaveRatio = 4
)

// Factorizations.
const (
	// FactorLeaf is the size at which LU, Cholesky and triangular solves stop recursing. Nearly all
	// their arithmetic is then in GEMM, and a leaf's rows fit in registers.
	FactorLeaf = 8
	// SymmetricLeaf is the size up to which updating both triangles is quicker than recursing.
	SymmetricLeaf = 64
)
