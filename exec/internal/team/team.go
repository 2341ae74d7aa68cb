// Package team runs the phases of a Run on the calling goroutine and, when they
// are large, on helpers. A helper lives for one phase, so nothing is left running.
package team

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// minShare is the nanoseconds of work that make it worth waking a thread.
const minShare = 25_000

// busy counts the goroutines of all Runs that are in large phases. A Run starts
// helpers only for the cores that the others leave.
var busy atomic.Int32

// Team is the workers of one Run at a time.
type Team struct {
	caller  member
	threads int // 0: GOMAXPROCS
	private int
	members []*member // the first is the caller

	phase    work.Phase
	size     int
	seats    atomic.Int32 // how many more helpers may join the phase
	starting atomic.Int32 // helpers that have not yet had a turn on a core
	helpers  sync.WaitGroup
	help     func() // t.join, made once so that starting a helper does not allocate
}

// member is a worker and its share of the tasks. It takes its own in order, which
// suits the prefetcher and its cache from the last Run, and then helps with others'.
type member struct {
	work.Worker
	_    [mem.Line]byte
	next atomic.Int64
	end  int64
	_    [mem.Line]byte
}

// Init readies a team of at most the given number of threads, or of GOMAXPROCS for 0.
func (t *Team) Init(env *work.Env, threads int) {
	t.caller.Env, t.threads, t.help, t.members = env, threads, t.join, []*member{&t.caller}
}

// Size returns the most workers that any of the phases would use.
func (t *Team) Size(phases []work.Phase) int {
	size := 1
	for i := range phases {
		size = max(size, t.sizeFor(&phases[i]))
	}
	return size
}

func (t *Team) sizeFor(phase *work.Phase) int {
	if phase.Nanos < 2*minShare {
		return 1
	}
	threads := t.threads
	if threads == 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	return int(min(float64(min(threads, phase.Count)), phase.Nanos/minShare))
}

// Reserve sets the bytes of private memory that each worker needs.
func (t *Team) Reserve(private int) {
	t.private = private
	t.recruit(1)
}

func (t *Team) recruit(size int) {
	for len(t.members) < size {
		t.members = append(t.members, &member{Worker: work.Worker{Env: t.caller.Env}})
	}
	for _, m := range t.members[:size] {
		m.Private.Grow(t.private)
	}
}

// Run does the phases in order, and stops early if ctx is cancelled.
func (t *Team) Run(ctx context.Context, phases []work.Phase) error {
	caller := &t.caller.Worker
	caller.Context = ctx
	for i := range phases {
		phase := &phases[i]
		if size := t.sizeFor(phase); size > 1 {
			t.spread(ctx, phase, size)
			continue
		}
		for task := 0; task < phase.Count && ctx.Err() == nil; task++ {
			phase.Task.Do(task, caller)
		}
	}
	caller.Context = nil
	return ctx.Err()
}

func (t *Team) spread(ctx context.Context, phase *work.Phase, size int) {
	t.recruit(size)
	others := int(busy.Add(int32(size))) - size
	t.phase, t.size = *phase, max(1, min(size, max(t.threads, runtime.GOMAXPROCS(0))-others))
	busy.Add(int32(t.size - size))
	defer busy.Add(int32(-t.size))

	share := int64((phase.Count + t.size - 1) / t.size)
	for i, m := range t.members[:t.size] {
		m.Context, m.end = ctx, min(int64(i+1)*share, int64(phase.Count))
		m.next.Store(int64(i) * share)
	}
	t.helpers.Add(t.size - 1)
	t.seats.Store(int32(t.size - 1))
	for range t.size - 1 - int(t.starting.Load()) {
		t.starting.Add(1)
		go t.help()
	}
	t.work(0)
	// A helper that has not started by now is not waited for.
	t.helpers.Add(-int(t.seats.Swap(0)))
	t.helpers.Wait()
	for _, m := range t.members[1:] {
		m.Context = nil
	}
}

// join takes a seat in the current phase, which for a late helper may be a later
// one than it was started for.
func (t *Team) join() {
	t.starting.Add(-1)
	for seat := t.seats.Load(); seat > 0; seat = t.seats.Load() {
		if t.seats.CompareAndSwap(seat, seat-1) {
			t.work(int(seat))
			t.helpers.Done()
			return
		}
	}
}

func (t *Team) work(seat int) {
	w := &t.members[seat].Worker
	for i := range t.size {
		owner := t.members[(seat+i)%t.size]
		for !w.Cancelled() {
			task := owner.next.Add(1) - 1
			if task >= owner.end {
				break
			}
			t.phase.Task.Do(int(task), w)
		}
	}
}
