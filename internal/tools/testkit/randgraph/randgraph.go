// Package randgraph makes random graphs for tests, and works out beside each what it must compute.
//
// A graph grows in steps. Each step picks an earlier value and a row of the table in table.go, which
// builds an operation on the value and computes the result with package naive, the oracle. Every value
// has the same bits on every backend and under every plan, so whole graphs can be compared exactly.
// A row achieves that in one of three ways:
//
//   - Exact. Arithmetic and views have only one right result. So do sums and products, once their
//     operands are made small whole numbers or powers of two (operand.go).
//   - Estimated. A variance, a factorisation or a transform gets well-conditioned operands, and must
//     come within a tolerance of the oracle. The graph then rounds the error away (estimate.go).
//   - Opaque. For a math function of any operand, or a random array, the oracle knows only the shape.
//     All backends must still agree with each other on it, and on all that follows from it.
//
// For exec.Config.Relaxed the oracle also has an interval for each element (cell.go).
package randgraph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/roundtrip"
)

// Graph is a random graph, with data for its inputs.
type Graph struct {
	*rand.Rand
	maxElements int   // bounds every array, to keep the oracle quick
	sizes       []int // the few that its axes have, so that shapes often match

	narrow pool[float32]
	wide   pool[float64]
	masks  []mask

	outputs []output
	twins   roundtrip.Twins // if it stands for the graph that a file gave back
}

// value is a node and what it must be.
type value[N expr.Node] struct {
	node N
	naive.Array[cell]
	lineage
}

type number[T dtype.Float] = value[expr.Expr[T]]

// with returns a value that is computed from v alone.
func (v value[N]) with(node N, a naive.Array[cell]) value[N] { return value[N]{node, a, v.lineage} }

// floats returns the elements as they are without Relaxed.
func (v value[N]) floats() naive.Array[float64] { return strictArray[float64](v.Array) }

// lineage is what a value inherits from all that it is computed from.
type lineage struct {
	inputs []*input
	opaque bool // the oracle knows only the shape
}

func opaque[T dtype.Float](x number[T]) number[T] {
	x.opaque = true
	return x
}

func join(parents ...lineage) (l lineage) {
	for _, parent := range parents {
		l.opaque = l.opaque || parent.opaque
		for _, in := range parent.inputs {
			if !slices.Contains(l.inputs, in) {
				l.inputs = append(l.inputs, in)
			}
		}
	}
	return l
}

// pool is the values of one type so far.
type pool[T dtype.Float] struct {
	*Graph
	values []number[T]
}

// step builds an operation on a value. It returns the value itself if that does not suit the operation.
type step[T dtype.Float] func(x number[T]) number[T]

// steps adapts rows of another type for the table.
func steps[T dtype.Float, Build any](rows []row[Build], adapt func(Build) step[T]) []row[step[T]] {
	return each(func(r row[Build]) row[step[T]] { return row[step[T]]{r.op, adapt(r.build)} }, rows)
}

// grower returns a function that adds a random step to the pool.
func (p *pool[T]) grower() func() {
	var tickets [][]row[step[T]]
	for _, f := range p.table() {
		tickets = append(tickets, slices.Repeat(list(f.rows), f.weight)...)
	}
	return func() {
		y := choose(p.Graph, choose(p.Graph, tickets...)...).build(p.pick())
		p.values = append(p.values, y)
	}
}

// empty returns the graph of a seed before its first step.
func empty(seed int) *Graph {
	g := &Graph{Rand: rand.New(rand.NewPCG(2, uint64(seed)))}
	g.narrow.Graph, g.wide.Graph, g.maxElements = g, g, 40_000
	if seed%100 == 99 { // large enough for several of the largest tiles
		g.maxElements, g.sizes = 400_000, []int{g.IntN(200_000)}
	}
	for range 3 {
		g.sizes = append(g.sizes, choose(g, 1, 2, 3, 4, 5, 7, 8, 12, 16, 17, 33, 64, 70, 1+g.IntN(16), 1+g.IntN(300), g.IntN(2), g.IntN(9000)))
	}
	return g
}

