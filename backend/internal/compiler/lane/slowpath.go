package lane

import "slices"

// SlowPath returns code in which each Rare is a plain Select.
func SlowPath(code []Instr) []Instr {
	code = slices.Clone(code)
	for v := range code {
		if code[v].Op == Rare {
			code[v].Op = Select
		}
	}
	return code
}

// FastPath returns code that assumes the mask of each Rare to be false, or nil if there
// is no Rare. A Guard tests each mask, and if one fails the slow path must run instead.
// Stores and reductions are delayed until after the last Guard, so a failure leaves
// nothing to undo.
func FastPath(code []Instr) []Instr {
	// Find the live values, not counting the slow side of a Rare, and the last live Rare.
	needed, last := make([]bool, len(code)), -1
	for v, in := range slices.Backward(code) {
		if !needed[v] && !in.Op.Writes() {
			continue
		}
		for i, arg := range in.Uses() {
			needed[arg] = needed[arg] || in.Op != Rare || i != 1
		}
		if in.Op == Rare {
			last = max(last, v)
		}
	}
	if last < 0 {
		return nil
	}

	b, values := NewBuilder(&OpSet{}), make([]Value, len(code))
	var delayed []Instr
	for v, in := range code {
		switch {
		case in.Op.Writes():
			delayed = append(delayed, in)
		case !needed[v]:
		case in.Op == Rare:
			b.Op(Guard, values[in.Args[0]])
			values[v] = values[in.Args[2]]
		default:
			values[v] = b.Copy(in, values)
		}
		for ; v >= last && len(delayed) > 0; delayed = delayed[1:] {
			b.Copy(delayed[0], values)
		}
	}
	return b.Code()
}
