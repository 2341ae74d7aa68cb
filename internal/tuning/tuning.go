// Package tuning holds the engine's sizes, thresholds and time estimates, each with its
// reason. There are two kinds, and the difference is a promise to users.
//
// A field of [Params] changes only speed. It may be measured again, or derived from the
// host's caches, and no result changes by a bit. A test in package backend holds each
// field to that.
//
// A constant in fixed.go can change the order in which floats are added, so it is part
// of what a result is. It never depends on the host.
//
// A new number goes into Params if that test passes with it there, and otherwise into fixed.go.
package tuning

import "sync"

// Params is all the numbers that change only speed. A backend carries one, and a Run finds
// it in its work.Env. It is never modified once it is in use.
type Params struct {
	Loop     Loop
	Memory   Memory
	GEMM     GEMM
	Routines Routines
	Threads  Threads
	Nanos    Nanos
	Codegen  Codegen
}

// Loop sizes the tiles and tasks of fused loops. It has no say along an axis that is reduced.
type Loop struct {
	// A tile has at most MaxTile elements, and an estimated time of at most TileNanos. Go
	// cannot preempt generated code, and this keeps a call near 100 µs even if the estimate
	// is several times too low. It also lets threads finish together.
	MaxTile   int
	TileNanos float64
	// StagedTile is the most elements in a tile if an operand has to be copied to suit the
	// kernel. The copy should still be in L1 when the kernel reads it.
	StagedTile int
	// A reduction with few results is cut into chunks for threads to share: at most
	// MaxTasks in all, of at least MinChunk elements, which outweighs the cost of a task.
	MaxTasks, MinChunk int
	// SlowPassGap is how close two out-of-range column results must be for one call of the
	// slow pass to redo both. Within a vector, the columns in between cost nothing.
	SlowPassGap int
	// MaxOwnFrame is the most bytes that a one-tile loop keeps for a kernel frame of its
	// own, which saves setting the arguments on each Run.
	MaxOwnFrame int
}

// Memory decides when a loop prefetches, and when it uses non-temporal stores.
type Memory struct {
	// PrefetchFrom is the bytes of a step's arrays beyond which little of them is in L2.
	PrefetchFrom int
	// NonTemporalFrom is the bytes beyond which results would leave the last cache before
	// they are read, so that loading their lines in order to write them is wasted.
	NonTemporalFrom int

	// The rest shape generated code, so they do not depend on the caches.

	// MinHinted is the bytes below which an array of fixed size gets no code for either case.
	MinHinted int
	// A loop of CostlyLoop instructions or more reads too seldom for the hardware
	// prefetcher to keep ahead. It prefetches every line, PrefetchAhead bytes early.
	CostlyLoop, PrefetchAhead int
}

// GEMM sizes the blocks of a matrix product along m and n. See GEMMDepth for k.
type GEMM struct {
	// BlockBytes is the size of a packed block of B. It stays in L2 while A and C stream by.
	BlockBytes int
	// MaxHeight is the most rows of A that one packed block serves. By then packing is a
	// negligible part of the time.
	MaxHeight int
	// StripRows is how many rows of C are finished together, and so are still in the cache for
	// the epilogue. It is a multiple of the usual micro-kernels' heights.
	StripRows int
	// UnpackedBytes is the size up to which B fits in L1 as it is, and is not packed.
	UnpackedBytes int
	// StreamWidth is the columns of a block if A has few rows: long runs of B for the
	// hardware prefetcher, with the sums still in L1.
	StreamWidth int
	// A product is cut into WantedTasks for threads to share, unless that would pack B
	// for fewer than MinHeight rows.
	WantedTasks, MinHeight int
	// CopySide is the side of the blocks in which a factorization copies a matrix. It keeps
	// a transposing copy in the cache, and its calls short.
	CopySide int
}

// Routines sizes the tasks of the steps that are neither loops nor products.
type Routines struct {
	// CopyTile is the most elements in one copying task or call: a few microseconds' worth.
	CopyTile int
	// MaxCall is the most elements in one call of a butterfly or a substitution, whose bodies are long.
	MaxCall int
	// A running sum over strided lines advances each by ScanStretch elements in turn, so
	// that it uses the whole of each cache line. A contiguous line advances by ScanRun,
	// which is how often it looks for cancellation.
	ScanStretch, ScanRun int
	// ConvolutionBlock is the results in a task of a direct convolution. They stay in L1,
	// with their samples, while each tap is applied.
	ConvolutionBlock int
	// OverlapSavePairs is the pairs of blocks in a task of an FFT convolution. They share
	// the cost of transforming the taps.
	OverlapSavePairs int
}

