package interp

import (
	"math"

	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
)

// word is the bits of a lane. A mask is a word of all ones or all zeros.
type word interface{ uint32 | uint64 }

// element is anything that a register or an operand holds.
type element interface {
	dtype.Float | word | int32 | int64 | int | bool
}

// lanes is the registers of one instruction: n lanes at d from those at x, y and z.
type lanes struct {
	d, x, y, z mem.Addr
	n          int
	imm        uint64
}

type function func(lanes)

// functions has the computing operations, by the type of the result.
var functions = [...][lane.NumOps]function{
	lane.F32: floatFunctions[float32, uint32, float64](fma32),
	lane.F64: floatFunctions[float64, uint64, float32](fma64),
	lane.M32: maskFunctions[float32, uint32, int32, int64](),
	lane.M64: maskFunctions[float64, uint64, int64, int32](),
}

func floatFunctions[T dtype.Float, W word, Other dtype.Float](fma function) [lane.NumOps]function {
	table := bitFunctions[W]()
	table[lane.Add], table[lane.Sub], table[lane.Mul], table[lane.Div] = add[T], sub[T], mul[T], div[T]
	table[lane.Min], table[lane.Max] = least[T], most[T]
	table[lane.Floor], table[lane.Ceil], table[lane.Trunc], table[lane.Round] = floor[T], ceil[T], trunc[T], round[T]
	table[lane.Sqrt], table[lane.FMA], table[lane.Convert] = sqrt[T], fma, convert[T, Other]
	return table
}

func maskFunctions[T dtype.Float, W word, Signed, Other int32 | int64]() [lane.NumOps]function {
	table := bitFunctions[W]()
	table[lane.Less], table[lane.LessEq] = less[T, W], lessEq[T, W]
	table[lane.Equal], table[lane.NotEqual] = equal[T, W], notEqual[T, W]
	table[lane.NotLess], table[lane.IntGreater], table[lane.Convert] = notLess[T, W], greater[Signed, W], convert[Signed, Other]
	return table
}

func bitFunctions[W word]() [lane.NumOps]function {
	return [lane.NumOps]function{
		lane.Const: fill[W], lane.Select: choose[W], lane.ShiftLeft: shiftLeft[W], lane.ShiftRight: shiftRight[W],
		lane.And: and[W], lane.Or: or[W], lane.Xor: xor[W],
		lane.IntAdd: intAdd[W], lane.IntSub: intSub[W], lane.MulHalves: mulHalves[W],
	}
}

// The compiler inlines each and pairs, and the function that they are given.

func each[D, A element](l lanes, f func(A) D) {
	dst := mem.Slice[D](l.d, l.n)
	for i, x := range mem.Slice[A](l.x, l.n) {
		dst[i] = f(x)
	}
}

func pairs[D, A element](l lanes, f func(A, A) D) {
	dst, ys := mem.Slice[D](l.d, l.n), mem.Slice[A](l.y, l.n)
	for i, x := range mem.Slice[A](l.x, l.n) {
		dst[i] = f(x, ys[i])
	}
}

func add[T dtype.Float](l lanes)   { pairs(l, func(x, y T) T { return x + y }) }
func sub[T dtype.Float](l lanes)   { pairs(l, func(x, y T) T { return x - y }) }
func mul[T dtype.Float](l lanes)   { pairs(l, func(x, y T) T { return x * y }) }
func div[T dtype.Float](l lanes)   { pairs(l, func(x, y T) T { return x / y }) }
func least[T dtype.Float](l lanes) { pairs(l, func(x, y T) T { return min(x, y) }) }
func most[T dtype.Float](l lanes)  { pairs(l, func(x, y T) T { return max(x, y) }) }

func sqrt[T dtype.Float](l lanes)  { each(l, func(x T) T { return T(math.Sqrt(float64(x))) }) }
func floor[T dtype.Float](l lanes) { each(l, func(x T) T { return T(math.Floor(float64(x))) }) }
func ceil[T dtype.Float](l lanes)  { each(l, func(x T) T { return T(math.Ceil(float64(x))) }) }
func trunc[T dtype.Float](l lanes) { each(l, func(x T) T { return T(math.Trunc(float64(x))) }) }
func round[T dtype.Float](l lanes) { each(l, func(x T) T { return T(math.RoundToEven(float64(x))) }) }

func less[T dtype.Float, W word](l lanes)     { pairs(l, func(x, y T) W { return mask[W](x < y) }) }
func notLess[T dtype.Float, W word](l lanes)  { pairs(l, func(x, y T) W { return ^mask[W](x < y) }) }
func lessEq[T dtype.Float, W word](l lanes)   { pairs(l, func(x, y T) W { return mask[W](x <= y) }) }
func equal[T dtype.Float, W word](l lanes)    { pairs(l, func(x, y T) W { return mask[W](x == y) }) }
func notEqual[T dtype.Float, W word](l lanes) { pairs(l, func(x, y T) W { return mask[W](x != y) }) }

func and[W word](l lanes) { pairs(l, func(x, y W) W { return x & y }) }
func or[W word](l lanes)  { pairs(l, func(x, y W) W { return x | y }) }
func xor[W word](l lanes) { pairs(l, func(x, y W) W { return x ^ y }) }

func intAdd[W word](l lanes)                   { pairs(l, func(x, y W) W { return x + y }) }
func intSub[W word](l lanes)                   { pairs(l, func(x, y W) W { return x - y }) }
func mulHalves[W word](l lanes)                { pairs(l, func(x, y W) W { return W(uint32(x)) * W(uint32(y)) }) }
func greater[S int32 | int64, W word](l lanes) { pairs(l, func(x, y S) W { return mask[W](x > y) }) }
func shiftRight[W word](l lanes)               { each(l, func(x W) W { return x >> l.imm }) }
func shiftLeft[W word](l lanes)                { each(l, func(x W) W { return x << l.imm }) }

func convert[To, From dtype.Float | int32 | int64](l lanes) {
	each(l, func(x From) To { return To(x) })
}

func fill[W word](l lanes) { repeat(mem.Slice[W](l.d, l.n), W(l.imm)) }

func choose[W word](l lanes) {
	dst, yes, no := mem.Slice[W](l.d, l.n), mem.Slice[W](l.y, l.n), mem.Slice[W](l.z, l.n)
	for i, m := range mem.Slice[W](l.x, l.n) {
		dst[i] = yes[i]&m | no[i]&^m
	}
}

func repeat[E element](dst []E, v E) {
	for i := range dst {
		dst[i] = v
	}
}

func pick[E element](first bool, x, y E) E {
	if first {
		return x
	}
	return y
}

func mask[W word](truth bool) W { return pick(truth, ^W(0), 0) }
