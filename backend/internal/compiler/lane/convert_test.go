package lane_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tools/testkit/guard"
)

func onEveryEngine(t *testing.T, test func(*testing.T, lane.Engine)) {
	for _, b := range backend.Available() {
		t.Run(b.Name(), func(t *testing.T) { test(t, compose.PartsOf(b).Engine) })
	}
}

// run compiles a program and runs it once.
func run(t *testing.T, e lane.Engine, p *lane.Program, rows, cols int, args ...lane.Arg) {
	t.Helper()
	kernel, err := e.Compile(p)
	require.NoError(t, err)
	var arena mem.Arena
	arena.Grow(kernel.FrameSize)
	frame := lane.Frame{Addr: arena.Addr}
	*frame.Header() = lane.Header{Rows: rows, Cols: cols}
	copy(frame.Args(len(args)), args)
	kernel.Run(frame)
}

type number interface {
	dtype.Float | int | int64
}

// access returns how lane code reads and writes an array of N.
func access[N number]() (t lane.Type, operand lane.Operand, load, store lane.Op) {
	switch any(N(0)).(type) {
	case float32:
		t = lane.F32
	case float64:
		t = lane.F64
	case int64:
		t = lane.I64
	case int:
		return lane.TypeOf(dtype.Int), lane.Operand{Size: dtype.Int.Size(), Fields: 1}, lane.LoadInt, lane.StoreInt
	}
	return t, lane.Operand{Size: t.Size(), Fields: 1}, lane.Load, lane.Store
}

// checkConversion converts values in a loop, with no readable memory after either array.
// It tries several lengths, so that a vector's tail has every size.
func checkConversion[From, To number](t *testing.T, e lane.Engine, values []From, oracle func(From) To) {
	t.Helper()
	from, in, load, _ := access[From]()
	to, out, _, store := access[To]()
	b := lane.NewBuilder(&lane.OpSet{})
	b.OpImm(store, 1, b.Convert(to, b.Source(load, from, 0)))
	p := &lane.Program{Code: b.Code(), Operands: []lane.Operand{in, out}}
	for skipped := range 8 {
		src := guard.Copy(t, guard.After, values[skipped:])
		dst := guard.Copy(t, guard.After, make([]To, len(src)))
		run(t, e, p, 1, len(src), lane.Arg{Start: mem.Of(src).Bits()}, lane.Arg{Start: mem.Of(dst).Bits()})
		for i, v := range src {
			if want := oracle(v); dst[i] != want || math.Signbit(float64(dst[i])) != math.Signbit(float64(want)) {
				t.Fatalf("%T %v gives %T %v, want %v", v, v, want, dst[i], want)
			}
		}
		runtime.KeepAlive(src)
	}
}

// hardIntegers returns integers of every length and both signs: random ones, powers of two,
// the ties of rounding to float32 and to float64, and their neighbours.
func hardIntegers() (values []int64) {
	random := rand.New(rand.NewPCG(5, 6))
	for bit := range 64 {
		power := int64(1) << bit
		for _, v := range []int64{power, power + power>>24, power + 3*(power>>24), power + power>>53, power + 3*(power>>53), random.Int64() >> bit} {
			values = append(values, v-1, v, v+1, -v-1, -v, -v+1)
		}
	}
	return values
}

func hardFloats[T dtype.Float]() []T {
	values := []T{T(math.NaN()), T(math.Inf(1)), T(math.Inf(-1)), T(math.Copysign(0, -1)), 1e-40, -1e-40, 1e30, -1e30}
	for _, v := range hardIntegers() {
		values = append(values, T(v), T(v)+0.5, T(v)-0.25, T(math.Nextafter(float64(v), 0)))
	}
	return append(values, values[:8]...)
}

func truncated[T dtype.Float](v T) int64 {
	if math.IsNaN(float64(v)) || math.IsInf(float64(v), 0) {
		return math.MinInt64
	}
	if whole, _ := big.NewFloat(float64(v)).Int(nil); whole.IsInt64() {
		return whole.Int64()
	}
	return math.MinInt64
}

func TestIntegersConvertExactly(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e lane.Engine) {
		checkConversion(t, e, hardIntegers(), func(v int64) float64 { f, _ := new(big.Float).SetInt64(v).Float64(); return f })
		checkConversion(t, e, hardIntegers(), func(v int64) float32 { f, _ := new(big.Float).SetInt64(v).Float32(); return f })
		checkConversion(t, e, hardFloats[float64](), truncated)
		checkConversion(t, e, hardFloats[float32](), truncated)
	})
}

// Where an int has 32 bits, a load extends its sign and a store keeps the low half.
func TestIntsLoadAndStore(t *testing.T) {
	var ints []int
	for _, v := range hardIntegers() {
		ints = append(ints, int(v))
	}
	onEveryEngine(t, func(t *testing.T, e lane.Engine) {
		checkConversion(t, e, ints, func(v int) int64 { return int64(v) })
		checkConversion(t, e, hardIntegers(), func(v int64) int { return int(v) })
	})
}

func TestIotaCountsFromItsArgument(t *testing.T) {
	onEveryEngine(t, func(t *testing.T, e lane.Engine) {
		checkIota[float32](t, e, 1<<23-1000)
		checkIota[float64](t, e, min(1<<52, math.MaxInt)-1000)
		checkIota[int64](t, e, math.MaxInt-1000)
	})
}

func checkIota[N number](t *testing.T, e lane.Engine, first int) {
	t.Helper()
	const rows, cols, rowStep = 3, 299, 7
	lanes, out, _, store := access[N]()
	b := lane.NewBuilder(&lane.OpSet{})
	b.OpImm(store, 0, b.Source(lane.Iota, lanes, 1))
	for _, c := range []struct{ down, uniform bool }{{false, false}, {false, true}, {true, false}, {true, true}} {
		index := lane.Operand{Index: true, Fields: 1, Uniform: c.uniform}
		got, want := guard.Copy(t, guard.After, make([]N, rows*cols)), make([]N, rows*cols)
		for i := range want {
			if want[i] = N(first + i/cols*rowStep + i%cols); c.uniform {
				want[i] = N(first + i/cols*rowStep)
			}
		}
		run(t, e, &lane.Program{Code: b.Code(), Operands: []lane.Operand{out, index}, Down: c.down}, rows, cols,
			lane.Arg{Start: mem.Of(got).Bits(), RowStride: cols * out.Size}, lane.Arg{Start: uintptr(first), RowStride: rowStep})
		require.Equal(t, want, got, "%+v", c)
	}
}
