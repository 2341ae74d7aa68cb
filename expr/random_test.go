package expr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/dtype/approx"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/tools/testkit/naive"
)

// philox is Philox4x32-10.
func philox(c [4]uint32, key uint64) [4]uint32 {
	k0, k1 := uint32(key), uint32(key>>32)
	for range 10 {
		p, q := uint64(c[0])*0xD2511F53, uint64(c[2])*0xCD9E8D57
		c = [4]uint32{uint32(q>>32) ^ c[1] ^ k0, uint32(q), uint32(p>>32) ^ c[3] ^ k1, uint32(p)}
		k0, k1 = k0+0x9E3779B9, k1+0xBB67AE85
	}
	return c
}

// The answers are those that Philox's authors publish.
func TestReferenceIsPhilox(t *testing.T) {
	const ones = math.MaxUint32
	assert.Equal(t, [4]uint32{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}, philox([4]uint32{}, 0))
	assert.Equal(t, [4]uint32{0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}, philox([4]uint32{ones, ones, ones, ones}, math.MaxUint64))
}

func draws[T dtype.Float](seed uint64, stream uint32, shape []int, f func(u, v float64) float64) whole[T] {
	return naive.Map1(func(position float64) T {
		words := philox([4]uint32{uint32(position), 0, stream, 0}, seed)
		unit := func(high, low uint32) float64 { return float64((uint64(high)<<32|uint64(low))>>12) / (1 << 52) }
		return T(f(unit(words[0], words[1]), unit(words[2], words[3])))
	}, arangeLike(full(0.0, shape...)))
}

func uniform[T dtype.Float](seed uint64, shape ...int) whole[T] {
	return draws[T](seed, 0, shape, func(u, _ float64) float64 {
		if dtype.Of[T]() == dtype.Float32 {
			return math.Floor(u*(1<<24)) / (1 << 24)
		}
		return u
	})
}

func normal[T dtype.Float](seed uint64, shape ...int) whole[T] {
	return draws[T](seed, 1, shape, func(u, v float64) float64 { return math.Sqrt(-2*math.Log(1-u)) * exactCos(2*math.Pi*v) })
}

// exactCos leaves to Go's only the angles that it is accurate at.
func exactCos(angle float64) float64 {
	if c := math.Cos(angle); math.Abs(c) > 0.05 {
		return c
	}
	return cos(angle)
}

func uniformLike[T dtype.Float](x whole[T], seed uint64) whole[T] {
	return uniform[T](seed, x.Shape...)
}
func normalLike[T dtype.Float](x whole[T], seed uint64) whole[T] { return normal[T](seed, x.Shape...) }

func TestRandomMoments(t *testing.T) {
	const n = 1 << 18
	u, z := expr.Uniform[float64](7, n), expr.Normal[float64](7, n)
	moments := []expr.Expr[float64]{
		u.Mean(), u.Var(), z.Mean(), z.Var(), z.Square().MeanSq().DivScalar(10),
		u.Mul(z).Mean(), z.Mul(expr.Normal[float64](8, n)).Mean(), z.Slice(0, 1, n).Mul(z.Slice(0, 0, -1)).Mean(),
	}
	for i, m := range moments {
		moments[i] = m.Unsqueeze(0)
	}
	got, err := exec.Eval(expr.Concat(0, moments...))
	require.NoError(t, err)
	approx.EqualSlice(t, []float64{0.5, 1.0 / 12, 0, 1, 0.3, 0, 0, 0}, got.Data, approx.Abs(5/math.Sqrt(n)))
}

func TestRandomNumbersFuse(t *testing.T) {
	x, y := expr.Uniform[float32](1, 1000), expr.Normal[float32](2, 1000)
	prog, err := exec.Compile(x.Hypot(y).Mean())
	require.NoError(t, err)
	assert.Len(t, prog.Plan().Steps(), 1)
	assert.Contains(t, prog.Plan().String(), "reads   nothing")
}
