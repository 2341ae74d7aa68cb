// Package gemm is the general matrix multiplication C = A B, where A is m by k and B is k by n.
//
// It follows BLIS: plain loops cut the work into blocks that fit the caches, and a generated
// micro-kernel keeps a tile of C in registers while it runs along k.
//
//	for each block of C                      a task
//	    for each block along k
//	        pack B's block into panels       they stay in L2
//	        for each strip of rows
//	            for each panel and tile      the micro-kernel
//	            run the epilogue             after the last block along k
//
// Packing copies B into panels as wide as a tile, so that the micro-kernel reads it in order.
// BLIS packs A too. Here the matrices are row-major and A is only broadcast an element at a
// time, so it is read in place if its rows are contiguous. A constant is packed once, by Compile.
//
// Packing does not pay in three cases (blocking.go). A small B is read in place. If A has few rows,
// B is streamed once in its own order. And if both operands are contiguous along k, and the
// result is thin, each element is a dot product.
//
// The blocks along k and the choice of path fix the order of the sums, and depend on nothing tuned.
// A long k is summed with compensation (carry.go). Large GEMMs may go to a system BLAS (system.go).
package gemm
