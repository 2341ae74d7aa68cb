package composite

import (
	"math"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/graph"
)

// Scaled is the number Value × 2^Exponent, which may lie far outside the range of its type.
// The exponent is a whole number. Slow paths compute in this form.
type Scaled struct{ Value, Exponent *graph.Node }

// ScaledOf returns x with a Value near 1, unless x is 0, infinite or NaN. It is exact.
func ScaledOf(x *graph.Node) Scaled {
	unit := each(graph.Binade, x)
	return Scaled{each(graph.Div, x, unit), each(graph.Logb, unit)}
}

// Normalised returns s with a Value near 1, so that many can be multiplied.
func (s Scaled) Normalised() Scaled {
	t := ScaledOf(s.Value)
	return Scaled{t.Value, each(graph.Add, s.Exponent, t.Exponent)}
}

// Times returns s × t.
func (s Scaled) Times(t Scaled) Scaled {
	return Scaled{each(graph.Mul, s.Value, t.Value), each(graph.Add, s.Exponent, t.Exponent)}
}

// Over returns s / t.
func (s Scaled) Over(t Scaled) Scaled {
	return Scaled{each(graph.Div, s.Value, t.Value), each(graph.Sub, s.Exponent, t.Exponent)}
}

// Map applies f, which is a view or a conversion, to both parts.
func (s Scaled) Map(f func(*graph.Node) *graph.Node) Scaled { return Scaled{f(s.Value), f(s.Exponent)} }

// Float returns s as an ordinary number, as C's ldexp does. It multiplies by three powers
// of two, since one cannot span the whole range.
func (s Scaled) Float() *graph.Node {
	k := s.Exponent
	widest := -math.Log2(graph.MinNormal(k.Type))
	if k.Op == graph.Const && math.Abs(k.Value) <= widest {
		return times(s.Value, math.Exp2(k.Value))
	}
	limit := 3 * (widest - 1)
	k = each(graph.Clip, k, constant(k, -limit), constant(k, limit))
	third := each(graph.Round, times(k, 1.0/3))
	power, rest := each(graph.Exp2, third), each(graph.Exp2, each(graph.Sub, k, times(third, 2)))
	return each(graph.Mul, each(graph.Mul, each(graph.Mul, s.Value, power), power), rest)
}

func times(x node, factor float64) node { return each(graph.Mul, x, constant(x, factor)) }

// convert returns x in a type that it may have already.
func convert(t dtype.DType, x node) node {
	if x.Type == t {
		return x
	}
	return graph.Convert(t, x)
}
