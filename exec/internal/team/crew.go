package team

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/work"
)

// busy counts the goroutines of all Runs that are sharing batches. A Run starts
// helpers only for the cores that the others leave.
var busy atomic.Int32

// crew is the state of a batch that is being shared.
type crew struct {
	members []*member // the first is the caller
	batch   *batch
	size    int

	seats    atomic.Int32 // how many more helpers may join
	starting atomic.Int32 // helpers that have not yet had a turn on a core
	finished atomic.Int32
	helpers  sync.WaitGroup
	help     func() // join, made once so that starting a helper does not allocate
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

// patience is how often the caller looks for its helpers to finish before it
// sleeps. It is some tens of microseconds: about what waking it again would cost.
var patience = int(envf("PAT", 50_000))
var bump = envf("BUMP", 1) > 0

func (t *Team) spread(b *batch, wanted int) {
	cores := max(t.threads, runtime.GOMAXPROCS(0))
	others := int(busy.Add(int32(wanted))) - wanted
	t.batch, t.size = b, max(1, min(wanted, cores-others))
	busy.Add(int32(t.size - wanted))
	defer busy.Add(int32(-t.size))

	for len(t.members) < wanted {
		t.members = append(t.members, &member{Worker: work.Worker{Env: t.caller.Env}})
	}
	share := int64((b.tasks + t.size - 1) / t.size)
	for i, m := range t.members[:t.size] {
		m.Private.Grow(t.private)
		m.Context, m.end = t.caller.Context, min(int64(i+1)*share, int64(b.tasks))
		m.next.Store(int64(i) * share)
	}
	t.start(t.size - 1)
	t.work(0)

	late := t.seats.Swap(0) // those that have not started by now are not waited for
	t.helpers.Add(-int(late))
	for i := 0; i < patience && int(t.finished.Load()+late) < t.size-1; {
		i++
	}
	t.helpers.Wait()
	for _, m := range t.members[1:] {
		m.Context = nil
	}
}

// start opens seats, and starts helpers to take them. It starts one more: Go keeps
// the newest goroutine for this core, and another core would wait before taking it.
func (t *Team) start(helpers int) {
	if helpers == 0 {
		return
	}
	t.finished.Store(0)
	t.helpers.Add(helpers)
	t.seats.Store(int32(helpers))
	if bump {
		helpers++
	}
	for range helpers - int(t.starting.Load()) {
		t.starting.Add(1)
		go t.help()
	}
}

// join takes a seat in the current batch, which for a late helper may be a later
// one than it was started for.
func (t *Team) join() {
	t.starting.Add(-1)
	for seat := t.seats.Load(); seat > 0; seat = t.seats.Load() {
		if t.seats.CompareAndSwap(seat, seat-1) {
			t.work(int(seat))
			t.finished.Add(1)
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
			t.batch.do(int(task), w)
		}
	}
}
