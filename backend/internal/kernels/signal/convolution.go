package signal

import (
	"math/bits"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// convolution is the job of a Convolution. Its x is the longer argument, and its y
// the taps.
type convolution struct {
	job
	start        int
	length       int // of the taps
	n            int // the length of the transforms, or 0 if there are none
	block, tasks int // the results of a task, and the tasks of a line

	transform *transform
	scale     complexes // 1/n throughout
}

func (c *convolution) Fit(env *work.Env, needs *work.Needs) {
	if !c.describe(env) {
		return
	}
	if length(&c.x) < length(&c.y) {
		c.x, c.y = c.y, c.x
	}
	c.start, c.length = c.call.Start[0].In(env.Sizes)-c.call.Start[1].In(env.Sizes), length(&c.y)
	results := length(&c.out)
	nanos := float64(results) * float64(c.length) * env.Tuning.Nanos.Instruction / float64(c.tap.Lanes)
	if c.length <= tuning.MaxDirectTaps {
		c.n, c.block = 0, env.Tuning.Routines.ConvolutionBlock
		c.reserve(needs, 3, c.block+tuning.MaxDirectTaps)
	} else {
		c.n = 1 << bits.Len(uint(min(tuning.OverlapSaveRatio*c.length, c.length+results/2)-1))
		c.block, nanos = 2*env.Tuning.Routines.OverlapSavePairs*(c.n-c.length+1), transformNanos(env, c.n)*float64(results)/float64(c.n-c.length+1)
		c.reserve(needs, 6, c.n)
		needs.Phases = append(needs.Phases, work.Phase{Task: (*convolutionTables)(c), Count: 1})
	}
	c.tasks = routine.CeilDiv(results, c.block)
	needs.Phases = append(needs.Phases, work.Phase{Task: c, Count: c.lines * c.tasks, Nanos: nanos * float64(c.lines)})
}

type convolutionTables convolution

func (c *convolutionTables) Do(_ int, w *work.Worker) {
	if t := c.workspace(w); c.transform == nil || c.transform.n != c.n {
		c.transform, c.scale = t.newTransform(c.n, complexes{}), c.table(c.n, func(int) complex128 { return complex(1/float64(c.n), 0) })
	}
}

func (c *convolution) Do(task int, w *work.Worker) {
	t, number, first := c.workspace(w), task/c.tasks, task%c.tasks*c.block
	count := min(c.block, length(&c.out)-first)
	if c.n == 0 {
		c.direct(&t, number, first, count)
	} else {
		c.overlapSave(&t, number, first, count)
	}
}

// window copies n samples of a line, from a position on, with zeros for those that
// lie outside it. It returns the range of the others.
func (t *workspace) window(dst mem.Addr, o *routine.Operand, number, position, n int) (from, to int) {
	from = min(max(-position, 0), n)
	to = max(min(length(o)-position, n), from)
	t.clear(dst, 0, from)
	t.clear(dst, to, n)
	if from < to {
		t.copy(t.matrix(dst.Add(from*t.size), 0), line(t.Worker, o, number, position+from), 1, to-from)
	}
	return from, to
}

// direct applies the taps in order. At the ends of a line it applies each only to
// the samples that there are, since a zero in their place would turn an infinity into NaN.
func (c *convolution) direct(t *workspace, number, first, count int) {
	overlap := c.length - 1
	sums, samples, taps := t.newLine(count), t.newLine(count+overlap), t.newLine(c.length)
	t.clear(sums, 0, count)
	t.window(taps, &c.y, number, 0, c.length)
	from, to := t.window(samples, &c.x, number, c.start+first-overlap, count+overlap)
	at := func(line mem.Addr, i int) lane.Arg { return lane.Arg{Start: line.Bits() + uintptr(i*c.size)} }
	for tap := 0; tap < c.length; {
		kernel, group := &c.tap, 1
		if to-from == count+overlap && tap+tapGroup <= c.length {
			kernel, group = &c.taps, tapGroup
		}
		if low, high := max(from+tap-overlap, 0), min(to+tap-overlap, count); low < high {
			args := t.args(1 + 2*group)
			args[0] = at(sums, low)
			for i := range group {
				args[1+i], args[1+group+i] = at(samples, low+overlap-tap-i), at(taps, tap+i)
			}
			t.run(kernel, args, group, 1, high-low)
		}
		tap += group
	}
	t.copy(line(t.Worker, &c.out, number, first), t.matrix(sums, 0), 1, count)
}

// overlapSave filters two real blocks at a time, as the real and imaginary parts of a complex one.
func (c *convolution) overlapSave(t *workspace, number, first, count int) {
	overlap, end := c.length-1, first+count
	x, spare, step := t.newComplexes(c.n), t.newComplexes(c.n), c.n-overlap
	t.window(x[0], &c.y, number, 0, c.n)
	t.clear(x[1], 0, c.n)
	tapShift := t.normalizer(t.measure(x, c.length))
	t.shift(x, tapShift, c.length, 1)
	x, spare = c.transform.run(t, x, spare)
	response := t.newComplexes(c.n)
	t.apply(&c.multiply, c.n, response, x, c.scale)

	for ; first < end && !t.Cancelled(); first += 2 * step {
		for part := range x {
			t.window(x[part], &c.x, number, c.start+first+part*step-overlap, c.n)
		}
		shift := t.normalizer(t.measure(x, c.n))
		t.shift(x, shift, c.n, 1)
		x, spare = c.transform.filter(t, x, spare, response)
		t.shift(x, -shift-tapShift, c.n, 1)
		for part := range x {
			if from := first + part*step; from < end {
				t.copy(line(t.Worker, &c.out, number, from), t.matrix(t.from(x, overlap)[part], 0), 1, min(step, end-from))
			}
		}
	}
}
