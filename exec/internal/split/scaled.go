package split

import "math"

// scaled is one element of a composite.Scaled: the number value × 2^exponent. Its arithmetic
// rounds as float64's does, but has no overflow and no underflow. Even exponents stay even,
// so that a square root can halve them.
type scaled struct{ value, exponent float64 }

// scaledAt returns element i of an aggregate whose first two parts are values and exponents.
func scaledAt(parts [][]float64, i int) scaled { return scaled{parts[0][i], parts[1][i]} }

func (s scaled) store(parts [][]float64, i int) { parts[0][i], parts[1][i] = s.value, s.exponent }

func difference(x, y float64) scaled { return scaled{value: x}.plus(scaled{value: -y}) }

func (s scaled) float() float64 {
	const beyondRange = 1 << 12
	return math.Ldexp(s.value, int(min(max(s.exponent, -beyondRange), beyondRange)))
}

// normalised returns s with a value near 1, unless that is 0, infinite or NaN.
func (s scaled) normalised() scaled {
	fraction, exponent := math.Frexp(s.value)
	return scaled{math.Ldexp(fraction, exponent&1), s.exponent + float64(exponent&^1)}
}

func (s scaled) times(t scaled) scaled {
	s, t = s.normalised(), t.normalised()
	return scaled{s.value * t.value, s.exponent + t.exponent}
}

func (s scaled) plus(t scaled) scaled {
	if sum := s.value + t.value; s.exponent == t.exponent && !math.IsInf(sum, 0) {
		return scaled{sum, s.exponent}
	}
	if s, t = s.normalised(), t.normalised(); s.value == 0 || t.value != 0 && t.exponent > s.exponent {
		s, t = t, s
	}
	return scaled{s.value + scaled{t.value, t.exponent - s.exponent}.float(), s.exponent}
}
