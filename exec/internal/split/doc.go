// Package split cuts a graph into passes over batches of its rows, for package stream
// and for the Beam transform.
//
// The rows are the first axis of each input whose size there is Any. The graph is walked once,
// arguments first, and each node turns out to be one of three things:
//
//   - It has rows, of which each follows from the same row of its arguments. It runs on each
//     batch. The operation's descriptor says which axes it couples, and so whether this holds.
//   - It reduces the rows, and so is an aggregate. Each batch gives a partial one, and those
//     merge. Whatever needs an aggregate waits for the next pass, in which it is one more input.
//   - It has nothing to do with rows. If it is costly, it is hoisted out of the batches.
//
// Any other node is refused by name. Each pass is then an ordinary exec.Program.
//
// The caller drives the passes:
//
//	known := s.Start(fixed)
//	for pass := range s.Passes() {
//		s.Open(ctx, pass, known)
//		for each batch { partial := s.Run(...); partials.Add(partial) }
//		s.Close(ctx, pass, known, partials)
//	}
//	s.Aggregates(ctx, known)
package split
