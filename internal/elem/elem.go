// Package elem is the table of element types. For each dtype.DType it gives the
// storage type, which an array holds in memory, and the compute type, which a loop
// holds in its lanes. The two may differ: a bool is a byte in memory and a 32-bit
// mask in a loop. Code that depends on a type asks this package, and never infers
// the type from its size.
//
// A new element type is a row of the table, and a [Scalar] if its storage type is
// new. Package lower then needs the load and the store that convert between its two
// types, and the exhaustive linter names each switch that lacks a case for it.
package elem

import "fmt"

// The numbers of the element types. Package dtype exports them, and graph files
// hold them, so they never change.
const (
	Float32 = iota + 1
	Float64
	Bool
	Int
)

// Type is a row of the table.
type Type struct {
	Name    string // of the Go type
	Storage Scalar
	Compute Scalar
	Class   Class
}

var types = [...]Type{
	Float32: {"float32", F32, F32, Float},
	Float64: {"float64", F64, F64, Float},
	Bool:    {"bool", GoBool, M32, Mask},
	Int:     {"int", GoInt, I64, Integer},
}

// Class says which operations apply to a type.
type Class uint8

// The classes.
const (
	Float   Class = iota + 1 // IEEE 754 binary floating point
	Integer                  // two's complement
	Mask                     // true or false
)

// DType is dtype.DType. That package reads this table, so this one cannot import it.
type DType interface{ ~uint8 }

// Valid reports whether t is an element type.
func Valid[D DType](t D) bool { return t != 0 && int(t) < len(types) }

// Of returns the row of an element type. It panics if t is not [Valid].
func Of[D DType](t D) *Type {
	if !Valid(t) {
		panic(unknownType(t))
	}
	return &types[t]
}

// IsFloat reports whether t is an element type of class [Float].
func IsFloat[D DType](t D) bool { return Valid(t) && types[t].Class == Float }

// unknownType is the value of a panic. Unlike a formatted string, it leaves Of small enough to inline.
type unknownType uint8

func (t unknownType) String() string { return fmt.Sprintf("elem: %d is not an element type", uint8(t)) }
