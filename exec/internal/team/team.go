package team

import (
	"context"
	"runtime"
	"slices"
	"time"

	"github.com/swell-go/swell/exec/internal/clock"
	"github.com/swell-go/swell/internal/work"
)

// Team is the workers of one Run at a time.
type Team struct {
	phases    []work.Phase
	batches   []batch
	isSerial  bool // no batch is worth sharing
	isTrivial bool // each phase is one task, and all are too short to check for cancellation between them
	caller    member

	threads int // 0: GOMAXPROCS
	private int
	crew
}

// batch is phases that may run at the same time.
type batch struct {
	phases []work.Phase
	tasks  int
	nanos  float64
}

// Init readies a team of at most the given number of threads, or of GOMAXPROCS for 0.
func (t *Team) Init(env *work.Env, threads int) {
	t.caller.Env, t.threads = env, threads
	t.members, t.help, t.resume = []*member{&t.caller}, t.join, t.started.Done
}

// Assign gives the team its phases, and returns the most workers it would use.
func (t *Team) Assign(phases []work.Phase) (size int) {
	t.phases, t.batches, t.isSerial = phases, t.batches[:0], true
	for start, end := 0, 1; start < len(phases); end++ {
		if end < len(phases) && phases[end].Beside {
			continue
		}
		b := newBatch(phases[start:end])
		t.batches, start = append(t.batches, b), end
		if workers := t.usefulWorkers(&b); workers > 1 && t.threads != 1 {
			t.isSerial, size = false, max(size, min(workers, t.limit()))
		}
	}
	all := newBatch(phases)
	t.isTrivial = all.nanos < t.caller.Tuning.Threads.MinShare && !slices.ContainsFunc(phases, func(p work.Phase) bool { return p.Count != 1 })
	return max(size, 1)
}

func newBatch(phases []work.Phase) batch {
	b := batch{phases: phases}
	for i := range phases {
		b.tasks, b.nanos = b.tasks+phases[i].Count, b.nanos+phases[i].Nanos
	}
	return b
}

// usefulWorkers returns how many workers a batch has enough work for.
func (t *Team) usefulWorkers(b *batch) int {
	return int(min(float64(b.tasks), b.nanos/t.caller.Tuning.Threads.MinShare, 1<<16))
}

func (b *batch) do(task int, w *work.Worker) {
	phase := 0
	for ; task >= b.phases[phase].Count; phase++ {
		task -= b.phases[phase].Count
	}
	b.phases[phase].Task.Do(task, w)
}

func (t *Team) limit() int {
	if t.threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return t.threads
}

// Reserve sets the bytes of private memory that each worker needs.
func (t *Team) Reserve(private int) {
	t.private = private
	t.caller.Private.Grow(private)
}

// Run does the phases in order, and stops early if ctx is cancelled.
func (t *Team) Run(ctx context.Context) error {
	t.caller.Context = ctx
	switch {
	case t.isTrivial && ctx.Err() == nil:
		for i := 0; i < len(t.phases) && (t.phases[i].Beside || t.caller.Failure.Load() == nil); i++ {
			t.phases[i].Task.Do(0, &t.caller.Worker)
		}
	case t.isSerial:
		t.runSerial(t.phases)
	default:
		t.mayHaveStale = true
		for i := range t.batches {
			t.run(&t.batches[i])
		}
	}
	t.caller.Context = nil
	return ctx.Err()
}

// Time is Run with one phase at a time. It adds the time of each to its step's.
func (t *Team) Time(ctx context.Context, steps []time.Duration) error {
	t.caller.Context, t.mayHaveStale = ctx, true
	for i := range t.phases {
		b, start := newBatch(t.phases[i:i+1]), clock.Now()
		t.run(&b)
		steps[t.phases[i].Step] += clock.Now() - start
	}
	t.caller.Context = nil
	return ctx.Err()
}

func (t *Team) run(b *batch) {
	if workers := t.usefulWorkers(b); workers > 1 && t.limit() > 1 && t.caller.Failure.Load() == nil {
		t.runParallel(b, min(workers, t.limit()))
	} else {
		t.runSerial(b.phases)
	}
}

func (t *Team) runSerial(phases []work.Phase) {
	w := &t.caller.Worker
	for i := range phases {
		phase := &phases[i]
		if !phase.Beside && w.Failure.Load() != nil {
			return
		}
		for task := 0; task < phase.Count && !w.Cancelled(); task++ {
			phase.Task.Do(task, w)
		}
	}
}
