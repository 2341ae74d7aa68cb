package lane

import "math"

// legalize emits an instruction that the engine lacks as simpler ones, which give the same bits.
func legalize(b *Builder, in Instr) Value {
	x, y, z, t, operand := in.Args[0], in.Args[1], in.Args[2], in.Type, int(in.Imm)
	switch in.Op {
	case LoadMask:
		return b.Compare(IntGreater, b.Source(LoadBytes, F32, operand), b.Bits(F32, 0))
	case StoreMask:
		return b.OpImm(StoreBytes, operand, b.Select(x, b.Bits(F32, 1), b.Bits(F32, 0)))
	case LoadInt: // code is generated only where an int has 64 bits
		return b.Source(Load, t, operand)
	case StoreInt:
		return b.OpImm(Store, operand, x)
	case Iota:
		if t.IsFloat() {
			return b.fromSmallInt(b.Source(FirstIndex, t, operand))
		}
		return b.Source(FirstIndex, t, operand)
	case IntToFloat:
		return b.intToFloat(x)
	case FloatToInt:
		return b.floatToInt(x)
	case Contracted:
		return b.FMA(x, y, z)
	case MulNormal:
		product := b.Op(Mul, x, y)
		return b.ZeroIfSubnormal(b.Abs(product), product)
	case FMS:
		return b.Op(FMA, x, y, b.Neg(z))
	case FNMA:
		return b.Op(FMA, b.Neg(x), y, z)
	case Shuffle: // an engine without it sets a pattern's sign bit in the lanes that come from y
		return b.Op(Select, x, b.Op(Permute, x, y), b.Op(Permute, x, z))
	case Min, Max:
		return legalizeMinMax(b, in.Op, x, y)
	case Scale:
		// 2^y may be out of range, so multiply by two factors of about 2^(y/2). Each is a normal
		// number, made by shifting its biased exponent into place, and only the second product rounds.
		both := b.Op(Add, y, b.Float(t, math.Ldexp(1, t.Scalar().Fraction())+float64(2*t.Scalar().Bias()))) // its low bits are y + 2*bias
		half := b.OpImm(ShiftRight, 1, both)
		power := func(exponent Value) Value { return b.OpImm(ShiftLeft, t.Scalar().Fraction(), exponent) }
		return b.Op(Mul, b.Op(Mul, x, power(half)), power(b.Op(IntSub, both, half)))
	default:
		panic("lane: no rule to legalise " + in.Op.String())
	}
}

// legalizeMinMax builds Min from Below, or Max from Above. Those are not symmetric: they
// give their second argument if either is NaN, or both are zeros. With a constant it is
// enough to put the other argument second.
func legalizeMinMax(b *Builder, op Op, x, y Value) Value {
	pick := Below
	if op == Max {
		pick = Above
	}
	if b.code[x].Op == Const {
		x, y = y, x
	}
	if c := b.code[y]; c.Op == Const {
		switch v := b.Constant(y); {
		case v != 0 && !math.IsNaN(v):
			return b.Op(pick, y, x)
		case c.Imm == 0 && op == Max:
			return b.Op(Add, b.Op(pick, y, x), y) // the sum turns -0 into +0
		}
	}
	// Try both orders. They differ only if one gives NaN, or they give opposite zeros.
	// The Or of their bits is then NaN or -0, which is right for Min.
	first, second := b.Op(pick, x, y), b.Op(pick, y, x)
	either := b.Op(Or, first, second)
	if op == Min {
		return either
	}
	return b.Op(Sub, either, b.Op(Xor, first, second)) // subtracts 0, except that -0 - -0 is +0
}
