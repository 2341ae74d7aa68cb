package signal

import (
	"math"
	"sync"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/mem"
)

// radixes are those that have a butterfly, in the order that they are tried.
var radixes = [...]int{4, 2, 3, 5, 7}

const (
	maxRadix = 7
	tapGroup = 8 // how many taps of a convolution one kernel applies
)

// kernels is all the code for signals in one type on one engine. A complex operand
// is two: the real parts and then the imaginary ones.
type kernels struct {
	engine            lane.Engine
	format            elem.Scalar
	size              int     // of an element
	safeNorm          float64 // the largest of a line whose transform cannot overflow
	frameSize         int
	butterflies       [maxRadix + 1]lane.Kernel
	multiply          lane.Kernel // 0 = 1 * 2, all complex
	unpackReal        lane.Kernel
	tap, taps         lane.Kernel
	product, quotient lane.Kernel // a complex operand times or over a uniform real one, in place

	normsAlong, normsDown lane.Kernel // of each row, or each column
}

type kernelKey struct {
	engine lane.Engine
	t      lane.Type
}

// compiled keeps all the kernels that have been made, which are few.
var compiled = struct {
	sync.Mutex
	byKey map[kernelKey]*kernels
}{byKey: map[kernelKey]*kernels{}}

func kernelsFor(engine lane.Engine, t lane.Type) (*kernels, error) {
	compiled.Lock()
	defer compiled.Unlock()
	if k := compiled.byKey[kernelKey{engine, t}]; k != nil {
		return k, nil
	}
	k := &kernels{engine: engine, format: t.Scalar(), size: t.Size(), frameSize: lane.MoverFrameSize, safeNorm: math.Ldexp(1, t.Scalar().Bias()+1-headroom)}
	down := program(t, 4, 0, code.norms)
	down.Down = true
	programs := map[*lane.Kernel]*lane.Program{
		&k.multiply:   program(t, 6, 0, func(c code) { c.store(0, c.mul(c.load(1), c.load(2))) }),
		&k.unpackReal: program(t, 8, 0, code.unpackReal),
		&k.product:    program(t, 3, 1, func(c code) { c.byReal(lane.Mul) }),
		&k.quotient:   program(t, 3, 1, func(c code) { c.byReal(lane.Div) }),
		&k.normsAlong: program(t, 4, 0, code.norms),
		&k.normsDown:  down,
		&k.tap:        program(t, 3, 1, func(c code) { c.taps(1) }),
		&k.taps:       program(t, 1+2*tapGroup, tapGroup, func(c code) { c.taps(tapGroup) }),
	}
	for _, radix := range radixes {
		programs[&k.butterflies[radix]] = program(t, 6*radix-2, 2*radix-2, func(c code) { c.butterfly(radix) })
	}
	for kernel, p := range programs {
		var err error
		if *kernel, err = engine.Compile(p); err != nil {
			return nil, err
		}
		k.frameSize = max(k.frameSize, mem.Align(kernel.FrameSize))
	}
	compiled.byKey[kernelKey{engine, t}] = k
	return k, nil
}

// code writes a program on complex values.
type code struct {
	*lane.Builder
	real func(operand int) lane.Value
}

type pair struct{ re, im lane.Value }

// program has so many operands, of which the last few are uniform.
func program(t lane.Type, operands, uniform int, write func(code)) *lane.Program {
	return lower.UniformLast(uniform, lower.Fixed(t, operands, func(b *lane.Builder, load func(int) lane.Value) { write(code{b, load}) }))
}

func (c code) load(i int) pair { return pair{c.real(2 * i), c.real(2*i + 1)} }

func (c code) store(i int, z pair) {
	c.OpImm(lane.Store, 2*i, z.re)
	c.OpImm(lane.Store, 2*i+1, z.im)
}

func (c code) add(x, y pair) pair {
	return pair{c.Op(lane.Add, x.re, y.re), c.Op(lane.Add, x.im, y.im)}
}
func (c code) sub(x, y pair) pair {
	return pair{c.Op(lane.Sub, x.re, y.re), c.Op(lane.Sub, x.im, y.im)}
}

