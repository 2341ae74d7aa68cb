package dtype_test

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/dtype"
)

func TestNamesAndSizes(t *testing.T) {
	for _, c := range []struct {
		t    dtype.DType
		name string
		size int
	}{
		{dtype.Of[float32](), "float32", 4},
		{dtype.Of[float64](), "float64", 8},
		{dtype.Bool, "bool", 1},
		{dtype.Int, "int", strconv.IntSize / 8},
		{0, "DType(0)", 0},
		{200, "DType(200)", 0},
	} {
		assert.Equal(t, c.name, c.t.String())
		assert.Equal(t, c.size, c.t.Size(), c.name)
	}
}
