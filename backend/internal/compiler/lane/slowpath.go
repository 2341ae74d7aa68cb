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

// FastPath returns code that supposes the mask of each Rare to be false, or nil if
// there is no Rare. A Guard tests each mask, and when one fails the careful code
// must run in its place. No other effect comes before the last Guard, so there is
// never anything to undo.
func FastPath(code []Instr) []Instr {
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
	var waiting []Instr
	for v, in := range code {
		switch {
		case in.Op.Writes():
			waiting = append(waiting, in)
		case !needed[v]:
		case in.Op == Rare:
			b.Op(Guard, values[in.Args[0]])
			values[v] = values[in.Args[2]]
		default:
			values[v] = b.Copy(in, values)
		}
		for ; v >= last && len(waiting) > 0; waiting = waiting[1:] {
			b.Copy(waiting[0], values)
		}
	}
	return b.Code()
}
