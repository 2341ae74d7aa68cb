package elem

import (
	"math"
	"strconv"

	"github.com/swell-go/swell/internal/mem"
)

// Scalar is a machine representation of one value: a storage type, a compute type, or both.
type Scalar uint8

// The scalars. Those that a lane can hold come first.
const (
	F32 Scalar = iota
	F64
	M32 // all ones for true, and all zeros for false
	M64
	I64
	GoBool // one byte: 0 or 1
	GoInt  // 32 or 64 bits, as the platform has it
)

var scalars = [...]struct {
	name           string
	class          Class
	size           int
	fraction, bias int // of a float
}{
	F32:    {name: "f32", class: Float, size: 4, fraction: 23, bias: 127},
	F64:    {name: "f64", class: Float, size: 8, fraction: 52, bias: 1023},
	M32:    {name: "m32", class: Mask, size: 4},
	M64:    {name: "m64", class: Mask, size: 8},
	I64:    {name: "i64", class: Integer, size: 8},
	GoBool: {name: "bool", class: Mask, size: 1},
	GoInt:  {name: "int", class: Integer, size: strconv.IntSize / 8},
}

// String returns a short name, such as "f32".
func (s Scalar) String() string { return scalars[s].name }

// Size returns the bytes in one value.
func (s Scalar) Size() int { return scalars[s].size }

// Class returns the class of the values.
func (s Scalar) Class() Class { return scalars[s].class }

// The rest of this file is for floats, and panics for any other scalar.

// notFloat is the value of that panic.
type notFloat Scalar

func (s notFloat) String() string { return "elem: " + Scalar(s).String() + " is not a float type" }

// Pick returns the value that is meant for a float type. It is for what cannot be
// derived from the format, such as a fitted constant or an instance of generic code.
func Pick[V any](s Scalar, f32, f64 V) V {
	switch s {
	case F32:
		return f32
	case F64:
		return f64
	case M32, M64, I64, GoBool, GoInt:
	}
	panic(notFloat(s))
}

func (s Scalar) mustBeFloat() {
	if s.Class() != Float {
		panic(notFloat(s))
	}
}

// Fraction returns the number of bits below the exponent.
func (s Scalar) Fraction() int {
	s.mustBeFloat()
	return scalars[s].fraction
}

// Bias returns the bias of the exponent, which is also the largest exponent.
func (s Scalar) Bias() int {
	s.mustBeFloat()
	return scalars[s].bias
}

// MinNormal returns the least positive normal number.
func (s Scalar) MinNormal() float64 { return powerOfTwo(1 - s.Bias()) }

// Epsilon returns the gap between 1 and the next float.
func (s Scalar) Epsilon() float64 { return powerOfTwo(-s.Fraction()) }

// powerOfTwo returns 2^e, which must be a normal float64.
func powerOfTwo(e int) float64 { return math.Float64frombits(uint64(e+1023) << 52) }

// Round returns the nearest value to v that the type has.
func (s Scalar) Round(v float64) float64 { return Pick(s, float64(float32(v)), v) }

// Bits returns the encoding of v, rounded to the type.
func (s Scalar) Bits(v float64) uint64 {
	return Pick(s, uint64(math.Float32bits(float32(v))), math.Float64bits(v))
}

// FromBits is the inverse of Bits.
func (s Scalar) FromBits(bits uint64) float64 {
	return Pick(s, float64(math.Float32frombits(uint32(bits))), math.Float64frombits(bits))
}

// Load returns the float at an address.
func (s Scalar) Load(at mem.Addr) float64 {
	switch s {
	case F32:
		return float64(*mem.At[float32](at))
	case F64:
		return *mem.At[float64](at)
	case M32, M64, I64, GoBool, GoInt:
	}
	panic(notFloat(s))
}

// Store writes v, rounded to the type, at an address.
func (s Scalar) Store(at mem.Addr, v float64) {
	switch s {
	case F32:
		*mem.At[float32](at) = float32(v)
	case F64:
		*mem.At[float64](at) = v
	case M32, M64, I64, GoBool, GoInt:
		panic(notFloat(s))
	}
}
