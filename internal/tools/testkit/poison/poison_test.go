package poison_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/swell-go/swell/internal/tools/testkit/poison"
)

type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func findsOnlyPoison[E poison.Element](t *testing.T, results ...E) {
	data, r := poison.Make[E](len(results)+1), &recorder{TB: t}
	copy(data, results)
	poison.Check(t, data[:len(results)])
	poison.Check(r, data)
	assert.True(t, r.failed, "%T", data)
}

func TestCheckFindsOnlyPoison(t *testing.T) {
	findsOnlyPoison(t, 0, float32(math.NaN()))
	findsOnlyPoison(t, 0, math.NaN())
	findsOnlyPoison(t, 0, -1)
	findsOnlyPoison(t, false, true)
	assert.True(t, math.IsNaN(float64(poison.Make[float32](1)[0])))
	assert.True(t, math.IsNaN(poison.Make[float64](1)[0]))
}
