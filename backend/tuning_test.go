package backend_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/compiler/jit"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/backend/internal/compiler/neon"
	"github.com/swell-go/swell/backend/internal/compiler/x86"
	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
	"github.com/swell-go/swell/internal/tools/testkit/poison"
	"github.com/swell-go/swell/internal/tuning"
)

// TestTuningChangesNoBit holds every field of tuning.Params to its promise. The data is
// random floats, whose sums round differently in almost any other order.
func TestTuningChangesNoBit(t *testing.T) {
	for _, b := range backend.Available() {
		var configs []exec.Config
		for i, params := range tunings() {
			configs = append(configs, exec.Config{Backend: retuned(b, params), Threads: 1 + i%3})
		}
		t.Run(b.Name()+"/float32", func(t *testing.T) { compareTunings(t, configs, orderedWork[float32]()) })
		t.Run(b.Name()+"/float64", func(t *testing.T) { compareTunings(t, configs, orderedWork[float64]()) })
	}
}

// tunings returns the reference, and then others that are far from it.
func tunings() []*tuning.Params {
	random := rand.New(rand.NewPCG(1, 3))
	anyFactor := func() float64 { return math.Exp2(12*random.Float64() - 6) }
	all := []*tuning.Params{
		tuning.For(tuning.Reference()),
		scaled(tuning.Reference(), func() float64 { return 1.0 / 64 }),
		scaled(tuning.Reference(), func() float64 { return 64 }),
		scaled(tuning.Caches{L1: 16 << 10, L2: 128 << 10, L3: 2 << 20}, anyFactor),
		scaled(tuning.Caches{L1: 192 << 10, L2: 16 << 20, L3: 1 << 30}, anyFactor),
	}
	for i := 0; i < 3 && !testing.Short(); i++ {
		all = append(all, scaled(tuning.Reference(), anyFactor))
	}
	return all
}

// scaled multiplies each parameter by a factor. It finds them by reflection, so that a
// new one cannot be forgotten.
func scaled(caches tuning.Caches, factor func() float64) *tuning.Params {
	params := tuning.For(caches)
	for _, group := range reflect.ValueOf(params).Elem().Fields() {
		for _, field := range group.Fields() {
			if field.CanFloat() {
				field.SetFloat(field.Float() * factor())
			} else {
				field.SetInt(int64(min(max(float64(field.Int())*factor(), 1), math.MaxInt32)))
			}
		}
	}
	params.Codegen.MinFree = max(params.Codegen.MinFree, tuning.DefaultCodegen().MinFree) // which is the least that works
	return params
}

// retuned returns a backend like b with other parameters.
func retuned(b backend.Backend, params *tuning.Params) backend.Backend {
	parts := compose.PartsOf(b)
	parts.Tuning = params
	if cpu := map[string]*machine.CPU{"avx512": x86.AVX512, "avx2": x86.AVX2, "neon": neon.CPU}[b.Name()]; cpu != nil {
		own := *cpu
		own.Tuning = params.Codegen
		parts.Engine = jit.New(&own)
	}
	return compose.New(parts)
}

// workload is some outputs, and the data for their inputs.
type workload[T dtype.Float] struct {
	name     string
	outputs  []expr.Expr[T]
	bindings []exec.Binding
}

func compareTunings[T dtype.Float](t *testing.T, configs []exec.Config, workloads []workload[T]) {
	for i, w := range workloads {
		var want [][]T
		for c, config := range configs {
			config.Relaxed = i%3 == 2
			got := w.run(t, config)
			if c == 0 {
				want = got
			}
			for o := range got {
				for e, v := range got[o] {
					if math.Float64bits(float64(v)) != math.Float64bits(float64(want[o][e])) {
						t.Errorf("%s: output %d, element %d is %v, but %v under tuning %d", w.name, o, e, want[o][e], v, c)
						break
					}
				}
			}
		}
	}
}

func (w *workload[T]) run(t *testing.T, config exec.Config) (results [][]T) {
	prog, err := config.Compile(expr.Nodes(w.outputs...)...)
	require.NoError(t, err, w.name)
	bindings := slices.Clip(w.bindings)
	for _, y := range w.outputs {
		result := poison.Make[T](naive.Size(y.Shape()))
		results, bindings = append(results, result), append(bindings, exec.Out(y, result))
	}
	require.NoError(t, prog.Run(t.Context(), bindings...), w.name)
	for _, result := range results {
		poison.Check(t, result)
	}
	return results
}

