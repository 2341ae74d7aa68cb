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

	n, terms int  // the transform's length, and how many of its terms are kept
	divisor  int  // of the terms, or 0
	short    bool // several lines go side by side
	halved   bool // a real line goes as a complex one of half the length
	perTask  int

	ready     int // the n that the tables are for
	transform *transform
	columns   columns
	roots     complexes
}

func (f *fourier) Fit(env *work.Env, needs *work.Needs) {
	if !f.describe(env) {
		return
	}
	f.parts = routine.ResultsOf(f.schedule, env, f.call, f.parts)
	f.terms, f.divisor = length(&f.out), f.call.Divisor.In(env.Sizes)
	if f.n = f.terms; f.call.Op == graph.RealFourier {
		f.n = length(&f.x)
	}
	f.short = f.n <= tuning.ShortFFT && isSmooth(f.n)
	f.halved, f.perTask = !f.short && f.call.Op == graph.RealFourier && f.n%2 == 0, 1
	if f.short {
		f.perTask = tuning.ShortFFTLines
	}
	f.reserve(needs, 4, f.room())
	needs.Phases = append(needs.Phases, work.Phase{Task: (*fourierTables)(f), Count: 1},
		work.Phase{Task: f, Count: routine.CeilDiv(f.lines, f.perTask), Nanos: float64(f.lines) * transformNanos(env, f.n) / float64(min(f.perTask, 4))})
}

func (f *fourier) room() int {
	if f.halved {
		return room(f.n / 2)
	}
	return room(f.n) * f.perTask
}

// fourierTables is the task that makes the tables, in the first Run of a length.
type fourierTables fourier

func (task *fourierTables) Do(_ int, w *work.Worker) {
	f := (*fourier)(task)
	t := f.tools(w)
	switch {
	case f.ready == f.n:
	case f.short:
		f.columns = f.newColumns(f.n)
	case f.halved:
		f.transform, f.roots = t.newTransform(f.n/2, t.newComplexes(f.room())), f.table(f.terms, func(k int) complex128 { return root(k, f.n) })
	default:
		f.transform = t.newTransform(f.n, t.newComplexes(f.room()))
	}
	f.ready = f.n
}

// Do transforms some lines, which lie side by side in private memory.
func (f *fourier) Do(task int, w *work.Worker) {
	t := f.tools(w)
	x, spare := t.newComplexes(f.room()), t.newComplexes(f.room())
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
			t.shift(t.from(x, i), guard(f.n), n, count)
		}
	}

	switch {
	case f.short:
		x, _ = f.columns.run(&t, x, spare, count)
	case f.halved:
		x = f.halves(&t, x, spare)
	default:
		x, _ = f.transform.run(&t, x, spare)
	}

	if f.divisor != 0 {
		t.divide(x, float64(f.divisor), 1, f.terms*count, 0)
	}
	for i := range sums {
		if t.mayOverflow(sums[i]) {
			t.shift(t.from(x, i), -guard(f.n), f.terms, count)
		}
	}
	f.clearStructuralZeros(x, sums)
	for part := range f.parts {
		for i := 0; i < count && f.parts[part].IsWanted(); i++ {
			t.copy(line(w, &f.parts[part], first+i, 0), t.column(x[part], i, count), 1, f.terms)
		}
	}
}

// column returns line i of so many that lie side by side, as a row.
func (k *kernels) column(at mem.Addr, i, count int) mem.Block {
	return mem.Block{Addr: at.Add(i * k.size), ColStride: count * k.size}
}

// load copies lines to x, padded with zeros, and returns their length there. A halved
// line becomes its even samples plus i times its odd ones.
func (f *fourier) load(t *tools, x complexes, first, count int) int {
	if f.halved {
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

// clearStructuralZeros removes rounding errors from term 0 and the Nyquist term of each line.
// Those are sums of the samples with signs, so if one part of the input is all zeros, as the
// imaginary part of a real signal is, that part of them is too.
func (f *fourier) clearStructuralZeros(z complexes, sums []norms) {
	if f.halved {
		sums[0] = norms{sums[0][0] + sums[0][1], 0}
	}
	nyquist := f.n / 2 * (1 - f.n%2) * len(sums) // an odd length has none, so term 0 again
	for part := range z {
		for i := range sums {
			if sums[i][part] == 0 {
				f.setElement(z[part], i, 0)
				f.setElement(z[part], nyquist+i, 0)
			}
		}
	}
}

// halves transforms a real line that was loaded as a complex one of half the length.
func (f *fourier) halves(t *tools, x, spare complexes) complexes {
	half := f.n / 2
	x, mirror := f.transform.run(t, x, spare)
	for part := range x {
		end := t.matrix(t.from(x, half)[part], 0)
		t.copy(end, t.matrix(x[part], 0), 1, 1) // the transform repeats
		end.ColStride = -f.size
		t.copy(t.matrix(mirror[part], 0), end, 1, f.terms)
	}
	t.apply(&f.untangle, f.terms, x, x, mirror, f.roots)
	return x
}
