package lane

import (
	"fmt"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
)

// Type is the type of a value: one of package elem's compute types. A comparison
// gives the mask type that is as wide as its arguments, since a CPU without mask
// registers keeps the mask in a vector of the same shape.
type Type uint8

// The types.
const (
	F32 = Type(elem.F32)
	F64 = Type(elem.F64)
	M32 = Type(elem.M32)
	M64 = Type(elem.M64)
	I64 = Type(elem.I64)
)

// NumTypes is the length of a table that is indexed by Type.
const NumTypes = int(I64) + 1

// TypeOf returns the type that a loop computes an element type in.
func TypeOf(t dtype.DType) Type { return Type(elem.Of(t).Compute) }

// FloatType is TypeOf for a kernel that does float arithmetic on arrays as they are
// stored, such as GEMM. For any other element type it wraps dtype.ErrUnsupported.
func FloatType(t dtype.DType) (Type, error) {
	if !elem.IsFloat(t) || elem.Of(t).Storage != elem.Of(t).Compute {
		return 0, fmt.Errorf("no float kernel for %v: %w", t, dtype.ErrUnsupported)
	}
	return TypeOf(t), nil
}

// Scalar returns the representation of one lane. For a float, that has its format.
func (t Type) Scalar() elem.Scalar { return elem.Scalar(t) }

// String returns the name that listings give the type.
func (t Type) String() string {
	if !t.isKnown() {
		return fmt.Sprintf("Type(%d)", uint8(t))
	}
	return t.Scalar().String()
}

// Size returns the bytes in one lane.
func (t Type) Size() int { return t.Scalar().Size() }

// IsFloat reports whether t is a float type.
func (t Type) IsFloat() bool { return t.Scalar().Class() == elem.Float }

// IsMask reports whether t is a mask type.
func (t Type) IsMask() bool { return t.Scalar().Class() == elem.Mask }

// Mask returns the mask type that is as wide as t.
func (t Type) Mask() Type { return ByWidth(t, M32, M64) }

// ByWidth returns narrow for a type of 32 bits, and wide for one of 64. It is for
// what treats lanes as plain bits. A choice between float types is [elem.Pick].
func ByWidth[V any](t Type, narrow, wide V) V {
	switch t {
	case F32, M32:
		return narrow
	case F64, M64, I64:
		return wide
	}
	panic("lane: no width for " + t.String())
}