// workloads collects workloads. The inputs that it makes belong to the next one that is added.
type workloads[T dtype.Float] struct {
	*rand.Rand
	all      []workload[T]
	bindings []exec.Binding
	shapes   string
}

func (w *workloads[T]) values(shape ...int) []T {
	data := make([]T, naive.Size(shape))
	for i := range data {
		data[i] = T(w.NormFloat64())
	}
	return data
}

// input returns a random input, which lies in memory by rows or, if transposed, by columns.
func (w *workloads[T]) input(transposed bool, shape ...int) expr.Expr[T] {
	x, strides := expr.Input[T](fmt.Sprint("x", len(w.bindings)), shape...), make([]int, len(shape))
	for a := range shape {
		if strides[a] = naive.Size(shape[a+1:]); transposed {
			strides[a] = naive.Size(shape[:a])
		}
	}
	w.bindings = append(w.bindings, exec.InStrided(x, w.values(shape...), 0, shape, strides))
	w.shapes += fmt.Sprint(" ", shape, " by ", strides)
	return x
}

func (w *workloads[T]) add(name string, outputs ...expr.Expr[T]) {
	w.all = append(w.all, workload[T]{name + w.shapes, outputs, w.bindings})
	w.bindings, w.shapes = nil, ""
}

// orderedWork returns work of every kind that has an order of additions, on each of its paths.
func orderedWork[T dtype.Float]() []workload[T] {
	w := &workloads[T]{Rand: rand.New(rand.NewPCG(2, 3))}
	for _, transposed := range []bool{false, true} {
		w.addReductions(transposed)
		w.addProducts(transposed)
	}
	w.addRoutines()
	return w.all
}

func (w *workloads[T]) addReductions(transposed bool) {
	for _, shape := range [][]int{{3, 70_001}, {20_011, 3}, {2500, 90}, {37, 5000}, {300, 333}} {
		for axis := range 2 {
			w.add("light sum", w.input(transposed, shape...).SumSq(axis))
			w.add("costly sum", w.input(transposed, shape...).Sin().Tanh().Sum(axis))
			w.add("pipeline", w.input(transposed, shape...).LayerNorm(axis, 1e-5))
		}
		x := w.input(transposed, shape...)
		w.add("totals", x.Sum(), x.MulScalar(1e-3).AddScalar(1).Prod())
	}
	x := w.input(transposed, 7, 300, 130).Slice(2, 0, 101) // whose axes cannot be collapsed
	w.add("several axes", x.Sum(), x.Sum(0, 2), x.Sum(0, 1), x.Exp().Sum(1, 2), x.Softmax(1))

	// The squares of about one line in ten overflow, so those lines take the slow pass.
	huge := T(math.Sqrt(math.MaxFloat32))
	if dtype.Of[T]() == dtype.Float64 {
		huge = T(math.Sqrt(math.MaxFloat64))
	}
	for axis := range 2 {
		x := w.input(transposed, 300, 300)
		w.add("slow pass", expr.Where(x.Greater(expr.Const[T](3.4)), x.MulScalar(huge), x).Norm(axis))
	}
}

func (w *workloads[T]) addProducts(transposed bool) {
	for _, size := range [][3]int{{70, 600, 150}, {300, 20, 270}, {2, 700, 1100}, {20, 30, 40}, {6, 16_500, 20}} {
		m, k, n := size[0], size[1], size[2]
		w.add("product", w.input(false, m, k).MatMul(w.input(transposed, k, n)))
	}
	w.add("constant and epilogue", w.input(transposed, 2, 60, 530).MatMul(expr.Of(w.values(530, 90), 530, 90)).Tanh())
}

func (w *workloads[T]) addRoutines() {
	for _, taps := range []int{5, 128, 129} {
		w.add("convolution", w.input(false, 20_000).Convolve(w.input(false, taps), expr.ModeFull))
	}
	for _, shape := range [][]int{{100, 60}, {2, 20_000}, {1009}} {
		re, im := w.input(false, shape...).RFFT()
		w.add("transform", re, im)
	}
	x := w.input(false, 300, 400)
	w.add("scan and copy", x.CumSum(0), x.CumSum(1), expr.Concat(0, x.T(), x.T()))

	const n = 150
	a := w.input(false, n, n)
	_, l, u := a.LU()
	w.add("factorizations", l, u, a.Solve(w.input(false, n, 70)), a.MatMul(a.T()).Add(expr.Eye[T](n)).Cholesky())
	w.add("least squares", w.input(false, 600, 12).LstSq(w.input(false, 600, 70)))
}
