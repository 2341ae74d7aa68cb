package randgraph

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file deals with results whose last bits depend on the backend and the plan.

// estimate is a result that must lie near the oracle's, which is in float64. It never enters a pool
// as it is, since its error would spread to all that follows.
type estimate[T dtype.Float] struct {
	number[T]
	tolerance
}

// tolerance says how far a result may be from the oracle's. The zero value allows nothing.
type tolerance struct {
	distance float64
	symmetry
}

// symmetry is the freedom that the definition of a result leaves.
type symmetry uint8

const (
	unique   symmetry = iota
	upToSign          // as for an eigenvector: only magnitudes are compared, and the oracle holds those
)

// relativeTolerance is 1024 epsilons in float32. In float64 it is 4096, since there the oracle rounds too.
func relativeTolerance[T dtype.Float]() float64 {
	if dtype.Of[T]() == dtype.Float32 {
		return 0x1p-13
	}
	return 0x1p-40
}

// near returns an estimate whose tolerance is relative to its largest element, or to leastSize if that
// is more. Give a leastSize where terms can cancel.
func near[T dtype.Float](node expr.Expr[T], want naive.Array[float64], leastSize float64, operands ...number[T]) estimate[T] {
	e := estimate[T]{number: number[T]{node: node, Array: naive.Map1(exactly[float64], want)}}
	e.distance = relativeTolerance[T]() * max(largest(want.Data), leastSize)
	for _, x := range operands {
		e.lineage = join(e.lineage, x.lineage)
	}
	return e
}

// forgive replaces each result that is within the tolerance with the oracle's.
func (t tolerance) forgive(results []float64, want []cell) {
	for i, v := range results[:min(len(results), len(want))] {
		if t.symmetry == upToSign {
			v = math.Abs(v)
		}
		if t.distance > 0 && math.Abs(v-want[i].strict) <= t.distance {
			results[i] = want[i].strict
		}
	}
}

// settle returns a value with exact bits for an estimate, and may make the estimate an output too.
func (p *pool[T]) settle(e estimate[T]) number[T] {
	if p.IntN(4) == 0 {
		addOutput(p.Graph, e.number, e.tolerance, outNumber)
	}
	return e.snapped()
}

// settleSome is settle for the results of one call. Each may be left unused, or be an output, or go on
// in the graph, and may pass through a view first. One always goes on, and is returned.
func (p *pool[T]) settleSome(results ...estimate[T]) (y number[T]) {
	kept := p.IntN(len(results))
	for i, e := range results {
		if p.IntN(3) == 0 {
			e.number = p.view(e.number)
		}
		switch use := p.IntN(3); {
		case i == kept:
			y = p.settle(e)
		case use == 0:
			addOutput(p.Graph, e.number, e.tolerance, outNumber)
		case use == 1:
			p.values = append(p.values, p.settle(e))
		}
	}
	return y
}

// snapped rounds the estimate, in the graph, to a grid whose step is a power of two from 2 to 4 times
// the tolerance. Plain rounding would be flaky wherever the true value lies half way between two grid
// points. So a constant is added first, which moves the oracle's value of each element onto the grid.
func (e estimate[T]) snapped() number[T] {
	_, exponent := math.Frexp(2 * e.distance)
	unit, node := math.Ldexp(1, exponent), e.node
	if e.symmetry == upToSign {
		node = node.Abs()
	}
	offsets := naive.Map1(func(c cell) T {
		if math.IsNaN(c.strict) || math.IsInf(c.strict, 0) {
			return 0
		}
		return T(math.Round(c.strict/unit) - c.strict/unit)
	}, e.Array)
	node = node.MulScalar(T(1 / unit)).Add(constantOf(offsets)).Round()
	// Adding +0 makes +0 of both zeros.
	return e.with(node.MulScalar(T(unit)).AddScalar(0), naive.Map1(func(c cell) cell { return exactly(math.Round(c.strict/unit)*unit + 0) }, e.Array))
}
