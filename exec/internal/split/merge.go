package split

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// Partial is what some batches contribute to the aggregates of a pass.
type Partial struct {
	Rows, Batches int
	Aggregates    []PartialAggregate
}

// PartialAggregate is the contribution to one aggregate. It is in float64 for either element type.
type PartialAggregate struct {
	Op    graph.Op
	Parts [][]float64
}

// Partials merges in pairs of like size, so that rounding errors and memory both grow
// only with the logarithm of the number of batches. The order counts only for rounding.
type Partials []Partial

// Add takes over a partial and its memory.
func (ps *Partials) Add(p Partial) {
	if p.Rows == 0 {
		return
	}
	stack := append(*ps, p)
	for top := len(stack) - 1; top > 0 && stack[top-1].Batches < 2*stack[top].Batches; top-- {
		stack[top-1].merge(stack[top])
		stack = stack[:top]
	}
	*ps = stack
}

func (ps Partials) merged() Partial {
	if len(ps) == 0 {
		return Partial{}
	}
	for top := len(ps) - 1; top > 0; top-- {
		ps[top-1].merge(ps[top])
	}
	return ps[0]
}

func (p *Partial) merge(other Partial) {
	p.Rows, p.Batches = p.Rows+other.Rows, p.Batches+other.Batches
	for t, s := range p.Aggregates {
		for i := range s.Parts[0] {
			merges[s.Op](s.Parts, other.Aggregates[t].Parts, i)
		}
	}
}

// merges has, for each kind of aggregate, how element i of b goes into that of a.
var merges = [graph.NumOps]func(a, b [][]float64, i int){
	graph.Sum:       func(a, b [][]float64, i int) { scaledAt(a, i).plus(scaledAt(b, i)).store(a, i) },
	graph.Prod:      func(a, b [][]float64, i int) { scaledAt(a, i).times(scaledAt(b, i)).store(a, i) },
	graph.PlainSum:  func(a, b [][]float64, i int) { a[0][i] += b[0][i] },
	graph.PlainProd: mergePlainProd,
	graph.Min:       func(a, b [][]float64, i int) { a[0][i] = min(a[0][i], b[0][i]) },
	graph.Max:       func(a, b [][]float64, i int) { a[0][i] = max(a[0][i], b[0][i]) },
	graph.ArgMin:    func(a, b [][]float64, i int) { mergeWinner(a, b, i, -1) },
	graph.ArgMax:    func(a, b [][]float64, i int) { mergeWinner(a, b, i, 1) },
	graph.LogSumExp: mergeLogSumExp,
	graph.Var:       mergeComoment,
}

// mergePlainProd is graph.MulNormal in float64.
func mergePlainProd(a, b [][]float64, i int) {
	if a[0][i] *= b[0][i]; math.Abs(a[0][i]) < graph.MinNormal(dtype.Float64) {
		a[0][i] = 0
	}
}

// mergeWinner keeps the position and the value of a NaN, or else of the greater value
// times sign. Of equals it keeps the earlier.
func mergeWinner(a, b [][]float64, i int, sign float64) {
	mine, theirs := sign*a[1][i], sign*b[1][i]
	wins := theirs > mine || math.IsNaN(theirs)
	if theirs == mine || math.IsNaN(theirs) && math.IsNaN(mine) {
		wins = b[0][i] < a[0][i]
	}
	if wins {
		a[0][i], a[1][i] = b[0][i], b[1][i]
	}
}

func mergeLogSumExp(a, b [][]float64, i int) {
	high, low := max(a[0][i], b[0][i]), min(a[0][i], b[0][i])
	if a[0][i] = high; !math.IsInf(high, 0) {
		a[0][i] += math.Log1p(math.Exp(low - high))
	}
}

// mergeComoment is the update of Chan, Golub and LeVeque.
func mergeComoment(a, b [][]float64, i int) {
	share := b[weight][i] / (a[weight][i] + b[weight][i])
	gap := func(centre, rest int) scaled {
		return difference(b[centre][i], a[centre][i]).plus(difference(b[rest][i], a[rest][i]))
	}
	dx, dy := gap(xCentre, xRest), gap(yCentre, yRest)
	between := dx.times(dy).times(scaled{value: a[weight][i] * share})
	scaledAt(a, i).plus(scaledAt(b, i).plus(between)).store(a, i)
	a[weight][i] += b[weight][i]
	shiftMean(&a[xCentre][i], &a[xRest][i], dx.times(scaled{value: share}))
	shiftMean(&a[yCentre][i], &a[yRest][i], dy.times(scaled{value: share}))
}

// shiftMean moves the rest of a mean, or its centre if the rest would overflow.
func shiftMean(centre, rest *float64, by scaled) {
	if moved := *rest + by.float(); !math.IsInf(moved, 0) {
		*rest = moved
	} else {
		*centre, *rest = by.plus(scaled{value: *rest}).plus(scaled{value: *centre}).float(), 0
	}
}
