package lane

import (
	"fmt"
	"math"
)

// This file has the conversions between types.

// Convert returns x in another type. A mask converts only to a mask.
//
// A number becomes the nearest float, rounded once. A float becomes an integer by
// rounding toward zero, and NaN and what is out of range give the least integer.
func (b *Builder) Convert(to Type, x Value) Value {
	switch from := b.Type(x); {
	case from == to:
		return x
	case from == I64 && to == F32:
		return b.Convert(F32, b.Convert(F64, b.roundToOdd(x)))
	case from.IsFloat() && to == I64:
		x = b.Convert(F64, x)
		inRange := b.Compare(Less, b.Abs(x), b.Float(F64, 0x1p63))
		return b.Select(inRange, b.typed(FloatToInt, I64, x), b.Int(math.MinInt64))
	case conversionOp(from, to) != 0:
		return b.typed(conversionOp(from, to), to, x)
	default:
		panic(fmt.Sprintf("lane: no conversion from %v to %v", from, to))
	}
}

// conversionOp returns the single operation that converts between two types, or 0 if there is none.
func conversionOp(from, to Type) Op {
	switch {
	case from != to && (from.IsMask() && to.IsMask() || from.IsFloat() && to.IsFloat()):
		return Convert
	case from == I64 && to == F64:
		return IntToFloat
	case from == F64 && to == I64:
		return FloatToInt
	}
	return 0
}

// roundToOdd cuts an integer to 53 bits, so that it is exact as a float64. If any bit
// is dropped it sets the last one that is kept, which is a sticky bit: rounding the result
// to float32 then gives the same as rounding x, where rounding twice could make a false tie.
func (b *Builder) roundToOdd(x Value) Value {
	const dropped = 1<<(64-53) - 1
	carry := b.Op(IntAdd, b.Op(And, x, b.Int(dropped)), b.Int(dropped))
	cut := b.Op(And, b.Op(Or, x, carry), b.Int(^dropped))
	isLong := b.Op(Or, b.Compare(IntGreater, x, b.Int(1<<53)), b.Compare(IntGreater, b.Int(-1<<53), x))
	return b.Select(isLong, cut, x)
}

// The other conversions use the magic-number method. Where floats are 1 apart, from
// 2^52 to 2^53 in float64, the low bits of a float are an integer. So adding 2^52 to a
// whole number gives its bits, and putting bits there and subtracting 2^52 gives its value.

// magic returns the least float of a type that is 1 from the next.
func (b *Builder) magic(t Type) Value { return b.Float(t, 1/t.Scalar().Epsilon()) }

// fromSmallInt converts bits that are an integer from 0 up to the magic number to a float of their type.
func (b *Builder) fromSmallInt(x Value) Value {
	return b.Op(Sub, b.Op(Or, x, b.magic(b.Type(x))), b.magic(b.Type(x)))
}

// ToSmallInt converts a whole float from 0 up to the magic number, 2^23 or 2^52, to the bits
// of that integer. They keep the float's type.
func (b *Builder) ToSmallInt(x Value) Value {
	return b.Op(Xor, b.Op(Add, x, b.magic(b.Type(x))), b.magic(b.Type(x)))
}

// intToFloat legalises IntToFloat. Each half of x becomes a float exactly, so only their
// sum rounds. Floats near 2^84 are 2^32 apart, which suits the high half; flipping
// its sign bit adds 2^63, and makes it unsigned.
func (b *Builder) intToFloat(x Value) Value {
	high := b.Op(Xor, b.OpImm(ShiftRight, 32, x), b.Float(F64, 0x1p84+0x1p63))
	low := b.Op(Or, b.Op(And, x, b.Int(math.MaxUint32)), b.magic(F64))
	return b.Op(Add, b.Op(Sub, high, b.Float(F64, 0x1p84+0x1p63+0x1p52)), low)
}

// floatToInt legalises FloatToInt. It splits x exactly into high 2^32 + low, with
// 0 <= low < 2^32. The magic number for high is 1.5 times 2^52, since high may be negative.
func (b *Builder) floatToInt(x Value) Value {
	whole := b.Op(Trunc, x)
	high := b.Op(Floor, b.Op(Mul, whole, b.Float(F64, 0x1p-32)))
	low := b.FMA(high, b.Float(F64, -0x1p32), whole)
	return b.typed(Or, I64, b.OpImm(ShiftLeft, 32, b.Op(Add, high, b.Float(F64, 0x1.8p52))), b.ToSmallInt(low))
}
