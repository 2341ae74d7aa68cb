package lanemath

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
)

// reduceExp writes x as n ln 2 + r, with |r| <= ln 2 / 2.
func reduceExp(x V) (n, tagged, r V) {
	n, tagged = x.nearest(math.Log2E)
	return n, tagged, n.axpy(-x.part(ln2, 1), n.axpy(-x.part(ln2, 0), x))
}

// inExpRange clamps x to just beyond where e^x underflows to 0 and overflows. NaN is kept.
func inExpRange(x V) V { return x.atLeast(x.pick(-104, -746)).atMost(x.pick(90, 711)) }

// nearOne returns e^r for a reduced r.
func nearOne(r V) V { return r.polynomial(expTerms).fma(r, r.c(1)).fma(r, r.c(1)) }

// Exp returns e^x.
func Exp(x V) V {
	n, _, r := reduceExp(inExpRange(x))
	return nearOne(r).op(lane.Scale, n)
}

// Exp2 returns 2^x.
func Exp2(x V) V {
	x = x.atLeast(x.pick(-151, -1076)).atMost(x.pick(129, 1025))
	n := x.op1(lane.Round)
	r := x.sub(n)
	return r.polynomial(exp2Terms).fma(r, r.c(1)).op(lane.Scale, n)
}

// lastPower is an x up to which reduceExp gives a normal 2^n and 2^-n, with room to spare.
func lastPower(x V) float64 { return x.pick(86, 707) }

func expm1Reduced(r V) V { return r.mul(r).fma(r.polynomial(expm1Terms), r) }

// Expm1 returns e^x - 1.
func Expm1(x V) V {
	_, tagged, r := reduceExp(x.atLeast(-40))
	power := tagged.power()
	return rarely(x.above(lastPower(x)), Exp(x), power.fma(expm1Reduced(r), power.plus(-1)).keepSign(x))
}

// hyperbolic returns sinh or cosh of a, which is not negative, by applying the addition
// formulas to a = n ln 2 + r.
func hyperbolic(a V, isSinh bool) V {
	_, tagged, r := reduceExp(a)
	up := tagged.power().times(0.5)
	down := a.bits(2*a.format().Bits(0.5)).op(lane.IntSub, up) // 0.25/up, by subtracting exponents
	first, second := up.add(down), up.sub(down)
	if isSinh {
		first, second = second, first
	}
	square := r.mul(r)
	result := first.add(second.fma(r.odd(square, sinhTerms), first.mul(square).mul(square.polynomial(coshTerms))))

	n, _, r := reduceExp(inExpRange(a))
	return rarely(a.above(lastPower(a)), nearOne(r).op(lane.Scale, n.plus(-1)), result)
}

// Sinh returns the hyperbolic sine.
func Sinh(x V) V { return hyperbolic(x.abs(), true).signOf(x) }

// Cosh returns the hyperbolic cosine.
func Cosh(x V) V { return hyperbolic(x.abs(), false) }

// Tanh returns the hyperbolic tangent. Away from 0 it writes |x| as n ln 2 / 2 + r
// and uses the addition formula, with the same polynomial for tanh r.
func Tanh(x V) V {
	a := x.abs().atMost(20)
	n, tagged := a.nearest(2 * math.Log2E)
	small, power := a.below(0.625), tagged.power()
	r := where(small, a, n.axpy(-a.part(ln2, 0)/2, a))
	t := r.odd(r.mul(r), tanhTerms)
	gap := t.axpy(-2, t.c(2)).div(power.plus(-1).fma(t, power.plus(1)))
	return where(small, t, t.c(1).sub(gap)).signOf(x)
}

// Sigmoid returns 1 / (1 + e^-x).
func Sigmoid(x V) V {
	e := Exp(x.abs().neg())
	return where(x.below(0), e, x.c(1)).div(e.plus(1))
}

// Softplus returns log(1 + e^x).
func Softplus(x V) V { return x.atLeast(0).add(log1pOrdinary(Exp(x.abs().neg()))) }
