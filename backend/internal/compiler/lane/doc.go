// Package lane is the lane IR, the intermediate representation of a loop body. Every
// loop and every math function is written in it once. An [Engine] then runs it:
// package jit as machine code, and package interp in plain Go.
//
// # The IR
//
// A [Program] is one basic block in SSA form. Each [Instr] defines one [Value], which is
// its index in the code, and uses only earlier ones. There are no branches: a choice
// is a Select under a mask. An instruction does the same to each lane of a vector, and
// nothing says how many lanes there are, so one program serves every CPU. This is
// max(a*b, 0):
//
//	v0 = Load.f32 op0
//	v1 = Load.f32 op1
//	v2 = Mul.f32 v0, v1
//	v3 = Const.f32 0
//	v4 = Max.f32 v2, v3
//	     Store.f32 op2, v4
//
// The loop around the block is implied. It runs over a matrix of rows by columns, with
// vectors along the rows. A load, a store or a reduction names an [Operand], and the
// caller says in a [Frame] where each operand is and how large the matrix is.
//
// # Transformations
//
// All code is made by a [Builder], which applies three as it goes:
//
//   - Local value numbering: an instruction that equals an earlier one gets that one's
//     value. So a routine may ask for the same constant or product twice at no cost.
//   - Legalisation: an operation that the engine lacks is replaced by others that give
//     the same bits. The rules are in legalize.go.
//   - Dead code elimination (DCE): [Builder.Code] keeps only what leads to an effect.
//
// A pass is therefore a loop that copies instructions into a new Builder.
//
// # Fast path and slow path
//
// Rare is a Select whose mask is almost always false, such as "this angle is too large
// for the short reduction". [FastPath] assumes that it is false, so DCE drops the work
// for the true side, and adds a Guard to check that. When a Guard fails, the engine runs
// the same elements through the [SlowPath], which computes both sides. Lanes whose mask
// is false get the same bits from both, so a result never depends on its neighbours.
//
// # Adding an operation
//
// It needs a constant and a row in op.go, and a loop in interp/genloops, which defines its
// meaning. Each CPU then needs a row of opcodes, or else lists it as illegal and uses
// a rule in legalize.go.
package lane
