// Package x86 is the machine.Assembler for AVX-512 and for AVX2 with FMA. It is plain Go,
// and builds anywhere.
//
// Instruction selection is a table. Most lane operations are one instruction, so
// opcodes.go maps each to two rows of Intel's manual, for lanes of 32 and of 64 bits.
// Then encode.go lays a row out in bytes, with a VEX prefix for AVX2 or an EVEX prefix for
// AVX-512. What takes several instructions is in vector.go if the two sets agree, and
// otherwise in avx2.go and avx512.go. They differ mostly in masks:
//
//	              AVX-512              AVX2
//	a mask        a k register         a vector with all ones in the true lanes
//	Select        VBLENDM              VBLENDV
//	a row's tail  any move, under k7   VMASKMOV, and bytes one at a time
//
// In a loop that mixes widths, all vectors have as many lanes as the 64-bit ones, so a
// 32-bit value takes a register of half the size.
//
// Code is emitted in one pass. Every jump, and every read of the constant pool that follows
// the code, has a 32-bit displacement, which Finish patches.
package x86