// rotated returns x - iy and x + iy.
func (c code) rotated(x, y pair) (minus, plus pair) {
	return pair{c.Op(lane.Add, x.re, y.im), c.Op(lane.Sub, x.im, y.re)}, pair{c.Op(lane.Sub, x.re, y.im), c.Op(lane.Add, x.im, y.re)}
}

func (c code) mul(x, y pair) pair {
	return pair{c.FMA(c.Neg(x.im), y.im, c.Op(lane.Mul, x.re, y.re)), c.FMA(x.im, y.re, c.Op(lane.Mul, x.re, y.im))}
}

func (c code) scale(x pair, by float64) pair {
	return pair{c.Op(lane.Mul, x.re, c.Like(x.re, by)), c.Op(lane.Mul, x.im, c.Like(x.re, by))}
}

func (c code) scaleAdd(x pair, by float64, y pair) pair {
	return pair{c.FMA(x.re, c.Like(x.re, by), y.re), c.FMA(x.im, c.Like(x.re, by), y.im)}
}

// butterfly reads radix values, transforms them, and writes them each times its
// twiddle. The first has none.
func (c code) butterfly(radix int) {
	x := make([]pair, radix)
	for i := range x {
		x[i] = c.load(i)
	}
	for i, y := range c.transform(x) {
		if i > 0 {
			y = c.mul(y, c.load(2*radix+i-1))
		}
		c.store(radix+i, y)
	}
}

func (c code) transform(x []pair) []pair {
	n, y := len(x), make([]pair, len(x))
	switch n {
	case 2:
		return []pair{c.add(x[0], x[1]), c.sub(x[0], x[1])}
	case 4:
		even, odd := c.transform([]pair{x[0], x[2]}), c.transform([]pair{x[1], x[3]})
		y[0], y[2] = c.add(even[0], odd[0]), c.sub(even[0], odd[0])
		y[1], y[3] = c.rotated(even[1], odd[1])
		return y
	}
	// For an odd length, terms j and n-j share a cosine, and have opposite sines.
	y[0] = x[0]
	for k := 1; k <= n/2; k++ {
		y[0] = c.add(y[0], c.add(x[k], x[n-k]))
		cosines, sines := x[0], pair{}
		for j := 1; j <= n/2; j++ {
			w, gap := root(j*k, n), c.sub(x[j], x[n-j])
			if cosines = c.scaleAdd(c.add(x[j], x[n-j]), real(w), cosines); j == 1 {
				sines = c.scale(gap, -imag(w))
			} else {
				sines = c.scaleAdd(gap, -imag(w), sines)
			}
		}
		y[k], y[n-k] = c.rotated(cosines, sines)
	}
	return y
}

// unpackReal computes bin k of a real signal's transform, into operand 0. Operands 1 and 2 are
// bins k and -k of the packed signal's transform, and operand 3 is the twiddle factor.
func (c code) unpackReal() {
	z, mirror := c.load(1), c.load(2)
	even := pair{c.Op(lane.Add, z.re, mirror.re), c.Op(lane.Sub, z.im, mirror.im)}
	odd := pair{c.Op(lane.Add, z.im, mirror.im), c.Op(lane.Sub, mirror.re, z.re)}
	c.store(0, c.scale(c.add(even, c.mul(odd, c.load(3))), 0.5))
}

func (c code) byReal(op lane.Op) {
	z, by := c.load(0), c.real(2)
	c.store(0, pair{c.Op(op, z.re, by), c.Op(op, z.im, by)})
}

// norms sums the magnitudes of operands 0 and 1 into operands 2 and 3.
func (c code) norms() {
	for part := range 2 {
		c.OpImm(lane.ReduceAdd, 2+part, c.Abs(c.real(part)))
	}
}

// taps applies count taps: it adds samples times tap to operand 0. The next count operands
// are the shifted samples, and the last count are the taps.
func (c code) taps(count int) {
	sum := c.real(0)
	for i := range count {
		sum = c.FMA(c.real(1+i), c.real(1+count+i), sum)
	}
	c.OpImm(lane.Store, 0, sum)
}
