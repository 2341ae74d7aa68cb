// Package plan turns a graph into a schedule of fused steps and the buffers
// between them. It runs nothing and knows no CPU.
//
// Most programs get their plan from exec.Program.Plan, to print it or to draw
// it with package viz. The rest of this comment is for those who work on the planner.
//
// # Rewriting
//
// The planner is a list of passes over a private copy of the graph, each linear in its size.
// The first ones make the graph simple. Composites are decomposed into primitives, and
// broadcasting becomes explicit. Constant folding, exact algebraic rewrites and common
// subexpression elimination (CSE) follow. Views sink through element-wise work to the memory
// beneath it, where they are only strides. Work on rows of a few elements is unrolled, so that
// vectors run across the rows.
//
// # Loop fusion
//
// Some values must be in memory: outputs, reductions, and whatever a view or a routine reads.
// These are the roots. A root's stage is the length of the longest chain of such values that
// it needs. Roots of one stage and one shape cannot depend on each other, so they share a
// loop. Every other node goes into the loops of its users. If there are several, a cheap node
// is rematerialised in each, and a costly one is stored by the first. A loop that has grown
// too large is split where the fewest values are live.
//
// # Scheduling
//
// A loop joins the step that feeds it if each of its rows needs only the same row of that
// step. The two then take turns over a block of rows while it is in the cache, which is how a
// softmax reads its input from memory once. Element-wise work on a GEMM's result joins it
// likewise, as its epilogue.
//
// Steps are ordered depth first, so that few buffers are live at once, and independent
// neighbours form a wave that may run in parallel. Last, buffers whose lifetimes do not meet
// share a slot, as values share registers.
package plan
