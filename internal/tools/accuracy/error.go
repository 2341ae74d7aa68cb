package accuracy

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/precise"
)

// truth is a function's true value, or just a float64 if that is special or exact.
type truth struct {
	value   number
	special float64
	exact   bool
}

func (f Function) truth(x, y float64) truth {
	ordinary := func(v float64) bool { return v != 0 && math.Abs(v) < math.Inf(1) }
	rough := f.Float64(x, y)
	pole := math.IsInf(rough, 0) && math.Abs(x) == 1
	if f.precise == nil || !ordinary(x) || f.Binary && !ordinary(y) || math.IsNaN(rough) || pole {
		return truth{special: rough, exact: true}
	}
	return truth{value: f.precise(precise.Of(x), precise.Of(y))}
}

func round[T dtype.Float](t truth) T {
	switch {
	case t.exact:
		return T(t.special)
	case dtype.Of[T]() == dtype.Float32:
		return T(t.value.Float32())
	}
	return T(t.value.Float64())
}

type question struct {
	name string
	x, y uint64
}

var answers sync.Map // from question to truth, since tests ask the same ones often

// Rounded returns the correctly rounded value of the function with the given name.
func Rounded[T dtype.Float](name string, x, y T) T {
	q := question{name, math.Float64bits(float64(x)), math.Float64bits(float64(y))}
	answer, ok := answers.Load(q)
	if !ok {
		answer = Functions[slices.IndexFunc(Functions, func(f Function) bool { return f.Name == name })].truth(float64(x), float64(y))
		answers.Store(q, answer)
	}
	return round[T](answer.(truth))
}

// format describes a type: its digits, and the exponents of its least and past its
// greatest value.
type format struct{ digits, least, limit int }

func formatOf[T dtype.Float]() format {
	if dtype.Of[T]() == dtype.Float32 {
		return format{24, -149, 128}
	}
	return format{53, -1074, 1024}
}

// distance returns the error of got in ULP. A wrong NaN or a wrong sign is an
// infinite error, and an infinity counts as the next value after the greatest.
func distance[T dtype.Float](got T, t truth) float64 {
	g, want, f := float64(got), float64(round[T](t)), formatOf[T]()
	switch {
	case math.IsNaN(g) && math.IsNaN(want):
		return 0
	case math.IsNaN(g) || math.IsNaN(want) || math.Signbit(g) != math.Signbit(want):
		return math.Inf(1)
	case g == want && (t.exact || math.IsInf(g, 0)):
		return 0
	case t.exact && (want == 0 || math.IsInf(want, 0)):
		return math.Inf(1)
	case t.exact:
		t.value = precise.Of(want)
	}
	value := precise.Of(math.Copysign(1, g)).Ldexp(f.limit)
	if !math.IsInf(g, 0) {
		value = precise.Of(g)
	}
	unit := f.least
	if t.value.Sign() != 0 {
		unit = max(unit, min(t.value.Exponent(), f.limit)-f.digits)
	}
	return value.Sub(t.value).Abs().Ldexp(-unit).Float64()
}

// Worst is the largest error that was found, in ULP, and its arguments.
type Worst struct{ ULP, X, Y float64 }

// Measure returns the worst error of a function on each backend, over about so
// many arguments, which are the same every time.
func Measure[T dtype.Float](ctx context.Context, f Function, backends []backend.Backend, count int) ([]Worst, error) {
	xs, ys := arguments[T](f, count)
	node := Apply(f, expr.Of(xs), expr.Of(ys))
	results := make([][]T, len(backends))
	for i, b := range backends {
		prog, err := exec.Config{Backend: b}.Compile(node)
		if err != nil {
			return nil, err
		}
		results[i] = make([]T, len(xs))
		if err := prog.Run(ctx, exec.Out(node, results[i])); err != nil {
			return nil, err
		}
	}
	worst := make([]Worst, len(backends))
	for k := range xs {
		x, y := float64(xs[k]), float64(ys[k])
		t := f.truth(x, y)
		for i := range backends {
			if ulp := distance(results[i][k], t); ulp > worst[i].ULP {
				worst[i] = Worst{ulp, x, y}
			}
		}
	}
	return worst, nil
}
