package lower

import (
	"math"

	"github.com/swell-go/swell/backend/internal/lane"
)

// exp writes x as n ln 2 + r with |r| <= ln 2 / 2, and returns 2^n e^r.
func exp(b *builder, x value) value {
	t := b.Type(x)
	// Past these bounds the result is 0 or +Inf anyway. A NaN gets through.
	x = b.Op(lane.Above, b.Like(x, lane.Pick(t, -104.0, -746)), x)
	x = b.Op(lane.Below, b.Like(x, lane.Pick(t, 89.0, 710)), x)

	shifter := b.Like(x, math.Ldexp(1.5, t.Fraction())) // adding it rounds to a whole number
	n := b.Op(lane.Sub, b.FMA(x, b.Like(x, math.Log2E), shifter), shifter)

	// ln 2 in two parts: the nearest float, and what that misses.
	const ln2Narrow, ln2Wide = 0x1.62e43p-1, 0x1.62e42fefa39efp-1
	r := b.FMA(n, b.Like(x, -lane.Pick(t, ln2Narrow, ln2Wide)), x)
	r = b.FMA(n, b.Like(x, -lane.Pick(t, math.Ln2-ln2Narrow, math.Ln2-ln2Wide)), r)

	// Taylor's series, up to where the next term is below a tenth of an ULP.
	terms := []float64{1}
	for k, factorial := 1, 1.0; k <= lane.Pick(t, 7, 13); k++ {
		factorial *= float64(k)
		terms = append(terms, 1/factorial)
	}
	return b.Op(lane.Scale, polynomial(b, r, terms), n)
}

// polynomial evaluates by Horner's rule. The coefficients start with the constant.
func polynomial(b *builder, x value, coefficients []float64) value {
	sum := b.Like(x, coefficients[len(coefficients)-1])
	for i := len(coefficients) - 2; i >= 0; i-- {
		sum = b.FMA(sum, x, b.Like(x, coefficients[i]))
	}
	return sum
}
