// Package interp is the portable engine: a vectorised interpreter of lane IR, in plain
// Go. It runs where no code can be generated, and its loops define what each operation
// means.
//
// Interpreting one element at a time would spend all the time on dispatch. So a row is
// cut into tiles of a few hundred elements, and each instruction runs over a whole tile
// before the next starts. A virtual register is a tile's worth of the frame, which
// stays in L1.
//
// Compile turns each instruction into a step, in four stages:
//
//  1. It legalises the few operations that have no loop, and makes a fast and a slow path.
//  2. It looks up each instruction's loop by operation and type. The loops are unrolled
//     by the generator in ./genloops, since Go's compiler does not unroll.
//  3. It fuses neighbours: two arithmetic steps become one superinstruction, and a value
//     that is only stored is computed straight into its operand.
//  4. It allocates the registers by linear scan.
//
// A contiguous load usually copies nothing, since later steps can read the operand in place.
// A constant or a uniform value is kept as one group of lanes, not as a tile.
package interp
