package lanemath

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// splitNormal writes a positive normal x as 2^k (1 + f), with 1 + f from √½ to √2.
// The exponent field of biased is k's.
func splitNormal(x V) (k, f, biased V) {
	t := x.format()
	root := t.Bits(math.Sqrt2 / 2)
	biased = x.op(lane.IntAdd, x.bits(t.Bits(1)-root))
	return exponentOf(biased), biased.and(x.bits(1<<t.Fraction()-1)).op(lane.IntAdd, x.bits(root)).plus(-1), biased
}

// exponentOf returns the exponent of a positive normal x, as a float.
func exponentOf(x V) V {
	whole := math.Ldexp(1, x.format().Fraction())
	return x.shiftRight(x.format().Fraction()).or(x.c(whole)).plus(-whole - float64(x.format().Bias()))
}

// normalize scales a subnormal x by 2^shift to make it normal. The mask is true for every
// special x: one that is not a positive normal number.
func normalize(x V) (scaled, shift, special V) {
	special = x.outside(x.minNormal(), inf)
	return rarely(special, x.times(0x1p64), x), where(special, x.c(64), x.c(0)), special
}

// split is splitNormal for subnormals too.
func split(x V) (k, f, special V) {
	scaled, shift, special := normalize(x)
	k, f, _ = splitNormal(scaled)
	return rarely(special, k.sub(shift), k), f, special
}

// logExcess returns s and e such that log(1+f) = f + s e.
func logExcess(f V) (s, e V) {
	s = f.div(f.plus(2))
	square := s.mul(s)
	return s, square.fma(square.polynomial(logTerms), f.neg())
}

func logOf(k, f V) V {
	s, e := logExcess(f)
	return k.axpy(k.part(ln2, 0), k.axpy(k.part(ln2, 1), s.fma(e, f)))
}

// logEdges replaces the result where x is 0, +Inf, NaN or negative.
func logEdges(x, special, result V) V {
	edge := where(x.equals(0), x.c(-inf), where(x.below(0), x.c(math.NaN()), x))
	return rarely(special, where(x.above(0).and(x.below(inf)), result, edge), result)
}

// Log returns the natural logarithm.
func Log(x V) V {
	k, f, special := split(x)
	return logEdges(x, special, logOf(k, f))
}

// Log2 returns the logarithm to base 2, which is exact for a power of 2.
func Log2(x V) V {
	k, f, special := split(x)
	s, e := logExcess(f)
	return logEdges(x, special, k.add(f.axpy(x.part(log2E, 0), s.mul(e).axpy(x.part(log2E, 0), f.times(x.part(log2E, 1))))))
}

// Log10 returns the logarithm to base 10, which is exact for a power of 10.
func Log10(x V) V {
	k, f, special := split(x)
	s, e := logExcess(f)
	small := s.mul(e).axpy(x.part(log10E, 0), k.times(x.part(log10Of2, 1)))
	return logEdges(x, special, k.axpy(x.part(log10Of2, 0), f.axpy(x.part(log10E, 0), small)))
}

// Logb returns the binary exponent, as a float.
func Logb(x V) V {
	a := x.abs()
	scaled, shift, special := normalize(a)
	k := exponentOf(scaled)
	return logEdges(a, special, rarely(special, k.sub(shift), k))
}

// log1pOrdinary is Log1p for an x above -1 and below 2^100. It writes 1 + x as 2^k (1 + f).
// The rounded sum gives k, but f comes from x itself, so no digit of x is lost.
func log1pOrdinary(x V) V {
	k, _, biased := splitNormal(x.plus(1))
	scale := x.bits(2*x.format().Bits(1)).op(lane.IntSub, biased.and(x.c(inf))) // 2^-k
	return logOf(k, x.fma(scale, scale.plus(-1)))
}

// Log1p returns log(1 + x).
func Log1p(x V) V {
	u := x.plus(1)
	return rarely(u.outside(x.minNormal(), 0x1p100), Log(u), log1pOrdinary(x).keepSign(x))
}

// huge is a size beyond which x² ± 1 rounds to x², though x² is still far from overflow.
const huge = 0x1p40

func logTwice(x V) V { return Log(x).plus(math.Ln2) }

// Asinh returns the inverse hyperbolic sine.
func Asinh(x V) V {
	a := x.abs()
	ordinary := log1pOrdinary(a.fma(a.div(a.fma(a, a.c(1)).sqrt().plus(1)), a))
	return rarely(a.above(huge), logTwice(a), ordinary).signOf(x)
}

// Acosh returns the inverse hyperbolic cosine.
func Acosh(x V) V {
	t := x.plus(-1)
	ordinary := log1pOrdinary(t.add(t.fma(t, t.add(t)).sqrt()))
	return rarely(x.outside(1, huge), where(x.below(1), x.c(math.NaN()), logTwice(x)), ordinary)
}

// Atanh returns the inverse hyperbolic tangent.
func Atanh(x V) V {
	a := x.abs()
	ordinary := log1pOrdinary(a.add(a).div(a.c(1).sub(a))).times(0.5)
	return rarely(a.c(1).compare(lane.LessEq, a), where(a.equals(1), a.c(inf), a.c(math.NaN())), ordinary).signOf(x)
}
