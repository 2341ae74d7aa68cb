package graphfile

import (
	"slices"
	"strings"

	"github.com/swell-go/swell/internal/graph"
)

// signature is what package expr guarantees of a call through Go's types, and so what the
// shape rules take for granted.
type signature struct {
	op graph.Op
	// args has a letter for each argument: f for floats, all of one type; c for those that
	// are a Const; m for a mask; n for floats or an index. A + repeats the last.
	args    string
	ints    int // how many, or anyCount
	parts   int // of an operation with several results, which its one integer chooses from
	payload payload
}

const anyCount = -1

// payload is what the bytes of a record are.
type payload uint8

const (
	nothing  payload = iota
	text             // a name
	value            // one element
	elements         // all of an array
	seed
)

// The two records of a gradient: the call of expr.Grad, and each of its results.
const gradCall, gradResult = "Grad", "GradResult"

// special has the operations that take more than a fixed number of arrays of floats.
var special = []struct {
	signature
	ops []graph.Op
}{
	{signature{ints: anyCount, payload: text}, []graph.Op{graph.Input}},
	{signature{ints: anyCount, payload: elements}, []graph.Op{graph.Data}},
	{signature{payload: value}, []graph.Op{graph.Const}},
	{signature{ints: anyCount, payload: value}, []graph.Op{graph.Full}},
	{signature{ints: anyCount, payload: seed}, []graph.Op{graph.Uniform, graph.Normal}},
	{signature{ints: 1}, []graph.Op{graph.Arange}},
	{signature{ints: 2}, []graph.Op{graph.Eye}},

	{signature{args: "n"}, []graph.Op{graph.Cast}},
	{signature{args: "fcc"}, []graph.Op{graph.Clip}},
	{signature{args: "m"}, []graph.Op{graph.Not}},
	{signature{args: "mm"}, []graph.Op{graph.And, graph.Or, graph.Xor}},
	{signature{args: "mff"}, []graph.Op{graph.Where}},
	{signature{args: "f+", ints: 1}, []graph.Op{graph.Concat}},

	{signature{args: "f", payload: text}, []graph.Op{graph.Named}},
	{signature{args: "f", payload: value}, []graph.Op{graph.FullLike}},
	{signature{args: "f", payload: seed}, []graph.Op{graph.UniformLike, graph.NormalLike}},
	{signature{args: "f", ints: 1, payload: value}, []graph.Op{graph.LayerNorm}},
	{signature{args: "f", ints: anyCount}, []graph.Op{
		graph.Sum, graph.Prod, graph.Min, graph.Max, graph.Mean, graph.Var, graph.Std, graph.SampleVar, graph.SampleStd,
		graph.SumAbs, graph.SumSq, graph.MeanAbs, graph.MeanSq, graph.RMS, graph.Norm, graph.LogSumExp,
		graph.Reshape, graph.Transpose, graph.BroadcastTo,
	}},
	{signature{args: "f", ints: 1}, []graph.Op{
		graph.ArgMin, graph.ArgMax, graph.Softmax, graph.LogSoftmax, graph.CumSum,
		graph.Unsqueeze, graph.Squeeze, graph.Flip, graph.Row, graph.Col,
	}},
	{signature{args: "f", ints: 2}, []graph.Op{graph.Step}},
	{signature{args: "f", ints: 3}, []graph.Op{graph.Slice}},
	{signature{args: "ff", ints: 1}, []graph.Op{graph.IRFFT, graph.Convolve, graph.Correlate}},

	{signature{args: "f", ints: 1, parts: 2}, []graph.Op{graph.QR, graph.Eigh, graph.RFFT}},
	{signature{args: "f", ints: 1, parts: 3}, []graph.Op{graph.LU, graph.SVD}},
	{signature{args: "f", ints: 1, parts: 6}, []graph.Op{graph.Eig}},
	{signature{args: "ff", ints: 1, parts: 2}, []graph.Op{graph.FFT, graph.IFFT}},
}

// signatures has each operation that package expr offers, by its name in a file.
var signatures = func() map[string]signature {
	all := map[string]signature{}
	internal := []graph.Op{
		graph.Copy, graph.Contracted, graph.Chain, graph.Random, graph.Grad, graph.Strided,
		graph.ChainDiv, graph.MulNormal, graph.Binade, graph.OutOfRange, graph.Rare,
	}
	for op := graph.Input; op < graph.NumOps; op++ {
		isOffered := op == graph.Det || op == graph.Cholesky ||
			slices.Contains([]graph.Kind{graph.Elementwise, graph.Composite, graph.View}, op.Kind())
		if isOffered && !slices.Contains(internal, op) {
			all[nameOf(op)] = signature{op: op, args: strings.Repeat("f", op.Arity())}
		}
	}
	for _, row := range special {
		for _, row.op = range row.ops {
			all[nameOf(row.op)] = row.signature
		}
	}
	return all
}()

// renamed has the operations whose name in a picture will not do in a file.
var renamed = map[graph.Op]string{graph.DiagMatrix: "DiagMatrix", graph.Slope: "Slope", graph.Intercept: "Intercept"}

func nameOf(op graph.Op) string {
	if name, ok := renamed[op]; ok {
		return name
	}
	return op.String()
}

// hasMode reports whether the one integer of an operation is an expr.Mode.
func hasMode(op graph.Op) bool { return op == graph.Convolve || op == graph.Correlate }
