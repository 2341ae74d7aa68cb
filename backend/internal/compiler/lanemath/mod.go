package lanemath

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// modulo returns a mod b exactly, for a and b that are not negative.
//
// If the quotient fits in a float's significand, a - trunc(a/b)*b is exact as one FMA.
// The slow path is long division: it reduces a by b times ever smaller powers of two.
func modulo(a, b V) V {
	stage := a.format().Fraction() - 1
	step := func(r, divisor V) V { return r.div(divisor).op1(lane.Trunc).neg().fma(divisor, r) }
	correct := func(r V) V { return where(r.below(0), r.add(b), r).abs() } // a quotient may have been rounded up

	divisors := []V{b}
	for covered := stage; covered <= 2*a.format().Bias()+a.format().Fraction(); covered += stage {
		last := divisors[len(divisors)-1]
		next := last.times(math.Ldexp(1, stage))
		divisors = append(divisors, where(next.below(inf), next, last))
	}
	r := a
	for i := len(divisors) - 1; i >= 0; i-- {
		r = step(r, divisors[i])
	}
	slow := where(b.equals(inf).and(a.below(inf)), a, correct(r))

	r = step(a, b)
	far := a.div(b).compare(lane.NotLess, a.c(math.Ldexp(1, stage))).or(r.isNaN())
	return rarely(far, slow, correct(r))
}

// Mod is C's fmod: the remainder that has the sign of x.
func Mod(x, y V) V { return modulo(x.abs(), y.abs()).signOf(x) }

// FloorMod is the remainder that has the sign of y.
func FloorMod(x, y V) V {
	r := modulo(x.abs(), y.abs())
	return where(x.op(lane.Xor, y).hasSign().and(r.above(0)), y.abs().sub(r), r).signOf(y)
}

// Remainder is IEEE 754's: x less the nearest multiple of y, or the even one.
func Remainder(x, y V) V {
	b := y.abs()
	r := modulo(x.abs(), b.add(b))
	isOdd := b.compare(lane.LessEq, r)
	r = where(isOdd, r.sub(b), r)
	rest := b.sub(r)
	return where(rest.less(r).or(isOdd.and(rest.compare(lane.Equal, r))), rest.neg(), r).signOf(x)
}
