package lanemath

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/elem"
)

// V is a value together with its builder, so that formulas can be written as method calls.
type V struct {
	*lane.Builder
	lane.Value
}

// table has a list of numbers for float32 and one for float64.
type table [2][]float64

var inf = math.Inf(1)

func (x V) to(v lane.Value) V   { return V{x.Builder, v} }
func (x V) format() elem.Scalar { return x.Type(x.Value).Scalar() }

// c returns a constant of x's type, and bits one with the given bits.
func (x V) c(v float64) V      { return x.to(x.Like(x.Value, v)) }
func (x V) bits(bits uint64) V { return x.to(x.Bits(x.Type(x.Value), bits)) }

// pick chooses a number by x's type, row takes a table's list for that type, and part one entry of it.
func (x V) row(t table) []float64         { return elem.Pick(x.format(), t[0], t[1]) }
func (x V) pick(f32, f64 float64) float64 { return elem.Pick(x.format(), f32, f64) }
func (x V) part(t table, i int) float64   { return x.row(t)[i] }

func (x V) op(op lane.Op, y V) V { return x.to(x.Op(op, x.Value, y.Value)) }
func (x V) op1(op lane.Op) V     { return x.to(x.Op(op, x.Value)) }

func (x V) add(y V) V { return x.op(lane.Add, y) }
func (x V) sub(y V) V { return x.op(lane.Sub, y) }
func (x V) mul(y V) V { return x.op(lane.Mul, y) }
func (x V) div(y V) V { return x.op(lane.Div, y) }
func (x V) sqrt() V   { return x.op1(lane.Sqrt) }
func (x V) abs() V    { return x.to(x.Abs(x.Value)) }
func (x V) neg() V    { return x.to(x.Neg(x.Value)) }

func (x V) plus(c float64) V    { return x.add(x.c(c)) }
func (x V) times(c float64) V   { return x.mul(x.c(c)) }
func (x V) atLeast(c float64) V { return x.op(lane.Max, x.c(c)) }
func (x V) atMost(c float64) V  { return x.op(lane.Min, x.c(c)) }

// fma returns x*y + z, and axpy x*c + z, each rounded once.
func (x V) fma(y, z V) V          { return x.to(x.FMA(x.Value, y.Value, z.Value)) }
func (x V) axpy(c float64, z V) V { return x.fma(x.c(c), z) }

// signOf flips the sign of x where y's sign bit is set. For x >= 0 that is copysign.
func (x V) signOf(y V) V { return x.op(lane.Xor, y.to(y.SignBit(y.Value))) }

// keepSign gives x the sign of y, where they can only differ in being zeros.
func (x V) keepSign(y V) V { return x.op(lane.Or, y.to(y.SignBit(y.Value))) }

func (x V) shiftLeft(n int) V  { return x.to(x.OpImm(lane.ShiftLeft, n, x.Value)) }
func (x V) shiftRight(n int) V { return x.to(x.OpImm(lane.ShiftRight, n, x.Value)) }

func (x V) compare(op lane.Op, y V) V { return x.to(x.Compare(op, x.Value, y.Value)) }
func (x V) less(y V) V                { return x.compare(lane.Less, y) }
func (x V) below(c float64) V         { return x.less(x.c(c)) }
func (x V) above(c float64) V         { return x.c(c).less(x) }
func (x V) equals(c float64) V        { return x.compare(lane.Equal, x.c(c)) }
func (x V) isNaN() V                  { return x.compare(lane.NotEqual, x) }
func (x V) hasSign() V                { return x.bits(0).compare(lane.IntGreater, x) }

func (x V) outside(low, high float64) V { return x.to(x.Outside(x.Value, low, high)) }

func (x V) and(y V) V { return x.op(lane.And, y) }
func (x V) or(y V) V  { return x.op(lane.Or, y) }

// where returns yes where the mask is true and no elsewhere. So does rarely, for
// a mask that seldom is: it makes yes a slow path.
func where(mask, yes, no V) V  { return no.to(no.Select(mask.Value, yes.Value, no.Value)) }
func rarely(mask, yes, no V) V { return no.to(no.Op(lane.Rare, mask.Value, yes.Value, no.Value)) }

// polynomial evaluates a table of coefficients by Horner's rule.
func (x V) polynomial(t table) V {
	terms := x.row(t)
	sum := x.c(terms[len(terms)-1])
	for i := len(terms) - 2; i >= 0; i-- {
		sum = sum.fma(x, x.c(terms[i]))
	}
	return sum
}

// odd evaluates an odd function as x + x³ P(x²). The caller passes x² too.
func (x V) odd(square V, p table) V { return square.mul(x).fma(square.polynomial(p), x) }

// nearest rounds x*c to a whole number n, by adding a magic number so large that the sum has
// no fraction. It returns n, and the sum itself, tagged, whose low bits hold n plus the
// exponent's bias: the exponent field of 2^n.
func (x V) nearest(c float64) (n, tagged V) {
	tagged = x.axpy(c, x.magic())
	return tagged.sub(x.magic()), tagged
}

func (x V) magic() V {
	return x.c(math.Ldexp(1.5, x.format().Fraction()) + float64(x.format().Bias()))
}

// power shifts a tagged n into the exponent field. That gives 2^n, if that is a normal number.
func (x V) power() V { return x.shiftLeft(x.format().Fraction()) }

// minNormal is the least positive normal number of x's type.
func (x V) minNormal() float64 { return x.format().MinNormal() }

// twoSum returns x + y and its exact rounding error, by Knuth's TwoSum.
func twoSum(x, y V) (sum, lost V) {
	sum = x.add(y)
	part := sum.sub(x)
	return sum, x.sub(sum.sub(part)).add(y.sub(part))
}

// twoProduct is the same for x * y.
func twoProduct(x, y V) (product, lost V) {
	product = x.mul(y)
	return product, x.fma(y, product.neg())
}
