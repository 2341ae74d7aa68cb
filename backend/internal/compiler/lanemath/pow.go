package lanemath

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// wideLog returns log(2^k (1+f)) as a double-word sum, with a dozen more bits than one
// float has. Pow needs them, since it multiplies the error by up to 745.
func wideLog(k, f V) (high, low V) {
	// s = f / (2+f), and the logarithm of 1+f is 2s + s³ (2/3 + s² P(s²)).
	inverse := f.c(1).div(f.plus(2))
	s := f.mul(inverse)
	sLow := s.neg().fma(f, s.axpy(-2, f)).mul(inverse)
	square, squareLow := twoProduct(s, s)
	cube, cubeLow := twoProduct(square, s)
	cubeLow = squareLow.fma(s, cubeLow)

	p, first := square.polynomial(powTerms), f.c(f.part(twoThirds, 0))
	factor := square.fma(p, first)
	factorLow := square.fma(p, first.sub(factor)).plus(f.part(twoThirds, 1))
	rest, low := twoProduct(cube, factor)
	low = cubeLow.fma(factor, cube.fma(factorLow, low))
	low = square.fma(square, square).fma(sLow, sLow).axpy(2, low) // sLow times the derivative

	middle := s.axpy(2, rest)
	low = low.add(s.axpy(2, middle.neg()).add(rest))
	whole, wholeLow := twoProduct(k, k.c(k.part(ln2, 0)))
	high = whole.add(middle)
	return high, k.axpy(k.part(ln2, 1), low.add(wholeLow).add(whole.sub(high).add(middle)))
}

// wideExp returns e^(high+low). It is so nearly correctly rounded that a power which
// a float can hold, such as 3², comes out exactly.
func wideExp(high, low V) V {
	n, _ := high.nearest(math.Log2E)
	r, rLow := n.axpy(-n.part(ln2, 0), high), n.axpy(-n.part(ln2, 1), low)
	linear := r.plus(1)
	rest := r.mul(r).fma(r.polynomial(expm1Terms), r.c(1).sub(linear).add(r))
	return linear.add(linear.add(rest).fma(rLow, rest)).op(lane.Scale, n)
}

// Pow returns x to the power y, with the special cases of C99.
func Pow(x, y V) V {
	a := x.abs()
	k, f, special := split(a)
	high, low := wideLog(k, f)
	exponent, lost := twoProduct(y, high)
	extreme := exponent.abs().compare(lane.NotLess, x.c(x.pick(150, 1000)))
	result := wideExp(exponent, y.fma(low, lost))

	// An infinite exponent, a base of 0 or infinity, or a sure overflow or underflow.
	limit := where(a.above(1).op(lane.Xor, y.below(0)), x.c(inf), x.c(0))
	slow := where(extreme.or(a.equals(0)).or(a.equals(inf)), limit, result)
	slow = where(a.equals(1), a, slow)

	half := y.times(0.5)
	isFraction, isOdd := y.op1(lane.Round).compare(lane.NotEqual, y), half.op1(lane.Round).compare(lane.NotEqual, half)
	slow = where(isFraction, where(x.below(0).and(a.below(inf)), x.c(math.NaN()), slow), where(isOdd, slow.signOf(x), slow))
	slow = where(x.isNaN().or(y.isNaN()), x.add(y), slow)
	slow = where(x.equals(1).or(y.equals(0)), x.c(1), slow)
	return rarely(special.or(x.hasSign()).or(extreme), slow, result)
}

// Hypot returns the square root of x² + y², without overflow or underflow on the way.
func Hypot(x, y V) V {
	squares := x.fma(x, y.mul(y))
	factor := math.Ldexp(1, int(x.pick(90, 600)))
	large := squares.above(1)
	scale := where(large, x.c(1/factor), x.c(factor))
	a, b := x.mul(scale), y.mul(scale)
	slow := a.fma(a, b.mul(b)).sqrt().mul(where(large, x.c(factor), x.c(1/factor)))
	slow = where(x.abs().equals(inf).or(y.abs().equals(inf)), x.c(inf), slow)
	return rarely(squares.outside(x.minNormal()*16, inf), slow, squares.sqrt())
}
