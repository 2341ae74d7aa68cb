package lane

// MicroKernels is an engine's micro-kernels for GEMM in one type.
type MicroKernels struct {
	Lanes int
	// Kernels[v-1][r-1] computes tiles of r rows by v vectors. Its frame starts
	// with a GEMMArgs, and has GEMMFrameSize bytes.
	Kernels [][]func(Frame)
}

// GEMMFrameSize is the bytes that a micro-kernel needs at its frame.
const GEMMFrameSize = 1 << 10

// GEMMArgs is the arguments of a micro-kernel: for each of Tiles tiles, C = A B, or
// C += A B if Add is not 0. A has K columns, and B has K rows. The rows of all three
// are contiguous. Each element of A B is summed in order along k.
//
// B is always read in whole vectors. Of C's last vector only Tail lanes are
// touched, unless Tail is 0.
type GEMMArgs struct {
	Tiles, K, Tail, Add int
	A, B, C             Tiled
}

// Tiled is an operand of a GEMMArgs. Its distances are in bytes.
type Tiled struct {
	Start     uintptr
	RowStride int
	Advance   int // from one tile to the next
}
