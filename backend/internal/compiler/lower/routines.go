package lower

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lanemath"
	"github.com/swell-go/swell/internal/graph"
)

type (
	builder = lane.Builder
	value   = lane.Value
	// routine writes an element-wise operation. It ignores arguments beyond its own.
	routine func(b *builder, x, y, z value) value
)

// integerRoutines has the operations that take integers. Any other is refused.
var integerRoutines = [graph.NumOps]routine{graph.Copy: identity}

// routines has the operations on floats and masks.
var routines = [graph.NumOps]routine{
	graph.Copy:       identity,
	graph.Add:        binary(lane.Add),
	graph.Sub:        binary(lane.Sub),
	graph.Mul:        binary(lane.Mul),
	graph.Div:        binary(lane.Div),
	graph.Minimum:    binary(lane.Min),
	graph.Maximum:    binary(lane.Max),
	graph.CopySign:   func(b *builder, x, y, _ value) value { return copySign(b, x, y) },
	graph.Chain:      chain,
	graph.ChainDiv:   chainDiv,
	graph.MulNormal:  binary(lane.MulNormal),
	graph.Binade:     function(binade),
	graph.Contracted: func(b *builder, x, y, z value) value { return b.Op(lane.Contracted, x, y, z) },
	graph.MulAdd:     (*builder).FMA,

	graph.Neg:     function((*builder).Neg),
	graph.Abs:     function((*builder).Abs),
	graph.Sign:    function(sign),
	graph.Square:  func(b *builder, x, _, _ value) value { return b.Op(lane.Mul, x, x) },
	graph.Sqrt:    unary(lane.Sqrt),
	graph.Rsqrt:   func(b *builder, x, _, _ value) value { return recip(b, b.Op(lane.Sqrt, x)) },
	graph.Recip:   function(recip),
	graph.Floor:   unary(lane.Floor),
	graph.Ceil:    unary(lane.Ceil),
	graph.Trunc:   unary(lane.Trunc),
	graph.Round:   unary(lane.Round),
	graph.Clip:    func(b *builder, x, lo, hi value) value { return b.Op(lane.Min, b.Op(lane.Max, x, lo), hi) },
	graph.Relu:    with(lane.Max, 0),
	graph.Degrees: with(lane.Mul, 180/math.Pi),
	graph.Radians: with(lane.Mul, math.Pi/180),

	graph.Exp:       math1(lanemath.Exp),
	graph.Exp2:      math1(lanemath.Exp2),
	graph.Expm1:     math1(lanemath.Expm1),
	graph.Log:       math1(lanemath.Log),
	graph.Log2:      math1(lanemath.Log2),
	graph.Log10:     math1(lanemath.Log10),
	graph.Log1p:     math1(lanemath.Log1p),
	graph.Logb:      math1(lanemath.Logb),
	graph.Sin:       math1(lanemath.Sin),
	graph.Cos:       math1(lanemath.Cos),
	graph.Tan:       math1(lanemath.Tan),
	graph.Asin:      math1(lanemath.Asin),
	graph.Acos:      math1(lanemath.Acos),
	graph.Atan:      math1(lanemath.Atan),
	graph.Sinh:      math1(lanemath.Sinh),
	graph.Cosh:      math1(lanemath.Cosh),
	graph.Tanh:      math1(lanemath.Tanh),
	graph.Asinh:     math1(lanemath.Asinh),
	graph.Acosh:     math1(lanemath.Acosh),
	graph.Atanh:     math1(lanemath.Atanh),
	graph.Erf:       math1(lanemath.Erf),
	graph.Erfc:      math1(lanemath.Erfc),
	graph.Sigmoid:   math1(lanemath.Sigmoid),
	graph.Softplus:  math1(lanemath.Softplus),
	graph.Gelu:      math1(lanemath.Gelu),
	graph.Pow:       math2(lanemath.Pow),
	graph.Mod:       math2(lanemath.Mod),
	graph.FloorMod:  math2(lanemath.FloorMod),
	graph.Remainder: math2(lanemath.Remainder),
	graph.Atan2:     math2(lanemath.Atan2),
	graph.Hypot:     math2(lanemath.Hypot),
	graph.Random:    random,

	graph.Less:      compare(lane.Less),
	graph.LessEq:    compare(lane.LessEq),
	graph.Greater:   swapped(compare(lane.Less)),
	graph.GreaterEq: swapped(compare(lane.LessEq)),
	graph.Equal:     compare(lane.Equal),
	graph.NotEqual:  compare(lane.NotEqual),
	graph.IsNaN:     func(b *builder, x, _, _ value) value { return b.Compare(lane.NotEqual, x, x) },
	graph.IsInf:     function(isInf),
	graph.And:       logic(lane.And),
	graph.Or:        logic(lane.Or),
	graph.Xor:       logic(lane.Xor),
	graph.Not:       function((*builder).Not),
	graph.Where:     (*builder).Select,

	graph.OutOfRange: func(b *builder, x, y, _ value) value { return b.OutOfRange(x, b.Constant(y)) },
	graph.Rare:       func(b *builder, x, y, z value) value { return b.Op(lane.Rare, b.Convert(b.Type(y).Mask(), x), y, z) },
}

