// Package jit is the run-time compiler: it turns lane IR into machine code for
// any CPU that package machine can describe.
//
// A lane.Program is the body of a loop, for one vector of unknown width. The compiler
// wraps it in a loop nest over a matrix, whose size and addresses the caller puts in a
// block of memory called the frame. The result is a leaf function that uses no stack:
// whatever does not fit in registers goes into the frame too.
//
// # Passes
//
// [Generate] runs these in order:
//
//  1. Deinterleave (deinterleave.go). An operand with several fields in each column, such
//     as x, y and z, is loaded in whole vectors and shuffled into one vector for each field.
//  2. Loop-invariant code motion (hoist.go) moves what does not change in the inner loop
//     out of it.
//  3. The fast path and the slow path are parted (lane.FastPath). The fast path only tests
//     for rare lanes. If there is one, it jumps to the slow path, which redoes those vectors.
//  4. The unroll factor is chosen (unroll.go), and reductions get accumulators (reduce.go).
//  5. The values that outlive a block get vector registers (variables.go), and pointers
//     and bounds get general ones (scalars.go).
//  6. The loop nest is emitted (loops.go, down.go). Each straight-line block in it goes
//     through the register allocator (regalloc.go), which drives the CPU's assembler.
//
// Legalisation is no pass of its own. All code is written through a lane.Builder, which
// expands the operations that the CPU lacks, eliminates common subexpressions, and drops
// dead code.
//
// # The loop nest
//
// Unrolling interleaves the instructions for several vectors, so that each hides the
// latency of the others. One iteration of the unrolled loop is called a round, and each
// vector in it a part. A loop along rows has this shape:
//
//	for each row:
//		the hoisted code
//		while a whole round is left:  the body, unrolled      (the main loop)
//		while a whole vector is left: the body                (the remainder loop)
//		if any columns are left:      the body, under a mask  (the tail)
//		store the row's reductions
//	the slow paths, out of line
//
// A loop down the columns has the two loops interchanged. It cuts the columns into strips
// in the same three widths, and runs through all the rows of each, so that a strip's
// accumulators stay in registers.
//
// Two kinds of function come from no program: the micro-kernels of GEMM (gemm.go), and the
// movers, which transpose or stride through memory (mover.go).
//
// To watch all this happen, set SWELL_DUMP=lane,asm. The folder testdata has examples.
package jit
