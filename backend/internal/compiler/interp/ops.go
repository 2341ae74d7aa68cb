package interp

//go:generate go run ./genloops

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
)

// groupSize is the unroll factor of the generated loops.
const groupSize = 8

// place is where the lanes of a value are: lane i is element i&indexMask from start.
// The mask is -1 for a whole tile. It is 0 for a uniform value, which so takes only one
// group, and needs no loop of its own.
type place struct {
	start     uintptr
	indexMask int
}

// none stands for an argument that a function does not have.
var none place

func dense(at mem.Addr) place { return place{at.Bits(), -1} }

// function computes n lanes at d from those at x, y and z. A mask is a word of all ones or
// all zeros.
type function func(d mem.Addr, x, y, z place, n int, imm uint64)

// pair names a superinstruction: two operations, of which the second takes the result
// of the first as its left argument, or else as its right.
type pair struct {
	first, second lane.Op
	onTheRight    bool
}

var (
	// functions has each operation by the type of its result. A load has its operand as
	// x, a store has it as d, and Iota has its first index as imm.
	functions [lane.NumTypes][lane.NumOps]function
	// bitFunctions32 and bitFunctions64 have those that are the same for all types of a width.
	bitFunctions32, bitFunctions64 [lane.NumOps]function
	// shortFMA is the float32 FMA for a constant factor with few digits.
	shortFMA function
	// pairs has the superinstructions, which save a store and a load. The second
	// operation's other argument is z.
	pairs = [lane.NumTypes]map[pair]function{lane.F32: {}, lane.F64: {}}
	// fieldFunctions has the loads and stores of an operand that has imm fields.
	fieldFunctions = [lane.NumTypes][lane.NumOps]function{
		lane.F32: {lane.Load: loadField[uint32], lane.Store: storeField[uint32]},
		lane.F64: {lane.Load: loadField[uint64], lane.Store: storeField[uint64]},
	}
)

func init() {
	addLoops()
	for t := range lane.Type(lane.NumTypes) {
		for op, f := range lane.ByWidth(t, &bitFunctions32, &bitFunctions64) {
			if f != nil {
				functions[t][op] = f
			}
		}
		functions[t][lane.Load] = functions[t][lane.Store]
	}
	functions[lane.F32][lane.Contracted], functions[lane.F64][lane.Contracted] = mulAdd32, mulAdd64
	functions[lane.F32][lane.Iota], functions[lane.F64][lane.Iota], functions[lane.I64][lane.Iota] = count[float32], count[float64], count[int64]
}

func loadField[W uint32 | uint64](d mem.Addr, x, _, _ place, n int, fields uint64) {
	dst, src, step := mem.Slice[W](d, n), mem.FromBits(x.start), int(fields)
	at := 0
	for ; len(dst) >= 4; dst, at = dst[4:], at+4*step {
		dst[0], dst[1] = *mem.From[W, W](src, at), *mem.From[W, W](src, at+step)
		dst[2], dst[3] = *mem.From[W, W](src, at+2*step), *mem.From[W, W](src, at+3*step)
	}
	for i := range dst {
		dst[i] = *mem.From[W, W](src, at+i*step)
	}
}

func storeField[W uint32 | uint64](d mem.Addr, x, _, _ place, n int, fields uint64) {
	dst, src := mem.Slice[W](d, (n-1)*int(fields)+1), mem.Slice[W](mem.FromBits(x.start), max(n&x.indexMask, 1))
	for i := range n {
		dst[i*int(fields)] = src[i&x.indexMask]
	}
}

// count is Iota.
func count[T dtype.Float | int64](d mem.Addr, _, _, _ place, n int, first uint64) {
	dst := mem.Slice[T](d, n)
	for i := range dst {
		dst[i] = T(int(first) + i)
	}
}

func mask(truth bool) (m int64) {
	if truth {
		m = 1
	}
	return -m
}

// normal flushes a subnormal to zero: it returns x, or 0 if |x| < least.
func normal[T dtype.Float](x, least T) T {
	if x < least && x > -least {
		return 0
	}
	return x
}
