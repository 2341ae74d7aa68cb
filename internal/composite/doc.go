// Package composite decomposes operations into simpler ones.
//
// A composite, such as Softmax, Var or Solve, has no kernel. [Define] returns the subgraph
// that it stands for, built on its own arguments. That may hold other composites, so the
// caller expands until only primitives are left. There are three callers. The planner expands
// everything first, so a softmax written by hand fuses just as ours does. Package grad
// differentiates through a definition where it has no better rule. Package split expands what
// it cannot aggregate whole.
//
// A definition is also where an operation's numerical care lives:
//
//   - Softmax and LogSumExp subtract the maximum before they take exponentials.
//   - Mean, Norm, Dot and Prod have a slow path against overflow and underflow. It is a Rare
//     node, whose slow branch computes on a [Scaled] number: see accumulate.go.
//   - Var, LayerNorm and LinRegress take two passes, in units of a power of two: see moments.go.
//
// The composites of linear algebra and signals only broadcast batches and make matrices of
// vectors, so that the routine behind each sees one plain form.
package composite
