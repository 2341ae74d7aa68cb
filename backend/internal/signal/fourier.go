package signal

import (
	"github.com/swell-go/swell/backend/internal/routine"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// Lines of up to shortLine are transformed side by side, up to shortLines at once.
const shortLine, shortLines = 64, 64

// fourier is the job of a Fourier or a RealFourier.
type fourier struct {
	job
	n, terms int  // the transform's length, and how many of its terms are kept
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
	f.terms = length(&f.out) / 2
	if f.n = f.terms; f.call.Op == graph.RealFourier {
		f.n = length(&f.x)
	}
	f.short = f.n <= shortLine && isSmooth(f.n)
	f.halved, f.perTask = !f.short && f.call.Op == graph.RealFourier && f.n%2 == 0, 1
	if f.short {
		f.perTask = shortLines
	}
	f.reserve(needs, 4, f.room())
	needs.Phases = append(needs.Phases, work.Phase{Task: (*fourierTables)(f), Count: 1},
		work.Phase{Task: f, Count: routine.CeilDiv(f.lines, f.perTask), Nanos: float64(f.lines) * transformNanos(f.n) / float64(min(f.perTask, 4))})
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

func (f *fourier) Do(task int, w *work.Worker) {
	t := f.tools(w)
	x, spare := t.newComplexes(f.room()), t.newComplexes(f.room())
	first := task * f.perTask
	count := min(f.perTask, f.lines-first)
	// place returns line i of those at an address, which lie side by side.
	place := func(at mem.Addr, i int) mem.Block {
		return mem.Block{Addr: at.Add(i * f.size), ColStride: count * f.size}
	}

	if f.halved {
		x = f.halves(&t, x, spare, first)
	} else {
		for part, o := range [...]*routine.Operand{&f.x, &f.y} {
			given := length(o) * min(1, len(f.call.Args)-part)
			for i := 0; i < count && given > 0; i++ {
				t.copy(place(x[part], i), line(w, o, first+i, 0), 1, given)
			}
			t.clear(x[part], given*count, f.n*count)
		}
		if f.short {
			x, _ = f.columns.run(&t, x, spare, count)
		} else {
			x, _ = f.transform.run(&t, x, spare)
		}
	}
	for i := range 2 * count {
		t.copy(line(w, &f.out, first+i/2, i%2*f.terms), place(x[i%2], i/2), 1, f.terms)
	}
}

// halves transforms a real line by way of its even samples plus i times its odd ones.
func (f *fourier) halves(t *tools, x, spare complexes, number int) complexes {
	half := f.n / 2
	for part := range x {
		samples := line(t.Worker, &f.x, number, part)
		samples.ColStride *= 2
		t.copy(t.matrix(x[part], 0), samples, 1, half)
	}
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
