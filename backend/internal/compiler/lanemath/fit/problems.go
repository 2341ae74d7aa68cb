package main

import (
	"math"

	"github.com/swell-go/swell/internal/tools/precise"
)

type number = precise.Real

// problem is a polynomial P to find, for float32 and for float64.
type problem struct {
	name, use string
	from      float64
	to        [2]float64
	terms     [2]int
	// want returns P(x), and the relative error of the result that a unit of
	// error in P(x) makes.
	want func(x number) (value, weight number)
}

var one = precise.Of(1)

// odd is for f(x) = x + x³ P(x²).
func odd(f func(number) number) func(number) (number, number) {
	return func(z number) (number, number) {
		x := z.Sqrt()
		y, cube := f(x), x.Mul(z)
		return y.Sub(x).Div(cube), cube.Div(y)
	}
}

// even is for f(x) = 1 + x² P(x²).
func even(f func(number) number) func(number) (number, number) {
	return func(z number) (number, number) {
		y := f(z.Sqrt())
		return y.Sub(one).Div(z), z.Div(y)
	}
}

func both(to float64) [2]float64 { return [2]float64{to, to} }

func sinh(x number) number { return precise.Exp(x).Sub(precise.Exp(x.Neg())).Ldexp(-1) }

func cosh(x number) number { return precise.Exp(x).Add(precise.Exp(x.Neg())).Ldexp(-1) }

// logRatio is log((1+s)/(1-s)).
func logRatio(s number) number { return precise.Log(one.Add(s).Div(one.Sub(s))) }

// Each range has a little to spare for the rounding of the argument's reduction.
const (
	halfLn2   = math.Ln2/2 + 1e-4
	eighth    = math.Pi/4 + 0.02 // of a turn
	maxSquare = 0.1716 * 0.1716  // of (m-1)/(m+1), for m from √½ to √2
)

var problems = []problem{
	{"expTerms", "e^r = 1 + r + r² P(r)", -halfLn2, both(halfLn2), [2]int{5, 10}, func(r number) (number, number) {
		square := r.Mul(r)
		return precise.Expm1(r).Sub(r).Div(square), square.Div(precise.Exp(r))
	}},
	{"expm1Terms", "e^r - 1 = r + r² P(r)", -halfLn2, both(halfLn2), [2]int{5, 10}, func(r number) (number, number) {
		y, square := precise.Expm1(r), r.Mul(r)
		return y.Sub(r).Div(square), square.Div(y)
	}},
	{"exp2Terms", "2^r = 1 + r P(r)", -0.5, both(0.5), [2]int{6, 11}, func(r number) (number, number) {
		y := precise.Expm1(r.Mul(precise.Ln2()))
		return y.Div(r), r.Div(y.Add(one))
	}},
	{"logTerms", "log((1+s)/(1-s)) = 2s + s³ P(s²)", 0, both(maxSquare), [2]int{3, 7}, func(z number) (number, number) {
		s := z.Sqrt()
		y, cube := logRatio(s), s.Mul(z)
		return y.Sub(s.Ldexp(1)).Div(cube), cube.Div(y)
	}},
	{"powTerms", "log((1+s)/(1-s)) = 2s + 2s³/3 + s⁵ P(s²)", 0, both(maxSquare), [2]int{3, 8}, func(z number) (number, number) {
		s := z.Sqrt()
		y, cube := logRatio(s), s.Mul(z)
		return y.Sub(s.Ldexp(1)).Sub(cube.Ldexp(1).Div(precise.Of(3))).Div(cube.Mul(z)), cube.Mul(z).Div(y)
	}},
	{"sinTerms", "sin r = r + r³ P(r²)", 0, both(eighth * eighth), [2]int{3, 6}, odd(precise.Sin)},
	{"cosTerms", "cos r = 1 + r² P(r²)", 0, both(eighth * eighth), [2]int{4, 7}, even(precise.Cos)},
	{"asinTerms", "asin x = x + x³ P(x²)", 0, both(0.25), [2]int{5, 12}, odd(precise.Asin)},
	{"atanTerms", "atan x = x + x³ P(x²)", 0, both(1), [2]int{8, 19}, odd(precise.Atan)},
	{"sinhTerms", "sinh r = r + r³ P(r²)", 0, both(halfLn2 * halfLn2), [2]int{2, 5}, odd(sinh)},
	{"coshTerms", "cosh r = 1 + r² P(r²)", 0, both(halfLn2 * halfLn2), [2]int{3, 5}, even(cosh)},
	{"tanhTerms", "tanh r = r + r³ P(r²)", 0, both(0.625 * 0.625), [2]int{5, 11}, odd(precise.Tanh)},
	{"erfTerms", "erf x = 1 - e^-(x + x P(x))", 0, [2]float64{4, 6}, [2]int{10, 24}, func(x number) (number, number) {
		rest := precise.Erfc(x)
		// Where erf is all but 1 the fit could wander, so it keeps some weight.
		return precise.Log(rest).Neg().Div(x).Sub(one), x.Mul(rest).Div(precise.Erf(x)).Add(precise.Of(1e-12))
	}},
	{"erfcTerms", "erfc x = e^-x² (1 + P(u)) / (1 + 2x), for u = (x-3)/(x+3)", -1, [2]float64{0.56, 0.81}, [2]int{11, 24}, func(u number) (number, number) {
		x := one.Add(u).Div(one.Sub(u)).Mul(precise.Of(3))
		y := precise.Erfc(x).Mul(precise.Exp(x.Mul(x))).Mul(x.Ldexp(1).Add(one))
		return y.Sub(one), one.Div(y)
	}},
}
