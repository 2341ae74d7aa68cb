// Package precise computes the math functions to about 50 digits, from their
// series. It is slow and plain: the polynomials are fitted to it, and the tests
// measure against it. Arguments must be finite and inside the function's domain.
package precise

import (
	"math"
	"math/big"
	"sync"
)

const (
	bits = 192
	// piBits is enough to reduce the largest float64 by π.
	piBits = 1024 + 2*bits
)

// Real is an immutable number.
type Real struct{ f *big.Float }

// Of returns x.
func Of(x float64) Real { return Real{big.NewFloat(x).SetPrec(bits)} }

// Widen returns x with more bits, which results that it takes part in inherit.
func (x Real) Widen(bits uint) Real { return Real{new(big.Float).SetPrec(bits).Set(x.f)} }

// Add returns x + y.
func (x Real) Add(y Real) Real { return Real{new(big.Float).Add(x.f, y.f)} }

// Sub returns x - y.
func (x Real) Sub(y Real) Real { return Real{new(big.Float).Sub(x.f, y.f)} }

// Mul returns x * y.
func (x Real) Mul(y Real) Real { return Real{new(big.Float).Mul(x.f, y.f)} }

// Div returns x / y.
func (x Real) Div(y Real) Real { return Real{new(big.Float).Quo(x.f, y.f)} }

// Neg returns -x.
func (x Real) Neg() Real { return Real{new(big.Float).Neg(x.f)} }

// Abs returns |x|.
func (x Real) Abs() Real { return Real{new(big.Float).Abs(x.f)} }

// Sqrt returns the square root.
func (x Real) Sqrt() Real { return Real{new(big.Float).Sqrt(x.f)} }

// Ldexp returns x * 2^n.
func (x Real) Ldexp(n int) Real { return Real{new(big.Float).SetMantExp(x.f, n)} }

// Exponent returns the least n for which |x| < 2^n, or 0 for a zero.
func (x Real) Exponent() int { return x.f.MantExp(nil) }

// Sign returns -1, 0 or 1.
func (x Real) Sign() int { return x.f.Sign() }

// Trunc returns x without its fraction, and the low bits of that whole number.
func (x Real) Trunc() (whole Real, low int) {
	n, _ := x.f.Int(nil)
	return Real{new(big.Float).SetPrec(x.f.Prec()).SetInt(n)}, int(n.And(n, big.NewInt(255)).Int64())
}

// Float64 rounds x.
func (x Real) Float64() float64 { v, _ := x.f.Float64(); return v }

// Float32 rounds x.
func (x Real) Float32() float32 { v, _ := x.f.Float32(); return v }

var one, two = Of(1), Of(2)

// sum adds term(0), term(1), ... until they no longer count.
func sum(term func(k int) Real) Real {
	total := term(0)
	for k := 1; ; k++ {
		next := term(k)
		if next.Sign() == 0 || next.Exponent() < total.Exponent()-int(total.f.Prec()) {
			return total
		}
		total = total.Add(next)
	}
}

// series adds first and its successors, where term k is term k-1 times x / divisor(k).
func series(first, x Real, divisor func(k int) float64) Real {
	return sum(func(k int) Real {
		if k > 0 {
			first = first.Mul(x).Div(Real{big.NewFloat(divisor(k))})
		}
		return first
	})
}

// oddSeries is x + x*square/3 + x*square²/5 ..., which is atanh x if square is x²,
// and atan x if it is -x².
func oddSeries(x, square Real) Real {
	return sum(func(k int) Real {
		if k > 0 {
			x = x.Mul(square)
		}
		return x.Div(Real{big.NewFloat(float64(2*k + 1))})
	})
}

// WidePi returns π to more bits than any float64 needs, by Machin's formula.
var WidePi = sync.OnceValue(func() Real {
	acot := func(n float64) Real {
		x := one.Widen(piBits).Div(Of(n))
		return oddSeries(x, x.Mul(x).Neg())
	}
	return acot(5).Ldexp(4).Sub(acot(239).Ldexp(2))
})

