package lane

import (
	"errors"
	"fmt"
	"slices"

	"github.com/swell-go/swell/internal/elem"
)

// Verify returns the first way in which a program breaks the rules of lane IR. The engines
// call it first, since the code of a broken program could touch any memory.
func (p *Program) Verify() error {
	err := VerifyCode(p.Code, p.Operands)
	if err == nil {
		err = p.verifyInput()
	}
	if err != nil {
		return fmt.Errorf("internal error: invalid lane IR for %q: %w", p.Title(), err)
	}
	return nil
}

// verifyInput checks the rules that hold until an engine starts to transform the code.
func (p *Program) verifyInput() error {
	stored := make([]int, len(p.Operands)) // how many fields of each, so far
	for v, in := range p.Code {
		switch {
		case in.Op >= Guard || in.Part != 0:
			return fmt.Errorf("v%d, %v: only an engine may write this", v, in)
		case in.Op == Store && p.Operands[in.Imm].Fields > 1:
			if int(in.Field) != stored[in.Imm] {
				return fmt.Errorf("v%d, %v: fields must be stored in order", v, in)
			}
			stored[in.Imm]++
		}
	}
	for i, count := range stored {
		if count != 0 && count != p.Operands[i].Fields {
			return fmt.Errorf("op%d: only %d of its %d fields are stored", i, count, p.Operands[i].Fields)
		}
	}
	return nil
}

// VerifyCode checks the rules that hold after every transformation too: the code is in SSA
// form, and each instruction has the arguments, types and immediate that its operation takes.
func VerifyCode(code []Instr, operands []Operand) error {
	for v, in := range code {
		err := in.verifyArgs(code[:v])
		if err == nil {
			err = in.verifyTypes(code)
		}
		if err == nil {
			err = in.verifyImm(operands)
		}
		if err != nil {
			return fmt.Errorf("v%d, %v: %w", v, in, err)
		}
	}
	return nil
}

func (in *Instr) verifyArgs(earlier []Instr) error {
	if !in.Op.isKnown() || !in.Type.isKnown() {
		return errors.New("unknown operation or type")
	}
	for i, arg := range in.Args {
		switch {
		case i >= in.Op.Arity():
			if arg != 0 { // which would hide the instruction from CSE
				return fmt.Errorf("its arity is %d, but it has more arguments", in.Op.Arity())
			}
		case arg < 0 || int(arg) >= len(earlier):
			return fmt.Errorf("v%d is not defined before it", arg)
		case earlier[arg].Op.Writes():
			return fmt.Errorf("v%d has no result", arg)
		}
	}
	return nil
}

func (in *Instr) verifyTypes(code []Instr) error {
	t, args := in.Type, in.Uses()
	allAre := func(t Type, args []Value) bool {
		return !slices.ContainsFunc(args, func(arg Value) bool { return code[arg].Type != t })
	}
	var ok bool
	switch x := &code[in.Args[0]]; ops[in.Op].typing {
	case anyType:
		ok = allAre(t, args)
	case numbers:
		ok = !t.IsMask() && allAre(t, args)
	case floats:
		ok = t.IsFloat() && allAre(t, args)
	case bitwise:
		y := &code[in.Args[1]]
		ok = allAre(t, args) || !t.IsMask() && !x.Type.IsMask() && !y.Type.IsMask() && x.Type.Size() == t.Size() && y.Type.Size() == t.Size()
	case masks:
		ok = t.IsMask() && allAre(t, args)
	case comparison:
		ok = (x.Type.IsFloat() || in.Op == IntGreater && !x.Type.IsMask()) && t == x.Type.Mask() && allAre(x.Type, args)
	case selection: // a legalised Shuffle selects by the signs of its pattern
		ok = (x.Type == t.Mask() || x.Op == Pattern) && allAre(t, args[1:])
	case conversion:
		ok = in.Op == conversionOp(x.Type, t)
	}
	if ok {
		return nil
	}
	var types []Type
	for _, arg := range args {
		types = append(types, code[arg].Type)
	}
	return fmt.Errorf("the type %v does not go with the operation, on arguments of %v", t, types)
}

func (in *Instr) verifyImm(operands []Operand) error {
	kind, width := ops[in.Op].imm, uint64(8*in.Type.Size())
	switch {
	case kind == immOperand:
		return in.verifyAccess(operands)
	case in.Field != 0:
		return errors.New("it has a field but no operand")
	case kind == 0 && in.Imm != 0:
		return errors.New("it takes no immediate")
	case kind == immBits && in.Imm>>width != 0:
		return errors.New("the constant is wider than a lane")
	case kind == immCount && in.Imm >= width && in.Op != Swap:
		return errors.New("the shift is as wide as a lane")
	}
	return nil
}

func (in *Instr) verifyAccess(operands []Operand) error {
	if in.Imm >= uint64(len(operands)) {
		return fmt.Errorf("there are only %d operands", len(operands))
	}
	switch o := &operands[in.Imm]; {
	case int(in.Field) >= o.Fields:
		return fmt.Errorf("the operand has %d fields", o.Fields)
	case o.Index != (in.Op == Iota || in.Op == FirstIndex):
		return errors.New("an index operand is for Iota, and Iota for nothing else")
	case (in.Op == LoadInt || in.Op == StoreInt) && in.Type != I64:
		return errors.New("an int is i64 in lanes")
	case !o.Index && o.Size != in.elementSize():
		return fmt.Errorf("it takes %d-byte elements, but the operand has %d-byte ones", in.elementSize(), o.Size)
	}
	return nil
}

// elementSize returns the bytes that an instruction with an operand takes each element to have.
func (in *Instr) elementSize() int {
	switch in.Op {
	case LoadMask, StoreMask, LoadBytes, StoreBytes:
		return 1
	case LoadInt, StoreInt:
		return elem.GoInt.Size()
	}
	return in.Type.Size()
}

func (op Op) isKnown() bool { return op < NumOps && ops[op].name != "" }

func (t Type) isKnown() bool { return int(t) < NumTypes }
