// Package graph is the high-level IR: the expression graph behind package expr.
//
// A graph is a DAG of one struct, [Node], which is an operation, its arguments, its
// attributes and the type and shape of its result. A node that a user holds never changes,
// so graphs share nodes freely. The planner rewrites a copy.
//
// # Operations
//
// Each [Op] has one descriptor, in the tables of the files ops_*.go. It names the
// operation's operands, attributes, results and shape rule, and the axes that it couples.
// Code that handles any operation asks the descriptor, as common subexpression elimination
// (CSE), streaming and graph files do. Code that must know each one, such as the gradient
// rules and the lowering, has a table of its own that is indexed by Op. A test in
// internal/tools/complete walks all operations, and names each table that one is missing from.
//
// The [Kind] of an operation says what the planner does with it. A composite is replaced by
// its definition. Element-wise work and reductions fuse into loops. A view is only strides. A
// routine is a call of a kernel, on arrays in memory.
//
// An operation with several results, such as SVD, is one node for each. They differ in Part,
// and each has its own type and shape, so no pass has to know about tuples. The planner
// gathers such siblings into one call.
//
// # Shape inference
//
// [New] runs the operation's shape rule. A [Size] is a number, or a [Symbol] that gets its
// value at Run: an expr.Any, or a formula of other sizes. A rule tests a condition on numbers at
// once, and records one on symbols as a [Check] for Run. A failed rule leaves an [Error] in
// the node, which every node that is built on it inherits. So building never panics, and the
// first mistake is reported with the user's line.
//
// # Views
//
// Every view but Reshape is an affine index map: one [Index] for each axis of its argument.
// Maps compose, so a chain of slices, flips and transposes costs nothing at Run.
package graph
