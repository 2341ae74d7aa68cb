// Package schedule is the mid-level IR: what the planner makes, and what the backend, the
// executor and the pictures read.
//
// A [Schedule] is a list of steps and the memory between them. A [Buffer] is a stretch of
// memory: the user's, a constant's, or scratch. An [Array] is a buffer or a view of one. A
// [Step] is either a [Call] of a routine on arrays, or some fused loops. A [Loop] is
// straight-line code in SSA form that runs at every index of a shape, and reaches memory only
// through its operands.
//
// Nothing here depends on the value of a symbolic size. At Run, [Schedule.Measure] computes
// the symbols and tests the checks on them, and each array gets a [Layout]: an offset, and a
// stride for each axis. So one schedule, and one compilation of it, serves any batch size and
// any layout of the inputs.
package schedule
