package randgraph

import (
	"math"
	"slices"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// This file has the oracle's arithmetic. Beside the one result that IEEE 754 allows, it carries an
// interval that holds every result that exec.Config.Relaxed allows.
//
// Relaxed may do two things: leave a product unrounded on its way into a sum, and divide by
// multiplying with the reciprocal. So only product and quotient widen an interval. Every other
// operation maps the intervals of its operands. No tolerance is involved: a result that depends on
// no inexact product or quotient must still have the strict bits.

// cell is one element of an array. A mask is 0 or 1.
type cell struct {
	strict    float64
	low, high float64 // -0 counts as below +0, and both are NaN if the result must be
	unbounded bool    // nothing is known under Relaxed, as when the result may or may not be NaN
}

func exactly[T dtype.Float](v T) cell {
	return cell{strict: float64(v), low: float64(v), high: float64(v)}
}

func same(a, b float64) bool {
	return math.Float64bits(a) == math.Float64bits(b) || math.IsNaN(a) && math.IsNaN(b)
}

// isPoint reports whether Relaxed can make no difference.
func (c cell) isPoint() bool { return !c.unbounded && same(c.low, c.high) }

func isLoose(c cell) bool { return !c.isPoint() }

// allows reports whether v lies in the interval.
func (c cell) allows(v float64) bool {
	return math.IsNaN(v) == math.IsNaN(c.low) && same(min(c.low, v), c.low) && same(max(c.high, v), c.high)
}

// including returns c with its interval grown to hold some values.
func (c cell) including(values ...float64) cell {
	for _, v := range values {
		c.unbounded = c.unbounded || math.IsNaN(v) != math.IsNaN(c.low)
		c.low, c.high = min(c.low, v), max(c.high, v)
	}
	return c
}

// turningPoints appends the ends of the interval, and the zeros that lie inside it.
func (c cell) turningPoints(points []float64) []float64 {
	if points = append(points, c.low); c.isPoint() {
		return points
	}
	if math.Signbit(c.low) != math.Signbit(c.high) {
		points = append(points, math.Copysign(0, -1), 0)
	}
	return append(points, c.high)
}

// lift3 makes a function of cells from one of numbers. In each argument f must be monotonic on
// either side of zero. Rounding is monotonic too, so f has its extremes at the turning points.
func lift3[T dtype.Float](f func(a, b, c T) T) func(a, b, c cell) cell {
	return func(a, b, c cell) cell {
		result := exactly(f(T(a.strict), T(b.strict), T(c.strict)))
		if result.unbounded = a.unbounded || b.unbounded || c.unbounded; result.unbounded || a.isPoint() && b.isPoint() && c.isPoint() {
			return result
		}
		var room [3][4]float64
		for _, x := range a.turningPoints(room[0][:0]) {
			for _, y := range b.turningPoints(room[1][:0]) {
				for _, z := range c.turningPoints(room[2][:0]) {
					result = result.including(float64(f(T(x), T(y), T(z))))
				}
			}
		}
		return result
	}
}

func lift2[T dtype.Float](f func(a, b T) T) func(a, b cell) cell {
	lifted := lift3(func(a, b, _ T) T { return f(a, b) })
	return func(a, b cell) cell { return lifted(a, b, cell{}) }
}

func lift1[T dtype.Float](f func(a T) T) func(cell) cell {
	lifted := lift3(func(a, _, _ T) T { return f(a) })
	return func(a cell) cell { return lifted(a, cell{}, cell{}) }
}

// liftTest is lift2 for a function that gives a mask.
func liftTest(holds func(a, b float64) bool) func(a, b cell) cell {
	return lift2(func(a, b float64) float64 {
		if holds(a, b) {
			return 1
		}
		return 0
	})
}

// product holds the unrounded product too, which lies between the neighbours of the rounded one.
func product[T dtype.Float]() func(a, b cell) cell {
	rounded := lift2(func(a, b T) T { return a * b })
	return func(a, b cell) cell {
		c := rounded(a, b)
		if a.isPoint() && b.isPoint() && isExactProduct(a.strict, b.strict, c.strict) {
			return c
		}
		return c.including(next[T](c.low, -1), next[T](c.high, 1))
	}
}

func isExactProduct(a, b, rounded float64) bool {
	const tiny = 0x1p-960 // below this, the rounding error may itself underflow
	if a == 0 || b == 0 || math.IsInf(a, 0) || math.IsInf(b, 0) || math.IsNaN(rounded) {
		return true
	}
	return math.Abs(rounded) > tiny && math.FMA(a, b, -rounded) == 0
}

// next returns the neighbour of v in T, on the side of the sign.
func next[T dtype.Float](v float64, sign int) float64 {
	if dtype.Of[T]() == dtype.Float32 {
		return float64(math.Nextafter32(float32(v), float32(math.Inf(sign))))
	}
	return math.Nextafter(v, math.Inf(sign))
}

// quotient holds both a / b and a * (1 / b).
func quotient[T dtype.Float]() func(a, b cell) cell {
	divide, multiply := lift2(func(a, b T) T { return a / b }), product[T]()
	return func(a, b cell) cell {
		c, other := divide(a, b), multiply(a, divide(exactly[T](1), b))
		c.unbounded = c.unbounded || other.unbounded
		return c.including(other.low, other.high)
	}
}

// atPoints lifts a function that is not monotonic, so under Relaxed it is known only for points.
func atPoints[T dtype.Float](f func(a, b float64) float64) func(a, b cell) cell {
	return func(a, b cell) cell {
		c := exactly(T(f(a.strict, b.strict)))
		c.unbounded = isLoose(a) || isLoose(b)
		return c
	}
}

// equality lifts == if equal is true, and != otherwise. Either can go both ways where two intervals meet.
func equality(equal bool) func(a, b cell) cell {
	compare := liftTest(func(a, b float64) bool { return a == b == equal })
	return func(a, b cell) cell {
		if (isLoose(a) || isLoose(b)) && a.low <= b.high && b.low <= a.high {
			return compare(a, b).including(0, 1)
		}
		return compare(a, b)
	}
}

// liftLine makes a function of a line of cells from one of numbers. Each result of f must rise with
// each element.
func liftLine[T dtype.Float](f func([]T) []T) func([]cell) []cell {
	return func(line []cell) []cell {
		var results []cell
		for _, v := range f(fieldOf[T](line, strictOf)) {
			results = append(results, exactly(v))
		}
		if !slices.ContainsFunc(line, isLoose) {
			return results
		}
		lows, highs := f(fieldOf[T](line, func(c cell) float64 { return c.low })), f(fieldOf[T](line, func(c cell) float64 { return c.high }))
		unbounded := slices.ContainsFunc(line, func(c cell) bool { return c.unbounded })
		for i := range results {
			results[i].unbounded = unbounded
			results[i] = results[i].including(float64(lows[i]), float64(highs[i]))
		}
		return results
	}
}

// liftReduction is liftLine for a function with one result.
func liftReduction[T dtype.Float](f func([]T) T) func([]cell) cell {
	lifted := liftLine(func(line []T) []T { return []T{f(line)} })
	return func(line []cell) cell { return lifted(line)[0] }
}

// argMax is known unless another element may reach the winner.
func argMax(line []cell) cell {
	best := naive.ArgMax(fieldOf[float64](line, strictOf))
	c := exactly(float64(best))
	for i, other := range line {
		mayTie := i != best && (isLoose(other) || isLoose(line[best])) && other.high >= line[best].low
		c.unbounded = c.unbounded || other.unbounded || mayTie
	}
	return c
}

// matMul multiplies whole numbers, of which the right ones are points. Each left one moves the
// result by at most the width of its interval times its factor.
func matMul[T dtype.Float](a, b naive.Array[cell]) naive.Array[cell] {
	result := naive.Map1(exactly[T], naive.MatMul(strictArray[T](a), strictArray[T](b)))
	if !slices.ContainsFunc(a.Data, isLoose) {
		return result
	}
	widths := naive.Map1(func(c cell) float64 {
		switch {
		case c.unbounded:
			return math.NaN()
		case c.isPoint():
			return 0
		}
		return c.high - c.low
	}, a)
	return naive.Map2(func(c cell, reach float64) cell {
		if c.unbounded = math.IsNaN(reach); reach == 0 {
			return c
		}
		return c.including(c.strict-reach, c.strict+reach)
	}, result, naive.MatMul(widths, naive.Map1(func(c cell) float64 { return math.Abs(c.strict) }, b)))
}

func strictOf(c cell) float64 { return c.strict }

func strictArray[T dtype.Float](a naive.Array[cell]) naive.Array[T] {
	return naive.Array[T]{Data: fieldOf[T](a.Data, strictOf), Shape: a.Shape}
}

func fieldOf[T dtype.Float](cells []cell, field func(cell) float64) []T {
	values := make([]T, len(cells))
	for i, c := range cells {
		values[i] = T(field(c))
	}
	return values
}
