// Package loop runs a step of fused loops, on any lane engine.
//
// A kernel is simple: it runs over one matrix, and each operand is either contiguous or
// constant along a row. A loop may have any rank, and operands in any layout. This package
// bridges the two. Compile makes the kernels once. Fit then does the following for each new
// set of sizes and layouts.
//
//  1. It describes the loop nest: the extent of each axis, and each operand's stride along it (space.go).
//  2. It collapses axes that are adjacent in every operand, and interchanges the rest so that
//     the last two are the kernel's rows and columns (nest.go).
//  3. It tiles those two axes, so that one call of the kernel does one tile (tiling.go).
//  4. It gives each operand that is strided along the columns a buffer in L1, which a tile
//     is copied through. Such an operand is staged.
//
// # Reductions
//
// A kernel reduces either along its rows or down its columns. The tiles that feed the same
// results form a stack, and a tile's place in its stack is its level. To sum the columns of
// a matrix, for example:
//
//	         stack 0  stack 1
//	level 0  [ tile ] [ tile ]
//	level 1  [ tile ] [ tile ]
//	level 2  [ tile ] [ tile ]
//
// A stack is one task. Its partial results are merged pairwise, in a binary tree whose left
// subtrees are complete. If there are too few stacks to occupy the threads, each is divided into
// chunks. A chunk is a subtree, so the division changes no bit (reduce.go). A result that
// overflows or underflows is then recomputed on a slow path (slowpass.go).
//
// # Row pipelines
//
// The loops of a softmax each read the same rows. Such a step runs all its loops over one block of
// rows before the next, so the rows stay in L1, and its temporaries hold only a block (pipeline.go).
package loop