// Pi returns π.
func Pi() Real { return WidePi().Widen(bits) }

// Ln2 returns the logarithm of 2.
var Ln2 = sync.OnceValue(func() Real { return oddSeries(one.Div(Of(3)), one.Div(Of(9))).Ldexp(1) })

// Expm1 returns e^x - 1.
func Expm1(x Real) Real {
	if x.Exponent() >= 0 && x.Sign() != 0 {
		return Exp(x).Sub(one)
	}
	return series(x, x, func(k int) float64 { return float64(k + 1) })
}

// Exp returns e^x. Far outside the range of float64 it stops growing.
func Exp(x Real) Real {
	if x.Exponent() > 14 {
		x = Of(math.Copysign(1<<14, x.Float64()))
	}
	n := math.Round(x.Float64() / math.Ln2)
	return Expm1(x.Sub(Ln2().Mul(Of(n)))).Add(one).Ldexp(int(n))
}

// Log1p returns the logarithm of 1 + x.
func Log1p(x Real) Real {
	if v := x.Float64(); v < -0.3 || v > 0.5 {
		return Log(x.Add(one))
	}
	s := x.Div(x.Add(two))
	return oddSeries(s, s.Mul(s)).Ldexp(1)
}

// Log returns the natural logarithm.
func Log(x Real) Real {
	n := x.Mul(Of(0.7)).Exponent()
	return Log1p(x.Ldexp(-n).Sub(one)).Add(Ln2().Mul(Of(float64(n))))
}

// sine returns the sine of x plus so many quarter turns.
func sine(x Real, quarters int) Real {
	if x.Exponent() > 0 {
		quarter := WidePi().Ldexp(-1)
		n, low := x.Div(quarter).Add(Of(0.5 * float64(x.Sign()))).Trunc()
		x, quarters = x.Sub(n.Mul(quarter)).Widen(bits), quarters+low
	}
	first, offset := x, 1
	if quarters%2 == 1 {
		first, offset = one, -1
	}
	if quarters%4 >= 2 {
		first = first.Neg()
	}
	return series(first, x.Mul(x).Neg(), func(k int) float64 { return float64(2 * k * (2*k + offset)) })
}

// Sin returns the sine.
func Sin(x Real) Real { return sine(x, 0) }

// Cos returns the cosine.
func Cos(x Real) Real { return sine(x, 1) }

// Atan returns the arc tangent. It halves the angle until the series is quick.
func Atan(x Real) Real {
	if x.Sign() != 0 && x.Exponent() > -2 {
		return Atan(x.Div(x.Mul(x).Add(one).Sqrt().Add(one))).Ldexp(1)
	}
	return oddSeries(x, x.Mul(x).Neg())
}

// Asin returns the arc sine.
func Asin(x Real) Real { return Atan(x.Div(one.Sub(x.Mul(x)).Sqrt().Add(one))).Ldexp(1) }

// Tanh returns the hyperbolic tangent.
func Tanh(x Real) Real {
	t := Expm1(x.Ldexp(1))
	return t.Div(t.Add(two))
}

// tail is where Erf's series gives way to Erfc's continued fraction.
const tail = 4

// Erf returns the error function.
func Erf(x Real) Real {
	if math.Abs(x.Float64()) >= tail {
		return one.Sub(Erfc(x))
	}
	square := x.Mul(x)
	terms := series(x, square.Ldexp(1), func(k int) float64 { return float64(2*k + 1) })
	return terms.Mul(Exp(square.Neg())).Ldexp(1).Div(Pi().Sqrt())
}

// Erfc returns 1 - Erf(x).
func Erfc(x Real) Real {
	v := x.Float64()
	switch {
	case v <= -tail:
		return two.Sub(Erfc(x.Neg()))
	case v < tail:
		return one.Sub(Erf(x))
	}
	fraction := x
	for k := 20 + int(2400/v/v); k > 0; k-- {
		fraction = x.Add(Of(float64(k) / 2).Div(fraction))
	}
	return Exp(x.Mul(x).Neg()).Div(fraction).Div(Pi().Sqrt())
}
