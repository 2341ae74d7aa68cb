package main

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/bench/internal/wire"
)

func TestAnswerCheck(t *testing.T) {
	r := brief(t, "-workloads=poly", "-sizes=4096").rows[0]
	shared, err := newArena([]row{r})
	require.NoError(t, err)
	t.Cleanup(func() { assert.NoError(t, shared.close()) })
	out, in := wire.View[float32](shared.memory, r.job)
	x, y := in[0].Data, out.Data
	repeat := func(f func()) runner {
		return func(count int) (time.Duration, error) {
			for range count {
				f()
			}
			return 0, nil
		}
	}

	for _, c := range []struct {
		name string
		peer func()
		want string
	}{
		{"the same", func() { copy(y, x) }, ""},
		{"a last bit apart", func() { copy(y, x); y[7] = math.Nextafter32(y[7], 2) }, ""},
		{"slightly wrong", func() { copy(y, x); y[7] += 1e-5 }, "element 7 "},
		{"a tail left out", func() { copy(y[:4095], x) }, "element 4095 is NaN"},
		{"an input overwritten", func() { copy(y, x); x[9] = 0 }, "element 9 is 0"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r.elem.fill(shared.memory, r)
			check, err := r.elem.reference(shared.memory, r, repeat(func() { copy(y, x) }))
			require.NoError(t, err)
			if c.want == "" {
				assert.NoError(t, check(repeat(c.peer)))
			} else {
				assert.ErrorContains(t, check(repeat(c.peer)), c.want)
			}
		})
	}

	_, err = r.elem.reference(shared.memory, r, repeat(func() { copy(y[1:], x) }))
	assert.EqualError(t, err, "our answer holds NaN")
}