// Threads decides when a Run uses more than the calling goroutine.
type Threads struct {
	// MinShare is the nanoseconds of work that pay for waking one thread.
	MinShare float64
	// LongTask is the nanoseconds from which the caller would rather wait for an earlier
	// Run's helpers to end than start a task alone.
	LongTask float64
}

// Nanos is rough times on one core, in nanoseconds. They size tiles and decide how many
// threads to wake, so a factor of two does little harm.
type Nanos struct {
	Instruction float64 // a simple one, on a whole vector
	Byte        float64 // to or from the outer caches
	Row         float64 // starting a row of a tile
	Copy        float64 // copying an element
	Scan        float64 // an element of a running sum, whose additions cannot overlap
	Call        float64 // setting up one transform or factorization
	FFT         float64 // a transform, for each of its n log2 n
	LU          float64 // a multiply-add of a factorization that is built on GEMM
	LAPACK      float64 // how many times longer gonum's factorizations take than those
}

// Codegen is the choices of the code generator. It does not depend on the caches, so a
// program has the same machine code on every host with its instruction set.
type Codegen struct {
	// MinFree is the vector registers that are kept for temporaries, however many variables
	// want one. It must be at least four: three arguments and a result.
	MinFree int
	// WorkPerPart is the operations in an element-wise body that call for interleaving one
	// more vector. The CPU overlaps shorter bodies by itself.
	WorkPerPart int
	// MaxPairedRound is the instructions in a round up to which loop overhead counts, so that
	// a loop down the columns takes two rows in each iteration.
	MaxPairedRound int
	// PageAhead is how many bytes early a loop touches each page of a large array. The
	// hardware prefetcher stops at the end of a page, and a TLB miss is slow.
	PageAhead int
	// MicroKernelRows is the most rows in a tile of a GEMM. Eight independent sums keep two
	// FMA units with a latency of four busy.
	MicroKernelRows int
}

// For returns the parameters for a machine with the given caches. They were measured on
// the Reference machine, and are scaled in proportion from there.
func For(caches Caches) *Params {
	c := caches.plausible()
	return &Params{
		Loop: Loop{
			MaxTile: 1 << 16, TileNanos: 16_000, StagedTile: c.L1 / 12,
			MaxTasks: 256, MinChunk: 1 << 15, SlowPassGap: 16, MaxOwnFrame: 2 << 10,
		},
		Memory: Memory{
			PrefetchFrom: 2 * c.L2, NonTemporalFrom: c.L3 * 3 / 2,
			MinHinted: 128 << 10, CostlyLoop: 30, PrefetchAhead: 4 << 10,
		},
		GEMM: GEMM{
			BlockBytes: c.L2 / 4, MaxHeight: 1024, StripRows: 48, UnpackedBytes: c.L1 * 2 / 3,
			StreamWidth: 1024, WantedTasks: 8, MinHeight: 256, CopySide: 128,
		},
		Routines: Routines{
			CopyTile: 1 << 14, MaxCall: 1 << 12, ScanStretch: 16, ScanRun: 1 << 14,
			ConvolutionBlock: c.L1 / 24 &^ 63, OverlapSavePairs: 8,
		},
		Threads: Threads{MinShare: 25_000, LongTask: 1e6},
		Nanos: Nanos{
			Instruction: 0.15, Byte: 0.012, Row: 2, Copy: 0.2, Scan: 1,
			Call: 200, FFT: 0.25, LU: 1.0 / 30, LAPACK: 100,
		},
		Codegen: DefaultCodegen(),
	}
}

// DefaultCodegen returns the Codegen of every machine.
func DefaultCodegen() Codegen {
	return Codegen{MinFree: 4, WorkPerPart: 4, MaxPairedRound: 48, PageAhead: 16 << 10, MicroKernelRows: 8}
}

var host = sync.OnceValue(func() *Params { return For(detect()) })

// Host returns the parameters for this machine. The first call asks it for its caches.
func Host() *Params { return host() }
