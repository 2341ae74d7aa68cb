package signal

import (
	"github.com/swell-go/swell/backend/internal/kernels/routine"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// fourier is the job of a Fourier or a RealFourier.
type fourier struct {
	job
	parts []routine.Operand // the real ones and the imaginary ones

	n, bins  int  // the transform's length, and how many of its frequency bins are kept
	divisor  int  // of the results, or 0
	short    bool // several lines go side by side
	isPacked bool // a real line is packed into a complex one of half the length
	perTask  int

	tablesFor int // the n that the tables are for
	transform *transform
	columns   columns
	roots     complexes
}

func (f *fourier) Fit(env *work.Env, needs *work.Needs) {
	if !f.describe(env) {
		return
	}
	f.parts = routine.ResultsOf(f.schedule, env, f.call, f.parts)
	f.bins, f.divisor = length(&f.out), f.call.Divisor.In(env.Sizes)
	if f.n = f.bins; f.call.Op == graph.RealFourier {
		f.n = length(&f.x)
	}
	f.short = f.n <= tuning.ShortFFT && isSmooth(f.n)
	f.isPacked, f.perTask = !f.short && f.call.Op == graph.RealFourier && f.n%2 == 0, 1
	if f.short {
		f.perTask = tuning.ShortFFTLines
	}
	f.reserve(needs, 4, f.paddedLength())
	needs.Phases = append(needs.Phases, work.Phase{Task: (*fourierTables)(f), Count: 1},
		work.Phase{Task: f, Count: routine.CeilDiv(f.lines, f.perTask), Nanos: float64(f.lines) * transformNanos(env, f.n) / float64(min(f.perTask, 4))})
}

func (f *fourier) paddedLength() int {
	if f.isPacked {
		return paddedLength(f.n / 2)
	}
	return paddedLength(f.n) * f.perTask
}

// fourierTables is the task that makes the tables, in the first Run of a length.
type fourierTables fourier

func (task *fourierTables) Do(_ int, w *work.Worker) {
	f := (*fourier)(task)
	t := f.workspace(w)
	switch {
	case f.tablesFor == f.n:
	case f.short:
		f.columns = f.newColumns(f.n)
	case f.isPacked:
		f.transform, f.roots = t.newTransform(f.n/2, t.newComplexes(f.paddedLength())), f.table(f.bins, func(k int) complex128 { return root(k, f.n) })
	default:
		f.transform = t.newTransform(f.n, t.newComplexes(f.paddedLength()))
	}
	f.tablesFor = f.n
}

// Do transforms some lines, which lie side by side in private memory.
func (f *fourier) Do(task int, w *work.Worker) {
	t := f.workspace(w)
	x, spare := t.newComplexes(f.paddedLength()), t.newComplexes(f.paddedLength())
	first := task * f.perTask
	count := min(f.perTask, f.lines-first)
	n, sums := f.load(&t, x, first, count), mem.Slice[norms](t.norms, count)
	if f.short {
		t.measureColumns(x, n, sums)
	} else {
		sums[0] = t.measure(x, n)
	}
	for i := range sums {
		if t.mayOverflow(sums[i]) {
			t.shift(t.from(x, i), overflowShift(f.n), n, count)
		}
	}

	switch {
	case f.short:
		x, _ = f.columns.run(&t, x, spare, count)
	case f.isPacked:
		x = f.transformPacked(&t, x, spare)
	default:
		x, _ = f.transform.run(&t, x, spare)
	}

	if f.divisor != 0 {
		t.divide(x, float64(f.divisor), 1, f.bins*count, 0)
	}
	for i := range sums {
		if t.mayOverflow(sums[i]) {
			t.shift(t.from(x, i), -overflowShift(f.n), f.bins, count)
		}
	}
	f.clearStructuralZeros(x, sums)
	for part := range f.parts {
		for i := 0; i < count && f.parts[part].IsWanted(); i++ {
			t.copy(line(w, &f.parts[part], first+i, 0), t.column(x[part], i, count), 1, f.bins)
		}
	}
}

// column returns line i of so many that lie side by side, as a row.
func (k *kernels) column(at mem.Addr, i, count int) mem.Block {
	return mem.Block{Addr: at.Add(i * k.size), ColStride: count * k.size}
}

// load copies lines to x, padded with zeros, and returns their length there. A packed
// line becomes its even samples plus i times its odd ones.
func (f *fourier) load(t *workspace, x complexes, first, count int) int {
	if f.isPacked {
		for part := range x {
			samples := line(t.Worker, &f.x, first, part)
			samples.ColStride *= 2
			t.copy(t.matrix(x[part], 0), samples, 1, f.n/2)
		}
		return f.n / 2
	}
	for part, o := range [...]*routine.Operand{&f.x, &f.y} {
		given := length(o) * min(1, len(f.call.Args)-part)
		for i := 0; i < count && given > 0; i++ {
			t.copy(t.column(x[part], i, count), line(t.Worker, o, first+i, 0), 1, given)
		}
		t.clear(x[part], given*count, f.n*count)
	}
	return f.n
}

// clearStructuralZeros removes rounding errors from the DC and Nyquist bins of each line.
// Those are sums of the samples with signs, so if one part of the input is all zeros, as the
// imaginary part of a real signal is, that part of them is too.
func (f *fourier) clearStructuralZeros(z complexes, sums []norms) {
	if f.isPacked {
		sums[0] = norms{sums[0][0] + sums[0][1], 0}
	}
	nyquist := f.n / 2 * (1 - f.n%2) * len(sums) // an odd length has none, so bin 0 again
	for part := range z {
		for i := range sums {
			if sums[i][part] == 0 {
				f.setElement(z[part], i, 0)
				f.setElement(z[part], nyquist+i, 0)
			}
		}
	}
}

// transformPacked transforms a real line that was packed into a complex one of half the length.
func (f *fourier) transformPacked(t *workspace, x, spare complexes) complexes {
	half := f.n / 2
	x, mirror := f.transform.run(t, x, spare)
	for part := range x {
		end := t.matrix(t.from(x, half)[part], 0)
		t.copy(end, t.matrix(x[part], 0), 1, 1) // the transform is periodic, so bin n/2 is bin 0
		end.ColStride = -f.size
		t.copy(t.matrix(mirror[part], 0), end, 1, f.bins)
	}
	t.apply(&f.unpackReal, f.bins, x, x, mirror, f.roots)
	return x
}
