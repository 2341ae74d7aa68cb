// Package dtype names the element types of Swell's arrays.
//
// Arithmetic is in float32 or float64. [Float] says so to the compiler, and
// [DType] says it at run time.
package dtype

import (
	"errors"
	"strconv"
)

// Float is the set of types that an expression computes in. The set is closed,
// so a function constrained by it handles every expression there is.
type Float interface{ float32 | float64 }

// DType is an element type as a value. Its zero value is no type.
type DType uint8

// The element types. Expressions are Float32 or Float64; Bool and Int only
// describe what a mask and an index hold.
const (
	Float32 DType = iota + 1
	Float64
	Bool
	Int
)

// ErrUnsupported is wrapped by every error that is due to an element type.
var ErrUnsupported = errors.New("unsupported element type")

// Of returns the DType of T.
func Of[T Float]() DType {
	if T(1<<24+1) == T(1<<24) { // float32 has 24 bits of precision
		return Float32
	}
	return Float64
}

var types = [...]struct {
	name string
	size int
}{
	Float32: {"float32", 4},
	Float64: {"float64", 8},
	Bool:    {"bool", 1},
	Int:     {"int", strconv.IntSize / 8},
}

// String returns the name of the Go type, such as "float32".
func (t DType) String() string {
	if t.Size() == 0 {
		return "DType(" + strconv.Itoa(int(t)) + ")"
	}
	return types[t].name
}

// Size returns the bytes that one element takes, or 0 if t is no type.
func (t DType) Size() int {
	if int(t) >= len(types) {
		return 0
	}
	return types[t].size
}
