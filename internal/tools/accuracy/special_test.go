package accuracy

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

var nan, inf, minusZero = math.NaN(), math.Inf(1), math.Copysign(0, -1)

// special is the result for every x with every y.
type special struct {
	xs, ys []float64
	want   float64
}

func list(values ...float64) []float64 { return values }

func at(x, want float64) special { return special{list(x), list(0), want} }

// odd adds the mirror image of each case.
func odd(cases ...special) []special {
	for _, c := range cases {
		mirrored := special{ys: c.ys, want: -c.want}
		for _, x := range c.xs {
			mirrored.xs = append(mirrored.xs, -x)
		}
		cases = append(cases, mirrored)
	}
	return cases
}

// specials has the special cases of C99's Annex F.9, and their like for the
// functions that C lacks. A NaN gives NaN unless a case says otherwise.
func specials() map[string][]special {
	zeros, infinities := list(0, minusZero), list(inf, -inf)
	positive, negative := list(0x1p-149, 0.5, 1, 3, 0x1p100), list(-0x1p-149, -0.5, -1, -3, -0x1p100)
	finite := slices.Concat(zeros, positive, negative)
	all := slices.Concat(finite, infinities, list(nan))
	exp := []special{at(0, 1), at(minusZero, 1), at(-inf, 0), at(inf, inf)}
	log := []special{at(0, -inf), at(minusZero, -inf), at(1, 0), at(inf, inf), {append(list(-inf), negative...), zeros, nan}}
	remainder := slices.Concat(odd(special{list(0), slices.Concat(positive, negative, infinities), 0}, special{list(3), infinities, 3}),
		[]special{{infinities, all, nan}, {all, zeros, nan}})
	return map[string][]special{
		"Acos":  {at(1, 0), {list(1.5, -1.5, inf, -inf), zeros, nan}},
		"Asin":  odd(at(0, 0), at(1.5, nan), at(inf, nan)),
		"Atan":  odd(at(0, 0), at(inf, math.Pi/2)),
		"Cos":   {at(0, 1), at(minusZero, 1), {infinities, zeros, nan}},
		"Sin":   odd(at(0, 0), at(inf, nan)),
		"Tan":   odd(at(0, 0), at(inf, nan)),
		"Acosh": {at(1, 0), at(inf, inf), {slices.Concat(zeros, negative, list(0.5, -inf)), zeros, nan}},
		"Asinh": odd(at(0, 0), at(inf, inf)),
		"Atanh": odd(at(0, 0), at(1, inf), at(1.5, nan), at(inf, nan)),
		"Cosh":  {{zeros, zeros, 1}, {infinities, zeros, inf}},
		"Sinh":  odd(at(0, 0), at(inf, inf)),
		"Tanh":  odd(at(0, 0), at(inf, 1)),
		"Exp":   exp, "Exp2": append(slices.Clip(exp), at(10, 1024), at(-149, 0x1p-149)),
		"Expm1": append(odd(at(0, 0)), at(-inf, -1), at(inf, inf)),
		"Log":   log, "Log2": append(slices.Clip(log), at(1024, 10), at(0x1p-149, -149)),
		"Log10": append(slices.Clip(log), at(10, 1), at(100, 2), at(1000, 3), at(1e10, 10)),
		"Log1p": append(odd(at(0, 0)), at(-1, -inf), at(-1.5, nan), at(-inf, nan), at(inf, inf)),
		"Logb":  {{zeros, zeros, -inf}, {infinities, zeros, inf}},
		"Erf":   odd(at(0, 0), at(inf, 1)),
		"Erfc":  {at(-inf, 2), at(inf, 0), {zeros, zeros, 1}},

		"Sigmoid":  {at(-inf, 0), at(inf, 1), {zeros, zeros, 0.5}},
		"Softplus": {at(-inf, 0), at(inf, inf)},
		"Gelu":     append(odd(at(0, 0)), at(-inf, minusZero), at(inf, inf)),

		"Atan2": odd(
			special{list(0), append(list(minusZero), negative...), math.Pi}, special{list(0), append(list(0), positive...), 0},
			special{positive, zeros, math.Pi / 2}, special{positive, list(-inf), math.Pi}, special{positive, list(inf), 0},
			special{list(inf), finite, math.Pi / 2}, special{list(inf), list(-inf), 3 * math.Pi / 4}, special{list(inf), list(inf), math.Pi / 4}),
		"Hypot": {{infinities, all, inf}, {all, infinities, inf}, {list(3, -3), zeros, 3}, {zeros, list(3, -3), 3}, {zeros, zeros, 0}, {list(3), list(-4), 5}},
		"Pow": slices.Concat(
			odd(special{list(0), list(-1, -3), inf}, special{list(0), list(1, 3), 0}, special{list(inf), list(-1, -3), 0}, special{list(inf), list(1, 3), inf}),
			[]special{
				{zeros, list(-2, -0.5, -0x1p100, -inf), inf}, {zeros, list(2, 0.5, 0x1p100, inf), 0},
				{list(-1), infinities, 1}, {list(1), all, 1}, {all, zeros, 1}, {negative, list(0.5, -2.5), nan},
				{list(0.5, -0.5), list(-inf), inf}, {list(3, -3), list(-inf), 0}, {list(0.5, -0.5), list(inf), 0}, {list(3, -3), list(inf), inf},
				{infinities, list(-2, -0.5, -inf), 0}, {infinities, list(2, 0.5, inf), inf},
				{list(9), list(0.5), 3}, {list(10, -10), list(4), 10000}, {list(-2), list(-3), -0.125}, {list(-1), list(0x1p100), 1},
			}),
		"Mod":       remainder,
		"Remainder": slices.Concat(remainder, odd(special{list(5), list(2, -2), 1}, special{list(7), list(2, -2), -1}, special{list(6), list(3), 0})),
		"FloorMod": {
			{infinities, all, nan}, {all, zeros, nan}, {list(0, minusZero, 6, -6), list(3), 0}, {list(0, minusZero, 6, -6), list(-3), minusZero},
			{list(-3), list(inf), inf}, {list(3), list(inf), 3}, {list(3), list(-inf), -inf}, {list(-1), list(3), 2},
		},
	}
}

