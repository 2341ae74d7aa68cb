package signal

import (
	"math"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// complexes is where the real and the imaginary parts of some values start.
type complexes [2]mem.Addr

// swapped exchanges the parts. Doing so before and after a transform makes it the
// inverse one, but for the division by its length.
func (z complexes) swapped() complexes { return complexes{z[1], z[0]} }

// workspace is the kernels, and one worker's private memory for them.
type workspace struct {
	*kernels
	*work.Worker
	sums  complexes // room for a row of results from a kernel, or for a divisor
	norms mem.Addr  // room for the norms of tuning.ShortFFTLines lines
	free  int       // the offset of the private memory that is not yet in use
}

// lineBytes returns the room for a line of n elements, and one more for the Nyquist bin. Padding keeps
// lines whose lengths are powers of two from falling in the same cache sets.
func (k *kernels) lineBytes(n int) int { return mem.Align((n+1)*k.size) + 5*mem.Line }

func (t *workspace) newLine(n int) mem.Addr {
	t.free += t.lineBytes(n)
	return t.Private.Add(t.free - t.lineBytes(n))
}

func (t *workspace) newComplexes(n int) complexes { return complexes{t.newLine(n), t.newLine(n)} }

func (k *kernels) from(z complexes, i int) complexes {
	return complexes{z[0].Add(i * k.size), z[1].Add(i * k.size)}
}

// matrix returns the block at an address whose rows are so many elements apart.
func (k *kernels) matrix(at mem.Addr, stride int) mem.Block {
	return mem.Block{Addr: at, RowStride: stride * k.size, ColStride: k.size}
}

func (t *workspace) clear(at mem.Addr, from, to int) {
	if from < to {
		clear(mem.Slice[byte](at.Add(from*t.size), (to-from)*t.size))
	}
}

func (t *workspace) copy(dst, src mem.Block, rows, cols int) {
	height := min(rows, mem.Line)
	for row := 0; row < rows; row += height {
		for col, width := 0, t.Tuning.Routines.CopyTile/height; col < cols; col += width {
			lane.Copy(t.engine, lane.Frame{Addr: t.Private.Addr}, dst.From(row, col), src.From(row, col), min(height, rows-row), min(width, cols-col), t.size)
		}
	}
}

// args returns room for the arguments of a kernel.
func (t *workspace) args(count int) []lane.Arg { return lane.Frame{Addr: t.Private.Addr}.Args(count) }

// run calls a kernel on a matrix. The last of its arguments, so many, are uniform.
func (t *workspace) run(kernel *lane.Kernel, args []lane.Arg, uniform, rows, cols int) {
	kernel.RunInParts(lane.Frame{Addr: t.Private.Addr}, args, len(args)-uniform, t.size, rows, cols, t.Tuning.Routines.MaxCall)
}

// apply runs a kernel whose operands are all complex lines.
func (t *workspace) apply(kernel *lane.Kernel, n int, operands ...complexes) {
	args := t.args(2 * len(operands))
	for i := range args {
		args[i] = lane.Arg{Start: operands[i/2][i%2].Bits()}
	}
	t.run(kernel, args, 0, 1, n)
}

// table returns the values of f, in memory of their own.
func (k *kernels) table(n int, f func(i int) complex128) (z complexes) {
	var arena mem.Arena
	arena.Grow(2 * k.lineBytes(n))
	z = complexes{arena.Addr, arena.Add(k.lineBytes(n))}
	for i := range n {
		v := f(i)
		k.setElement(z[0], i, real(v))
		k.setElement(z[1], i, imag(v))
	}
	return z
}

// root returns e^(-2πik/n). It reduces the angle by whole quarter turns in integers, so those are exact.
func root(k, n int) complex128 {
	k %= n
	quarters := (8*k + n) / (2 * n)
	sin, cos := math.Sincos(math.Pi / 2 * float64(4*k-quarters*n) / float64(n))
	return complex(cos, -sin) * [...]complex128{1, -1i, -1, 1i}[quarters%4]
}
