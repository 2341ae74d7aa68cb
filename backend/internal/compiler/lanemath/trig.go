package lanemath

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// reduceAngle writes a, which is not negative, as n π/2 + r with |r| about π/4 at
// most. The low two bits of turns are n's.
func reduceAngle(a V) (r, turns V) {
	magic := a.c(math.Ldexp(1.5, a.format().Fraction()))
	turns = a.axpy(2/math.Pi, magic)
	n, r := turns.sub(magic), a
	for _, part := range a.row(halfPi) {
		r = n.axpy(-part, r)
	}
	far := a.above(a.pick(0x1p17, 0x1p40)) // beyond this, π/2 in three floats is not accurate enough
	farR, farN := reduceFar(a)
	return rarely(far, farR, r), rarely(far, farN.add(magic), turns)
}

// reduceFar is the method of Payne and Hanek. Only a*2/π modulo 4 matters, and the
// leading digits of 2/π add just multiples of 4 to that for a large a. So it skips those,
// multiplies by a window of the next ones, and keeps the fraction as a double-word sum.
func reduceFar(a V) (r, n V) {
	const window = 5
	width, digits := a.format().Fraction()+1, a.row(twoOverPi)
	scaled, factors := a, [window]V{}
	for skipped := 0; skipped+window <= len(digits); skipped++ {
		from := math.Ldexp(1, width*(skipped+1)+1) // from here on, a times the skipped digits is a multiple of 4
		skips := a.c(from).compare(lane.LessEq, a)
		for i := range factors {
			digit := a.c(math.Ldexp(digits[skipped+i], -width*(i+1)))
			if skipped > 0 {
				digit = where(skips, digit, factors[i])
			}
			factors[i] = digit
		}
		if skipped > 0 {
			scaled = where(skips, a.times(math.Ldexp(1, -width*skipped)), scaled)
		}
	}

	high, low, n := a.c(0), a.c(0), a.c(0)
	for _, factor := range factors {
		product, lost := twoProduct(scaled, factor)
		for _, term := range []V{product, lost} {
			sum, carry := twoSum(high, term.times(0.25).op1(lane.Round).axpy(-4, term))
			whole := sum.op1(lane.Round)
			n = n.add(whole)
			high, low = twoSum(sum.sub(whole), low.add(carry))
		}
	}
	return high.axpy(a.part(halfPi, 0), high.axpy(a.part(halfPi, 1), low.times(a.part(halfPi, 0)))), n
}

// sineAndCosine returns sin r and cos r, and the mask of the odd quadrants, where they change places.
func sineAndCosine(r, turns V) (sin, cos, isOdd V) {
	square := r.mul(r)
	return r.odd(square, sinTerms), square.fma(square.polynomial(cosTerms), r.c(1)), turns.toSign(0).hasSign()
}

// toSign moves the given bit to the place of the sign.
func (x V) toSign(bit int) V { return x.shiftLeft(8*x.format().Size() - 1 - bit) }

// Sin returns the sine.
func Sin(x V) V {
	r, turns := reduceAngle(x.abs())
	sin, cos, isOdd := sineAndCosine(r, turns)
	return where(isOdd, cos, sin).signOf(turns.toSign(1).op(lane.Xor, x))
}

// Cos returns the cosine.
func Cos(x V) V {
	r, turns := reduceAngle(x.abs())
	sin, cos, isOdd := sineAndCosine(r, turns)
	return where(isOdd, sin, cos).signOf(turns.toSign(1).op(lane.Xor, turns.toSign(0)))
}

// Tan returns the tangent. It computes tan r as r + (sin r - r cos r) / cos r, so that the
// error of the division affects only the small second term.
func Tan(x V) V {
	r, turns := reduceAngle(x.abs())
	_, cos, isOdd := sineAndCosine(r, turns)
	square := r.mul(r)
	tan := r.mul(square).fma(square.polynomial(sinTerms).sub(square.polynomial(cosTerms)).div(cos), r)
	return where(isOdd, r.c(-1).div(tan), tan).signOf(x)
}

// halfAsin returns asin a for a up to 1/2, and otherwise half of acos a.
func halfAsin(a V) (angle, large V) {
	large = a.above(0.5)
	half := a.axpy(-0.5, a.c(0.5))
	return where(large, half.sqrt(), a).odd(where(large, half, a.mul(a)), asinTerms), large
}

// fromQuarters returns quarters*π/2 + x*c.
func (x V) fromQuarters(quarters, c float64) V {
	return x.axpy(c, x.c(quarters*x.part(halfPi, 0)))
}

// Asin returns the arc sine.
func Asin(x V) V {
	angle, large := halfAsin(x.abs())
	return where(large, angle.fromQuarters(1, -2).plus(x.part(halfPi, 1)), angle).signOf(x)
}

// Acos returns the arc cosine.
func Acos(x V) V {
	angle, large := halfAsin(x.abs())
	angle = angle.signOf(x)
	return where(large, angle.axpy(2, where(x.below(0), x.c(math.Pi), x.c(0))), angle.fromQuarters(1, -1))
}

// firstQuadrant returns the angle of the point (x, y), neither of which is negative.
func firstQuadrant(y, x V, ratio func(small, large V) V) V {
	steep := x.less(y)
	t := ratio(where(steep, x, y), where(steep, y, x))
	angle := t.odd(t.mul(t), atanTerms)
	return where(steep, angle.fromQuarters(1, -1), angle)
}

// Atan returns the arc tangent.
func Atan(x V) V { return firstQuadrant(x.abs(), x.c(1), V.div).signOf(x) }

// Atan2 returns the angle of the point (x, y).
func Atan2(y, x V) V {
	angle := firstQuadrant(y.abs(), x.abs(), func(small, large V) V {
		ratio := small.div(large) // NaN also for two zeros, and for two infinities
		return rarely(ratio.isNaN(), where(small.compare(lane.Equal, large), small.atMost(1), ratio), ratio)
	})
	return where(x.hasSign(), angle.fromQuarters(2, -1), angle).signOf(y)
}
