package accuracy

import (
	"math"
	"math/rand/v2"

	"github.com/swell-go/swell/dtype"
)

// sampler draws the arguments at which functions are hard to get right.
type sampler struct {
	*rand.Rand
	format
}

// anySize is even over all exponents, those of subnormals too.
func (s sampler) anySize() float64 {
	return math.Ldexp(0.5+s.Float64()/2, s.least+1+s.IntN(s.limit-s.least))
}

// near is at any distance from a point, down to its last place.
func (s sampler) near(point float64) float64 {
	return point + point*math.Ldexp(s.NormFloat64(), -s.IntN(s.digits+1))
}

// landmark is a zero, a pole, an edge of the range, or a point where a method changes.
func (s sampler) landmark() float64 {
	top, bottom, normal := float64(s.limit), float64(-s.least), float64(s.limit-2)
	points := []float64{
		1, 1, 0.5, 2, math.Sqrt2, math.Sqrt2 / 2, math.Sqrt2 - 1, 1 - math.Sqrt2/2, math.Ln2 / 2, 0.625, 4, 6,
		top, bottom, normal, top * math.Ln2, (top + 1) * math.Ln2, bottom * math.Ln2, normal * math.Ln2,
		math.Sqrt(bottom * math.Ln2), math.Sqrt(2 * bottom * math.Ln2), 0x1p17, 0x1p40, 0x1p100,
		math.Ldexp(1, 2-s.limit), math.Ldexp(0.99, s.limit), math.Ldexp(1, s.limit/2),
	}
	return points[s.IntN(len(points))]
}

func (s sampler) draw() (x float64) {
	switch s.IntN(8) {
	case 0, 1:
		x = s.anySize()
	case 2, 3:
		x = s.near(s.landmark())
	case 4: // the floats nearest to multiples of π/2
		x = math.Round(math.Ldexp(s.Float64(), 2+s.IntN(s.digits))) * math.Pi / 2
	case 5:
		x = s.Float64() * []float64{10, 30, float64(-s.least)}[s.IntN(3)]
	default:
		x = s.Float64() * []float64{0.5, 1, 3}[s.IntN(3)]
	}
	return math.Copysign(x, s.NormFloat64())
}

// partner draws a second argument, often one that keeps the result in range.
func (s sampler) partner(f Function, x float64) float64 {
	switch kind := s.IntN(4); {
	case kind == 0:
		return s.draw()
	case f.Name != "Pow":
		return x * math.Ldexp(s.NormFloat64(), int(s.NormFloat64()*float64(kind*kind*3)))
	}
	y := (float64(s.least) + s.Float64()*float64(s.limit-s.least+2)) / math.Log2(math.Abs(x))
	if x < 0 {
		return math.Round(y)
	}
	return y
}

// hardest are the floats of each type that lie closest to a multiple of π/2.
var hardest = []float64{16367173 * 0x1p72, 6381956970095103 * 0x1p797}

// arguments returns mostly arguments that are in the function's domain.
func arguments[T dtype.Float](f Function, count int) (xs, ys []T) {
	s := sampler{rand.New(rand.NewPCG(8, 9)), formatOf[T]()}
	for _, x := range append([]float64{math.Ldexp(1, s.least), math.Ldexp(1-math.Ldexp(1, -s.digits), s.limit)}, hardest...) {
		xs, ys = append(xs, T(x)), append(ys, 3)
	}
	for len(xs) < count {
		x := T(s.draw())
		y := T(s.partner(f, float64(x)))
		if !math.IsNaN(f.Float64(float64(x), float64(y))) || s.IntN(20) == 0 {
			xs, ys = append(xs, x), append(ys, y)
		}
	}
	return xs, ys
}