// New returns the graph of a seed.
func New(seed int) *Graph {
	g := empty(seed)
	growNarrow, growWide := g.narrow.grower(), g.wide.grower()
	share := choose(g, 0, 0.5, 1) // of the operations that are in float32
	for range 1 + g.IntN(choose(g, 6, 30, 30, 150)) {
		if g.Float64() < share {
			growNarrow()
		} else {
			growWide()
		}
	}
	g.narrow.chooseOutputs()
	g.wide.chooseOutputs()
	for _, m := range g.masks {
		if g.IntN(8) == 0 {
			addOutput(g, m, tolerance{}, outMask)
		}
	}
	return g
}

// Outputs returns the nodes to compile.
func (g *Graph) Outputs() (nodes []expr.Node) {
	for _, o := range g.outputs {
		nodes = append(nodes, o.node)
	}
	return g.twins.All(nodes)
}

// Reloaded returns the graph that comes of saving and loading this one.
func (g *Graph) Reloaded(t testing.TB) *Graph {
	t.Helper()
	nodes := g.Outputs()
	for _, in := range g.inputs() {
		nodes = append(nodes, in.node)
	}
	reloaded := *g
	reloaded.twins = roundtrip.Reload(t, nodes...)
	return &reloaded
}

// inputs returns those that the outputs need.
func (g *Graph) inputs() []*input {
	var all lineage
	for _, o := range g.outputs {
		all = join(all, o.lineage)
	}
	return all.inputs
}

// DefaultCount is how many graphs, from seed 0 on, are sure to have every operation among them.
const DefaultCount = 400

// Count returns how many graphs a test should try: n, or a tenth with -short.
func Count(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}

func choose[E any](g *Graph, options ...E) E { return options[g.IntN(len(options))] }

func list[E any](elements ...E) []E { return elements }

func each[A, B any](f func(A) B, as []A) []B {
	bs := make([]B, len(as))
	for i, a := range as {
		bs[i] = f(a)
	}
	return bs
}

func (g *Graph) shape() []int {
	shape := []int{}
	for range choose(g, 0, 1, 1, 2, 2, 2, 2, 3, 3, 4) {
		if size := choose(g, g.sizes...); extent(shape)*size <= g.maxElements {
			shape = append(shape, size)
		}
	}
	return shape
}

// extent is the size of a shape without its empty axes. An empty array still gets a slice that
// large from layout.
func extent(shape []int) int {
	return naive.Size(slices.DeleteFunc(slices.Clone(shape), func(size int) bool { return size == 0 }))
}

// pick returns a value, most often a recent one.
func (p *pool[T]) pick() number[T] {
	if len(p.values) == 0 || p.IntN(15) == 0 {
		return p.leaf(p.shape())
	}
	return p.values[len(p.values)-1-p.IntN(min(len(p.values), choose(p.Graph, 1, 3, 100)))]
}

// partner returns a value that broadcasts with all the given ones.
func (p *pool[T]) partner(others ...sized) number[T] {
	for range 4 {
		if y := p.pick(); p.fits(append(others, y.sized())...) {
			return y
		}
	}
	var shape []int
	for _, other := range others {
		shape = naive.Broadcast(shape, other.actual)
	}
	shape = shape[p.IntN(len(shape)+1)*p.IntN(2):]
	if len(shape) > 0 && p.IntN(3) == 0 {
		shape[p.IntN(len(shape))] = 1
	}
	return p.leaf(shape)
}

// sized is a shape in the Run, and as the graph knows it.
type sized struct{ actual, declared []int }

func (v value[N]) sized() sized { return sized{v.Shape, v.node.Shape()} }

// fits reports whether shapes broadcast, where an Any does not stretch.
func (g *Graph) fits(shapes ...sized) bool {
	var result []int
	for _, s := range shapes {
		result = naive.Broadcast(result, s.actual)
	}
	for _, s := range shapes {
		for a, size := range s.actual {
			if size != result[len(result)-len(s.actual)+a] && s.declared[a] != 1 {
				return false
			}
		}
	}
	return extent(result) <= g.maxElements
}
