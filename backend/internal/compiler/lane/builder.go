package lane

import "math"

// Builder writes lane code. It numbers values, so that equal instructions are emitted
// once, and legalises the operations that its engine lacks.
type Builder struct {
	code     []Instr
	numbered map[Instr]Value // the value-numbering table
	illegal  *OpSet
}

// NewBuilder returns a builder that legalises the given operations. Each must have
// a rule in legalize.go.
func NewBuilder(illegal *OpSet) *Builder {
	return &Builder{numbered: map[Instr]Value{}, illegal: illegal}
}

// Grow reserves room for n instructions. The builder must be empty.
func (b *Builder) Grow(n int) { b.code, b.numbered = make([]Instr, 0, n), make(map[Instr]Value, n) }

// Emit adds an instruction, unless an equal one is there, and returns its value.
func (b *Builder) Emit(in Instr) Value {
	if b.illegal[in.Op] {
		return legalize(b, in)
	}
	if v, ok := b.numbered[in]; ok {
		return v
	}
	v := Value(len(b.code))
	b.code = append(b.code, in)
	b.numbered[in] = v
	return v
}

// Copy emits an instruction from other code. The slice maps the values of that code to those of b.
func (b *Builder) Copy(in Instr, values []Value) Value { return b.Emit(in.With(values)) }

// With returns the instruction with each argument v replaced by values[v].
func (in Instr) With(values []Value) Instr {
	for i, arg := range in.Uses() {
		in.Args[i] = values[arg]
	}
	return in
}

// Code returns the code after dead code elimination: the instructions that lead to an effect.
func (b *Builder) Code() []Instr {
	live := make([]bool, len(b.code))
	for v := len(b.code) - 1; v >= 0; v-- {
		if live[v] = live[v] || b.code[v].Op.Writes(); live[v] {
			for _, arg := range b.code[v].Uses() {
				live[arg] = true
			}
		}
	}
	code, values := make([]Instr, 0, len(b.code)), make([]Value, len(b.code))
	for v, in := range b.code {
		if live[v] {
			values[v] = Value(len(code))
			code = append(code, in.With(values))
		}
	}
	return code
}

// Legalize returns the code with the given operations replaced by legal ones.
func Legalize(illegal *OpSet, code []Instr) []Instr {
	b, values := NewBuilder(illegal), make([]Value, len(code))
	for v, in := range code {
		values[v] = b.Copy(in, values)
	}
	return b.Code()
}

// Type returns the type of a value.
func (b *Builder) Type(v Value) Type { return b.code[v].Type }

// Args returns the arguments of a value.
func (b *Builder) Args(v Value) [3]Value { return b.code[v].Args }

// Op adds an operation whose result has the type of its last argument.
func (b *Builder) Op(op Op, args ...Value) Value { return b.OpImm(op, 0, args...) }

// OpImm is Op for an operation with an immediate.
func (b *Builder) OpImm(op Op, imm int, args ...Value) Value {
	in := Instr{Op: op, Type: b.Type(args[len(args)-1]), Imm: uint64(imm)}
	copy(in.Args[:], args)
	return b.Emit(in)
}

// typed is Op for a result of the given type.
func (b *Builder) typed(op Op, t Type, args ...Value) Value {
	in := Instr{Op: op, Type: t}
	copy(in.Args[:], args)
	return b.Emit(in)
}

// Source adds an operation that has no arguments.
func (b *Builder) Source(op Op, t Type, imm int) Value {
	return b.Emit(Instr{Op: op, Type: t, Imm: uint64(imm)})
}

// Bits returns a constant with the given bits.
func (b *Builder) Bits(t Type, bits uint64) Value {
	return b.Emit(Instr{Op: Const, Type: t, Imm: bits & (1<<(8*t.Size()) - 1)})
}

// Float returns the constant v, rounded to the type.
func (b *Builder) Float(t Type, v float64) Value { return b.Bits(t, t.Scalar().Bits(v)) }

// Int returns a constant of type I64.
func (b *Builder) Int(v int64) Value { return b.Bits(I64, uint64(v)) }