// Each case is tried in every lane of a round, a single vector and a tail, among
// ordinary values, whose bits it must not change.
func TestSpecialCases(t *testing.T) {
	table := specials()
	for _, f := range Functions {
		require.NotEmpty(t, table[f.Name], f.Name)
		cases := append(slices.Clip(table[f.Name]), special{list(nan), list(3), nan})
		if f.Binary {
			cases = append(cases, special{list(3, 0), list(nan), nan})
		}
		t.Run(f.Name, func(t *testing.T) {
			t.Parallel()
			for _, b := range backend.Available() {
				checkSpecials[float32](t, f, b, cases)
				checkSpecials[float64](t, f, b, cases)
			}
		})
	}
}

func checkSpecials[T dtype.Float](t *testing.T, f Function, b backend.Backend, cases []special) {
	t.Helper()
	const n = 8*16 + 16 + 15
	x, y := expr.Vector[T]("x", n), expr.Vector[T]("y", n)
	z := Apply(f, x, y)
	prog, err := exec.Config{Backend: b}.Compile(z, y)
	require.NoError(t, err)

	xs, ys, got, spare := make([]T, n), make([]T, n), make([]T, n), make([]T, n)
	for i := range xs {
		xs[i], ys[i] = T(i+1)/200, 1.7
		if f.Name == "Acosh" {
			xs[i]++
		}
	}
	run := func() {
		require.NoError(t, prog.Run(t.Context(), exec.In(x, xs), exec.In(y, ys), exec.Out(z, got), exec.Out(y, spare)))
	}
	run()
	want, step := slices.Clone(got), 1
	if testing.Short() {
		step = 31
	}
	for _, c := range cases {
		for k := range len(c.xs) * len(c.ys) {
			for i := 0; i < n; i += step {
				before := [3]T{xs[i], ys[i], want[i]}
				xs[i], ys[i], want[i] = T(c.xs[k/len(c.ys)]), T(c.ys[k%len(c.ys)]), T(c.want)
				if run(); !approx.EqualSlice(t, want, got) {
					t.Fatalf("%s(%v, %v) in %v on %s", f.Name, xs[i], ys[i], dtype.Of[T](), b.Name())
				}
				xs[i], ys[i], want[i] = before[0], before[1], before[2]
			}
		}
	}
}
