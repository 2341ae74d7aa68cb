package loop_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/compiler/interp"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
	"github.com/swell-go/swell/internal/tuning"
)

// spy is an engine that shows a test each tile before the kernel runs on it.
type spy struct {
	lane.Engine
	maxSpan int // if not 0, it lowers each kernel's Span, so that small arrays make tall stacks
	onTile  func(*lane.Program, *lane.Kernel, lane.Frame)
}

func (s *spy) Compile(p *lane.Program) (lane.Kernel, error) {
	kernel, err := s.Engine.Compile(p)
	if s.maxSpan != 0 {
		kernel.Span = min(kernel.Span, s.maxSpan)
	}
	run := kernel.Run
	kernel.Run = func(frame lane.Frame) {
		s.onTile(p, &kernel, frame)
		run(frame)
	}
	return kernel, err
}

// eval runs y on one thread, with the spy as its engine.
func (s *spy) eval(t *testing.T, params *tuning.Params, y expr.Expr[float64], input exec.Binding) []float64 {
	prog, err := exec.Config{Backend: compose.New(compose.Parts{Engine: s, Tuning: params}), Threads: 1}.Compile(y)
	require.NoError(t, err)
	result := poison.Make[float64](naive.Size(y.Shape()))
	require.NoError(t, prog.Run(t.Context(), input, exec.Out(y, result)))
	return result
}

// numbered is an array in some layout, each of whose elements is its own row-major position.
// It is the only float32 in its graph, so a spy can recognize it even in a staged copy.
type numbered struct {
	shape, strides []int
	offset         int
	data           []float32
}

// randomNumbered has axes of awkward lengths, which lie in any order, with gaps or backwards.
func randomNumbered(random *rand.Rand) (a numbered) {
	const mostElements = 60_000
	lengths := []int{1, 2, 3, 7, 16, 17, 63, 64, 65, 130, 257, 1000, 4099, 20_001}
	for a.shape == nil || naive.Size(a.shape) > mostElements {
		a.shape = make([]int, 1+random.IntN(4))
		for axis := range a.shape {
			a.shape[axis] = lengths[random.IntN(len(lengths))]
		}
	}
	order, isPlain := random.Perm(len(a.shape)), random.IntN(3) == 0
	if isPlain || random.IntN(2) == 0 {
		slices.SortFunc(order, func(a, b int) int { return b - a })
	}
	a.strides = make([]int, len(a.shape))
	size := 1
	for _, axis := range order {
		if !isPlain {
			size += random.IntN(2)
		}
		a.strides[axis], size = size, size*a.shape[axis]
		if !isPlain && random.IntN(5) == 0 {
			a.offset += (a.shape[axis] - 1) * a.strides[axis]
			a.strides[axis] = -a.strides[axis]
		}
	}
	a.data = make([]float32, size)
	for position := range naive.Size(a.shape) {
		at := a.offset
		for axis, i := range a.index(position) {
			at += i * a.strides[axis]
		}
		a.data[at] = float32(position)
	}
	return a
}

func (a *numbered) index(position int) []int {
	index := make([]int, len(a.shape))
	for axis, length := range slices.Backward(a.shape) {
		index[axis], position = position%length, position/length
	}
	return index
}

// sums returns the sums over some axes, and for each position which of them it is in.
func (a *numbered) sums(axes []int) (sums []float64, sumOf []int) {
	for position := range naive.Size(a.shape) {
		result := 0
		for axis, i := range a.index(position) {
			if !slices.Contains(axes, axis) {
				result = result*a.shape[axis] + i
			}
		}
		if result == len(sums) {
			sums = append(sums, 0)
		}
		sums[result] += float64(position)
		sumOf = append(sumOf, result)
	}
	return sums, sumOf
}

