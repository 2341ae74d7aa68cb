// Package dtype names the element types of Swell's arrays.
//
// Arithmetic is in float32 or float64. [Float] says so to the compiler, and
// [DType] says it at run time.
package dtype

import (
	"errors"
	"strconv"

	"github.com/swell-go/swell/internal/elem"
)

// Float is the set of types that an expression computes in. The set is closed,
// so a function constrained by it handles every expression there is.
type Float interface{ float32 | float64 }

// DType is an element type as a value. Its zero value is no type.
type DType uint8

// The element types. Expressions are Float32 or Float64; Bool and Int only
// describe what a mask and an index hold.
const (
	Float32 DType = elem.Float32
	Float64 DType = elem.Float64
	Bool    DType = elem.Bool
	Int     DType = elem.Int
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

// String returns the name of the Go type, such as "float32".
func (t DType) String() string {
	if !elem.Valid(t) {
		return "DType(" + strconv.Itoa(int(t)) + ")"
	}
	return elem.Of(t).Name
}

// Size returns the bytes that one element takes, or 0 if t is no type.
func (t DType) Size() int {
	if !elem.Valid(t) {
		return 0
	}
	return elem.Of(t).Storage.Size()
}
