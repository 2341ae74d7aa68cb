package randgraph

import (
	"slices"

	"github.com/swell-go/swell/internal/graph"
)

// table lists the operations that random graphs are made of.
var table = []graph.Op{
	graph.Input, graph.Data, graph.Const, graph.Named, graph.Cast, graph.ArangeLike, graph.NormalLike,
	graph.Add, graph.Sub, graph.Mul, graph.Div, graph.Mod, graph.Minimum, graph.Maximum, graph.MulAdd,
	graph.Neg, graph.Abs, graph.Square, graph.Sqrt, graph.Recip, graph.Floor, graph.Trunc, graph.Round, graph.Clip, graph.Relu,
	graph.Exp, graph.Expm1, graph.Log, graph.Sin, graph.Tan, graph.Tanh, graph.Erfc, graph.Asinh, graph.Pow,
	graph.Less, graph.GreaterEq, graph.NotEqual, graph.And, graph.Or, graph.Xor, graph.Not, graph.Where,
	graph.Sum, graph.Mean, graph.Min, graph.Max, graph.ArgMax, graph.CumSum, graph.MatMul,
	graph.T, graph.Transpose, graph.Unsqueeze, graph.BroadcastLike, graph.Slice, graph.Step, graph.Diag, graph.DiagMatrix,
	graph.Col, graph.Reshape, graph.Concat,
}

// Covers reports whether the table has an entry for an operation.
func Covers(op graph.Op) bool { return slices.Contains(table, op) }
