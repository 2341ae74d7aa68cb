package lanemath

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// Erf returns the error function.
func Erf(x V) V {
	a := x.abs().atMost(x.pick(4, 6))
	_, tagged, r := reduceExp(a.neg().fma(a.polynomial(erfTerms), a.neg()))
	power := tagged.power()
	return power.neg().fma(expm1Reduced(r), a.c(1).sub(power)).signOf(x)
}

// scaledErfc returns m and n such that erfc a = m 2^n. It takes a² exactly, as a
// double-word sum, since e^(-a²) would magnify its relative error by a².
func scaledErfc(a, square, squareLow V) (m, n V) {
	n, _, r := reduceExp(square.neg())
	p, e := a.div(a.plus(3)).axpy(2, a.c(-1)).polynomial(erfcTerms), expm1Reduced(r.sub(squareLow))

	// (1+p)(1+e) / (1+2a), with one step to correct the division's roundings.
	excess, inverse := p.fma(e, p).add(e), a.c(1).div(a.axpy(2, a.c(1)))
	m = excess.fma(inverse, inverse)
	return m.fma(a.times(-2), a.c(1)).sub(m).add(excess).fma(inverse, m), n
}

// Erfc returns 1 - Erf(x), which keeps its digits where Erf is near 1.
func Erfc(x V) V {
	a := x.abs().atMost(x.pick(10.25, 27.5))
	square, lost := twoProduct(a, a)
	m, n := scaledErfc(a, square, lost)
	tail := m.op(lane.Scale, n)
	return where(x.below(0), x.c(2).sub(tail), tail)
}

// Gelu returns x times the normal distribution's probability of a value below x.
func Gelu(x V) V {
	a := x.abs().atMost(x.pick(14.75, 39))
	half := a.times(0.5)
	square, lost := twoProduct(half, a)
	m, n := scaledErfc(a.times(math.Sqrt2/2), square, lost)
	return x.atLeast(0).sub(m.mul(half).op(lane.Scale, n)).keepSign(x)
}
