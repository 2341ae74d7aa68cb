package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/swell-go/swell/bench/internal/wire"
)

// An element does the part of the work on a row that depends on its element type.
type element interface {
	width() int
	// fill gives the inputs their values, the same ones every time.
	fill(m wire.Memory, r row)
	// reference runs ours, and returns a check that another runner gives the same answer.
	reference(m wire.Memory, r row, ours runner) (check func(runner) error, err error)
}

type float[T wire.Float] struct {
	bytes   int
	epsilon float64
}

var (
	f32 element = float[float32]{bytes: 4, epsilon: 0x1p-23}
	f64 element = float[float64]{bytes: 8, epsilon: 0x1p-52}
)

func (f float[T]) width() int { return f.bytes }

func (float[T]) fill(m wire.Memory, r row) {
	random := rand.New(rand.NewPCG(1, 2))
	_, in := wire.View[T](m, r.job)
	for input, a := range in {
		for i := range a.Data {
			u := 0.5 + random.Float64()
			if r.adjust != nil {
				u = r.adjust(input, i, u)
			}
			a.Data[i] = T(u)
		}
	}
}

func (f float[T]) reference(m wire.Memory, r row, ours runner) (func(runner) error, error) {
	out, _ := wire.View[T](m, r.job)
	// The NaNs expose an element left unwritten, and the second run an input overwritten.
	answer := func(run runner) error {
		for i := range out.Data {
			out.Data[i] = T(math.NaN())
		}
		_, err := run(2)
		return err
	}
	if err := answer(ours); err != nil {
		return nil, err
	}
	want := slices.Clone(out.Data)
	largest := float64(max(slices.Max(want), -slices.Min(want)))
	if math.IsNaN(largest) || math.IsInf(largest, 0) {
		return nil, fmt.Errorf("our answer holds %v", largest)
	}
	// Each side adds in its own order, and rounding errors grow as the root of the number of terms.
	tolerance := 16 * f.epsilon * math.Sqrt(float64(max(r.terms, 1))) * largest

	return func(run runner) error {
		if err := answer(run); err != nil {
			return err
		}
		for i, got := range out.Data {
			if gap := math.Abs(float64(got - want[i])); gap > tolerance || math.IsNaN(gap) {
				return fmt.Errorf("wrong answer: element %d is %v, not within %.2g of %v", i, got, tolerance, want[i])
			}
		}
		return nil
	}, nil
}