func identity(_ *builder, x, _, _ value) value { return x }

func function(f func(*builder, value) value) routine {
	return func(b *builder, x, _, _ value) value { return f(b, x) }
}

func math1(f func(lanemath.V) lanemath.V) routine {
	return func(b *builder, x, _, _ value) value { return f(lanemath.V{Builder: b, Value: x}).Value }
}

func math2(f func(x, y lanemath.V) lanemath.V) routine {
	return func(b *builder, x, y, _ value) value {
		return f(lanemath.V{Builder: b, Value: x}, lanemath.V{Builder: b, Value: y}).Value
	}
}

// random returns one of an element's draws. Its two constants pack the seed and the number
// of the draw: low is the low half of the seed, and rest has the high half, with the
// number above it. One Philox block gives two draws.
func random(b *builder, position, low, rest value) value {
	high := uint64(b.Constant(rest))
	draw := uint32(high >> 32)
	return lanemath.Random(lanemath.V{Builder: b, Value: position}, high<<32|uint64(b.Constant(low)), draw/2)[draw%2].Value
}

func unary(op lane.Op) routine {
	return func(b *builder, x, _, _ value) value { return b.Op(op, x) }
}

func binary(op lane.Op) routine {
	return func(b *builder, x, y, _ value) value { return b.Op(op, x, y) }
}

func with(op lane.Op, y float64) routine {
	return func(b *builder, x, _, _ value) value { return b.Op(op, x, b.Like(x, y)) }
}

func compare(op lane.Op) routine {
	return func(b *builder, x, y, _ value) value { return b.Compare(op, x, y) }
}

func logic(op lane.Op) routine {
	return func(b *builder, x, y, _ value) value { return b.Logic(op, x, y) }
}

func swapped(r routine) routine {
	return func(b *builder, x, y, z value) value { return r(b, y, x, z) }
}

func copySign(b *builder, x, y value) value { return b.Op(lane.Or, b.Abs(x), b.SignBit(y)) }

// chain is x*y, except that a zero factor gives 0 even if the other is infinite or NaN.
func chain(b *builder, x, y, _ value) value {
	zero := b.Like(x, 0)
	return b.Select(b.Logic(lane.Or, b.Compare(lane.Equal, x, zero), b.Compare(lane.Equal, y, zero)), zero, b.Op(lane.Mul, x, y))
}

// chainDiv is chain for x/y.
func chainDiv(b *builder, x, y, _ value) value {
	zero := b.Like(x, 0)
	return b.Select(b.Logic(lane.Or, b.Compare(lane.Equal, x, zero), isInf(b, y)), zero, b.Op(lane.Div, x, y))
}

// binade returns the greatest power of two up to |x|, clamped so that it and its reciprocal are
// normal. The bits of +Inf serve as the mask of the exponent field.
func binade(b *builder, x value) value {
	power, least := b.Op(lane.And, x, b.Like(x, math.Inf(1))), b.Type(x).Scalar().MinNormal()
	return b.Op(lane.Min, b.Op(lane.Max, power, b.Like(x, least)), b.Like(x, 1/least))
}

func recip(b *builder, x value) value { return b.Op(lane.Div, b.Like(x, 1), x) }

func isInf(b *builder, x value) value { return b.Compare(lane.Equal, b.Abs(x), b.Like(x, math.Inf(1))) }

func sign(b *builder, x value) value {
	size := b.Abs(x) // for a zero and for NaN, this is also the result
	return b.Select(b.Compare(lane.Less, b.Like(x, 0), size), copySign(b, b.Like(x, 1), x), size)
}
