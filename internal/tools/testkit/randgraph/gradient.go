package randgraph

import (
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// gradient differentiates w * f(v) in x and in w, where v is a chain of random views of x, w is a new
// leaf, and f is a square or a softmax.
func (p *pool[T]) gradient(x number[T]) number[T] {
	// The views go over the positions in x, so the oracle learns where each element of v comes from.
	// Position 0 stands for a zero that Diag put in.
	x = p.known(x)
	v := x.with(x.node, naive.Map1(func(i float64) cell { return exactly(i + 1) }, arange(x.Shape...)))
	for range p.IntN(3) {
		v = p.view(v)
	}
	values, positions := append([]float64{0}, x.floats().Data...), v.floats()
	at, w := naive.Map1(func(i float64) float64 { return values[int(i)] }, positions), p.wholeLeaf(v.Shape)

	f, fOfV := v.node.Square(), naive.Map2(mul, at, at)
	inV := naive.Map2(func(v, w float64) float64 { return 2 * v * w }, at, w.floats())
	if len(v.Shape) > 0 && len(v.Data) > 0 && p.IntN(2) == 0 {
		axis := p.oftenLastAxis(v)
		f, fOfV = v.node.Softmax(axis), naive.Along(naive.Softmax, at, axis)
		average := naive.Unsqueeze(naive.Reduce(naive.Sum, naive.Map2(mul, fOfV, w.floats()), axis), axis)
		inV = naive.Map3(func(s, w, average float64) float64 { return s * (w - average) }, fOfV, w.floats(), average)
	}
	inX := make([]float64, len(values))
	for i, position := range positions.Data {
		inX[int(position)] += inV.Data[i]
	}
	repeats := max(1, len(v.Data)/max(1, len(x.Data))) // how many terms a broadcast adds
	gradients := expr.Grad(f.Mul(w.node), x.node, w.node)
	return p.settleSome(
		near(gradients[0], naive.Array[float64]{Data: inX[1:], Shape: x.Shape}, float64(repeats), v, w),
		near(gradients[1], fOfV, 0, v, w))
}
