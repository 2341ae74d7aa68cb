package elem_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/mem"
)

func TestTableMatchesGo(t *testing.T) {
	goTypes := map[dtype.DType]reflect.Type{
		dtype.Float32: reflect.TypeFor[float32](), dtype.Float64: reflect.TypeFor[float64](),
		dtype.Bool: reflect.TypeFor[bool](), dtype.Int: reflect.TypeFor[int](),
	}
	for number := range 256 {
		d := dtype.DType(number)
		goType, known := goTypes[d]
		if !assert.Equal(t, known, elem.Valid(d), d) || !known {
			continue
		}
		row := elem.Of(d)
		assert.Equal(t, goType.Name(), row.Name)
		assert.EqualValues(t, goType.Size(), row.Storage.Size(), d)
		assert.Equal(t, reflect.Zero(goType).CanFloat(), elem.IsFloat(d), d)
		assert.Equal(t, row.Class, row.Storage.Class(), d)
		assert.Equal(t, row.Class, row.Compute.Class(), d)
		assert.GreaterOrEqual(t, row.Compute.Size(), row.Storage.Size(), d)
	}
}

func TestFloatFormats(t *testing.T) {
	assert.Equal(t, float64(math.Nextafter32(1, 2)-1), elem.F32.Epsilon())
	assert.Equal(t, math.Nextafter(1, 2)-1, elem.F64.Epsilon())
	assert.Equal(t, float64(math.Float32frombits(0x00800000)), elem.F32.MinNormal())
	assert.Equal(t, math.Float64frombits(0x00100000_00000000), elem.F64.MinNormal())
	for s, want := range map[elem.Scalar]float64{elem.F32: float64(float32(0.1)), elem.F64: 0.1} {
		at := mem.Of(make([]float64, 1))
		s.Store(at, 0.1)
		assert.Equal(t, []float64{want, want, want}, []float64{s.Round(0.1), s.FromBits(s.Bits(0.1)), s.Load(at)}, s)
	}
}

func TestMisusePanicsByName(t *testing.T) {
	message := func(f func()) (text string) {
		defer func() { text = recover().(interface{ String() string }).String() }()
		f()
		return ""
	}
	assert.Equal(t, "elem: 9 is not an element type", message(func() { elem.Of(dtype.DType(9)) }))
	assert.Equal(t, "elem: i64 is not a float type", message(func() { elem.I64.Epsilon() }))
	assert.Equal(t, "elem: m32 is not a float type", message(func() { elem.M32.Round(1) }))
}
