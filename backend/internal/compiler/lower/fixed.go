package lower

import "github.com/swell-go/swell/backend/internal/compiler/lane"

// This file has small programs that no graph describes, for the kernels' own use.

// Fixed returns a program over contiguous operands of one type. The function write emits its code.
func Fixed(t lane.Type, operands int, write func(b *lane.Builder, load func(operand int) lane.Value)) *lane.Program {
	b, p := lane.NewBuilder(&lane.OpSet{}), &lane.Program{}
	write(b, func(operand int) value { return b.Source(lane.Load, t, operand) })
	for range operands {
		p.Operands = append(p.Operands, lane.Operand{Size: t.Size(), Fields: 1})
	}
	p.Code = b.Code()
	return p
}

// UniformLast marks the last count operands of p as uniform, and returns p.
func UniformLast(count int, p *lane.Program) *lane.Program {
	for i := len(p.Operands) - count; i < len(p.Operands); i++ {
		p.Operands[i].Uniform = true
	}
	return p
}

// Merge returns the program that combines its operand 1 into its operand 0.
func Merge(combine lane.Op, t lane.Type) *lane.Program {
	return Fixed(t, 2, func(b *builder, load func(int) value) { b.OpImm(lane.Store, 0, b.Op(combine, load(0), load(1))) })
}

// Copy returns the program that copies its operand 1 to its operand 0.
func Copy(t lane.Type) *lane.Program {
	return Fixed(t, 2, func(b *builder, load func(int) value) { b.OpImm(lane.Store, 0, load(1)) })
}

// Negate is Copy with a change of sign.
func Negate(t lane.Type) *lane.Program {
	return Fixed(t, 2, func(b *builder, load func(int) value) { b.OpImm(lane.Store, 0, b.Neg(load(1))) })
}

// Dot returns the program that leaves in its operand 2 the dot product of each row
// of the other two.
func Dot(t lane.Type) *lane.Program {
	return Fixed(t, 3, func(b *builder, load func(int) value) { b.OpImm(lane.ReduceAdd, 2, b.Op(lane.Mul, load(0), load(1))) })
}