// countVisits returns a spy that counts, for each program, its visits to each element of a.
func (a *numbered) countVisits(visits map[*lane.Program][]int) *spy {
	return &spy{Engine: interp.Engine{}, onTile: func(p *lane.Program, _ *lane.Kernel, frame lane.Frame) {
		size, args := frame.Header(), frame.Args(len(p.Operands))
		for i, o := range p.Operands {
			if o.Size != 4 {
				continue
			}
			if visits[p] == nil {
				visits[p] = make([]int, naive.Size(a.shape))
			}
			for row := range size.Rows {
				for _, position := range mem.Slice[float32](mem.FromBits(args[i].Start+uintptr(row*args[i].RowStride)), size.Cols*o.Fields) {
					visits[p][int(position)]++
				}
			}
		}
	}}
}

func TestTilesCoverEachElementOnce(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 4))
		a, params := randomNumbered(random), tuning.For(tuning.Reference())
		params.Loop.MaxTile, params.Loop.StagedTile = 64<<random.IntN(11), 64<<random.IntN(7)
		params.Loop.MinChunk, params.Loop.MaxTasks = 1<<random.IntN(16), 1+random.IntN(300)
		input := expr.Input[float32]("x", a.shape...)
		x, rank := expr.Cast[float64](input), len(a.shape)

		check := func(name string, y expr.Expr[float64], want func(i int) float64) {
			name = fmt.Sprintf("seed %d: %s of %v by %v", seed, name, a.shape, a.strides)
			visits := map[*lane.Program][]int{}
			engine := a.countVisits(visits)
			engine.maxSpan = []int{0, 64, 200}[random.IntN(3)]
			for i, got := range engine.eval(t, params, y, exec.InStrided(input, a.data, a.offset, a.shape, a.strides)) {
				if got != want(i) {
					t.Fatalf("%s: result %d is %v, not %v", name, i, got, want(i))
				}
			}
			require.NotEmpty(t, visits, name)
			for _, counts := range visits {
				require.Equal(t, [2]int{1, 1}, [2]int{slices.Min(counts), slices.Max(counts)}, "%s: the fewest and most visits", name)
			}
		}
		check("element-wise", x.AddScalar(1), func(i int) float64 { return float64(i + 1) })

		axes := random.Perm(rank)[:1+random.IntN(rank)]
		sums, _ := a.sums(axes)
		check(fmt.Sprint("sum along ", axes), x.Sum(axes...), func(i int) float64 { return sums[i] })

		axis := random.IntN(rank) // a row pipeline, if a long axis comes before it
		sums, sumOf := a.sums([]int{axis})
		check(fmt.Sprint("centring along ", axis), x.Sub(x.Sum(axis).Unsqueeze(axis)), func(i int) float64 { return float64(i) - sums[sumOf[i]] })
	}
}

// A time estimate cannot cut a reduced axis, so this is what keeps a costly reduction preemptible.
func TestCostlyReductionsMakeShortCalls(t *testing.T) {
	const mostInstructions = 600_000 // on vectors: about 100 µs
	for _, b := range backend.Available() {
		if b.Name() == backend.Portable().Name() {
			continue // Go preempts its own code
		}
		for _, degree := range []int{30, 100, 240, 480} {
			for _, c := range []struct{ shape, axes []int }{
				{[]int{2, 40_001}, []int{1}}, {[]int{600, 201}, []int{0}}, {[]int{600, 201}, []int{0, 1}}, {[]int{5000, 18}, []int{0, 1}},
			} {
				input := expr.Input[float64]("x", c.shape...)
				x := input.Slice(1, 1, expr.End) // so that the rows cannot be joined
				y := x
				for range degree {
					y = y.Mul(x).Add(x)
				}
				longest := 0
				engine := &spy{Engine: compose.PartsOf(b).Engine, onTile: func(p *lane.Program, k *lane.Kernel, frame lane.Frame) {
					longest = max(longest, frame.Header().Rows*((frame.Header().Cols+k.Lanes-1)/k.Lanes)*len(p.Code))
				}}
				engine.eval(t, tuning.For(tuning.Reference()), y.Sum(c.axes...), exec.In(input, make([]float64, naive.Size(c.shape))))
				assert.Positive(t, longest)
				assert.LessOrEqual(t, longest, mostInstructions, "%s, degree %d, %v", b.Name(), degree, c)
			}
		}
	}
}
