package lower

import (
	"math"

	"github.com/swell-go/swell/backend/internal/lane"
)

// log writes x as 2^k m with m near 1, and takes log m from the series of
// 2 atanh((m-1)/(m+1)).
func log(b *builder, x value) value {
	t, like := b.Type(x), func(v float64) value { return b.Like(x, v) }
	tiny := b.Compare(lane.Less, x, like(math.Ldexp(1, 1-t.Bias())))
	root := t.Bits(math.Sqrt2 / 2)
	bits := b.Op(lane.IntAdd, b.Select(tiny, b.Op(lane.Mul, x, like(0x1p64)), x), b.Bits(t, t.Bits(1)-root))
	k := b.Op(lane.Sub, b.FromInt(b.OpImm(lane.ShiftRight, t.Fraction(), bits)), b.Select(tiny, like(float64(t.Bias()+64)), like(float64(t.Bias()))))
	f := b.Op(lane.Sub, b.Op(lane.IntAdd, b.Op(lane.And, bits, b.Bits(t, 1<<t.Fraction()-1)), b.Bits(t, root)), like(1))

	s := b.Op(lane.Div, f, b.Op(lane.Add, f, like(2)))
	var terms []float64
	for i := 1; i <= lane.Pick(t, 4, 10); i++ {
		terms = append(terms, 2/float64(2*i+1))
	}
	square := b.Op(lane.Mul, s, s)
	result := b.FMA(k, like(math.Ln2), b.FMA(s, b.FMA(square, polynomial(b, square, terms), b.Neg(f)), f))

	edge := b.Select(b.Compare(lane.Equal, x, like(0)), like(math.Inf(-1)), b.Op(lane.Sqrt, x))
	return b.Select(b.Logic(lane.And, b.Compare(lane.Less, like(0), x), b.Compare(lane.Less, x, like(math.Inf(1)))), result, edge)
}
