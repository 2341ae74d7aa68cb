package lane

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Title names the program in listings and profiles. One that has no Name is known by the
// type of its last effect and by the operations in it.
func (p *Program) Title() string {
	if p.Name != "" || len(p.Code) == 0 {
		return p.Name
	}
	words := []string{"kernel", p.Code[len(p.Code)-1].Type.String()}
	for _, in := range p.Code {
		if name := in.Op.String(); in.Op != Const && !slices.Contains(words, name) {
			words = append(words, name)
		}
	}
	return strings.Join(words, " ")
}

// String lists the program: how its loop runs, its operands, and its code.
func (p *Program) String() string {
	text := "along rows"
	if p.Down {
		text = "down columns"
	}
	text += when(p.MostCols > 0, fmt.Sprintf(", at most %d columns", p.MostCols)) +
		when(p.Contracts, ", may contract") + when(p.Seldom, ", seldom run") + "\n"
	for i, o := range p.Operands {
		text += fmt.Sprintf("op%d: %v\n", i, o)
	}
	return text + Format(p.Code)
}

// String lists the properties that the operand has.
func (o Operand) String() string {
	return when(o.Index, "index") + when(!o.Index, fmt.Sprintf("%d-byte elements", o.Size)) +
		when(o.Fields != 1, fmt.Sprintf(", %d fields", o.Fields)) +
		when(o.Uniform, ", uniform") +
		when(o.Invariant, ", invariant") +
		when(o.Watched, fmt.Sprintf(", watched from %g", o.Least)) +
		when(o.Streams, ", streams") +
		when(o.Ahead != 0, fmt.Sprintf(", prefetched %d bytes ahead", o.Ahead)) +
		when(o.NonTemporal, ", non-temporal")
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// Format lists code, one instruction a line. The result of instruction 7 is called v7.
func Format(code []Instr) string {
	var text strings.Builder
	width := len(fmt.Sprintf("v%d = ", len(code)-1))
	for v, in := range code {
		fmt.Fprintf(&text, "%*s%v\n", width, when(!in.Op.isKnown() || !in.Op.Writes(), fmt.Sprintf("v%d = ", v)), in)
	}
	return text.String()
}

// String gives the operation, its type, and then what it works on: "Store.f32 op2, v7".
func (in Instr) String() string {
	text := fmt.Sprintf("%v.%v", in.Op, in.Type)
	if !in.Op.isKnown() {
		return text
	}
	var items []string
	for _, arg := range in.Uses() {
		items = append(items, fmt.Sprint("v", arg))
	}
	switch ops[in.Op].imm {
	case immBits:
		items = append(items, in.Type.Format(in.Imm))
	case immCount:
		items = append(items, fmt.Sprint(in.Imm))
	case immPattern:
		items = append(items, fmt.Sprint("pattern", in.Imm))
	case immVariable:
		items = slices.Insert(items, 0, fmt.Sprint("var", in.Imm))
	case immOperand:
		items = slices.Insert(items, 0, fmt.Sprint("op", in.Imm)+when(in.Field > 0, fmt.Sprint(".", in.Field)))
	}
	return text + when(len(items) > 0, " "+strings.Join(items, ", ")) + when(in.Part > 0, fmt.Sprintf(" (part %d)", in.Part))
}

// Format writes the bits of one lane without loss. Bits that would be a NaN or a subnormal
// float are nearly always meant as a mask or an integer, so those are in hexadecimal.
func (t Type) Format(bits uint64) string {
	if t.isKnown() && t.IsFloat() {
		if v := t.Scalar().FromBits(bits); v == 0 || math.Abs(v) >= t.Scalar().MinNormal() {
			return strconv.FormatFloat(v, 'g', -1, 8*t.Size())
		}
	}
	return fmt.Sprintf("%#x", bits)
}
