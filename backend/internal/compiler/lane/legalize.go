package lane

import "math"

// legalize spells an operation out in simpler ones. The bits are the same.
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
	case Shuffle: // a pattern is then also the mask of the lanes that come from y
		return b.Op(Select, x, b.Op(Permute, x, y), b.Op(Permute, x, z))
	case Min, Max:
		return extreme(b, in.Op, x, y)
	case Scale:
		// Two factors, so that each is a normal number and only the second rounds.
		both := b.Op(Add, y, b.Float(t, math.Ldexp(1, t.Scalar().Fraction())+float64(2*t.Scalar().Bias()))) // their exponents' sum, in the low bits
		half := b.OpImm(ShiftRight, 1, both)
		power := func(exponent Value) Value { return b.OpImm(ShiftLeft, t.Scalar().Fraction(), exponent) }
		return b.Op(Mul, b.Op(Mul, x, power(half)), power(b.Op(IntSub, both, half)))
	default:
		panic("lane: no rule to legalise " + in.Op.String())
	}
}

// extreme makes Min or Max of Below or Above, which give their second argument
// when either is NaN or both are zeros.
func extreme(b *Builder, op Op, x, y Value) Value {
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
	// The two orders differ only if one gives NaN, or they give opposite zeros.
	// The Or of their bits is then NaN, or -0.
	first, second := b.Op(pick, x, y), b.Op(pick, y, x)
	either := b.Op(Or, first, second)
	if op == Min {
		return either
	}
	return b.Op(Sub, either, b.Op(Xor, first, second)) // -0 - -0 is +0
}