// Like returns the constant v in the type of x.
func (b *Builder) Like(x Value, v float64) Value { return b.Float(b.Type(x), v) }

// Compare adds a comparison.
func (b *Builder) Compare(op Op, x, y Value) Value {
	return b.typed(op, b.Type(x).Mask(), x, y)
}

// Logic adds And, Or or Xor of two masks of any width.
func (b *Builder) Logic(op Op, x, y Value) Value { return b.Op(op, x, b.Convert(b.Type(x), y)) }

// Not returns the opposite of a mask.
func (b *Builder) Not(x Value) Value { return b.Op(Xor, x, b.Bits(b.Type(x), ^uint64(0))) }

// Select returns yes where a mask of any width is true, and no elsewhere.
func (b *Builder) Select(mask, yes, no Value) Value {
	return b.Op(Select, b.Convert(b.Type(yes).Mask(), mask), yes, no)
}

func signBit(t Type) uint64 { return 1 << (8*t.Size() - 1) }

// SignBit returns x with all but its sign cleared.
func (b *Builder) SignBit(x Value) Value { return b.Op(And, x, b.Bits(b.Type(x), signBit(b.Type(x)))) }

// Abs returns x with its sign cleared.
func (b *Builder) Abs(x Value) Value { return b.Op(And, x, b.Bits(b.Type(x), ^signBit(b.Type(x)))) }

// Neg returns x with its sign flipped.
func (b *Builder) Neg(x Value) Value { return b.Op(Xor, x, b.Bits(b.Type(x), signBit(b.Type(x)))) }

// Outside is true unless low <= x < high, for bounds that are not negative. Such floats are
// ordered as their bits are, so it is the range check bits(x)-bits(low) >= bits(high)-bits(low),
// unsigned. Adding the sign bit to both sides makes that a signed comparison, which every
// CPU has. NaN and all negative numbers are outside.
func (b *Builder) Outside(x Value, low, high float64) Value {
	t := b.Type(x)
	from, top := t.Scalar().Bits(low), signBit(t)
	return b.Compare(IntGreater, b.Op(IntAdd, x, b.Bits(t, top-from)), b.Bits(t, t.Scalar().Bits(high)-from-1+top))
}

// OutOfRange is true unless least <= |x| < Inf.
func (b *Builder) OutOfRange(x Value, least float64) Value {
	if least == 0 {
		return b.Compare(NotLess, b.Abs(x), b.Like(x, math.Inf(1)))
	}
	return b.Outside(b.Abs(x), least, math.Inf(1))
}

// ZeroIfSubnormal returns x, or 0 where size is below the least normal number.
func (b *Builder) ZeroIfSubnormal(size, x Value) Value {
	return b.Select(b.Compare(Less, size, b.Like(x, b.Type(x).Scalar().MinNormal())), b.Like(x, 0), x)
}

// Lesser is the engine's cheapest minimum. Its result for NaN, and the sign of a zero, are unspecified.
func (b *Builder) Lesser(x, y Value) Value {
	if b.illegal[Min] {
		return b.Op(Below, x, y)
	}
	return b.Op(Min, x, y)
}

// negated returns y if x is Neg(y).
func (b *Builder) negated(x Value) (y Value, ok bool) {
	in := b.code[x]
	return in.Args[0], in.Op == Xor && b.code[in.Args[1]] == Instr{Op: Const, Type: in.Type, Imm: signBit(in.Type)}
}

// FMA returns x*y + z, rounded once. It folds a negation of x or z into the instruction.
func (b *Builder) FMA(x, y, z Value) Value {
	if minus, ok := b.negated(x); ok {
		return b.Op(FNMA, minus, y, z)
	}
	if minus, ok := b.negated(z); ok {
		return b.Op(FMS, x, y, minus)
	}
	return b.Op(FMA, x, y, z)
}

// Constant returns the value of a Const.
func (b *Builder) Constant(x Value) float64 { return b.Type(x).Scalar().FromBits(b.code[x].Imm) }
