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
	helpers  sync.WaitGroup
	started  sync.WaitGroup

	// Made once, so that starting a goroutine does not allocate.
	help, resume func()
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

	t.helpers.Add(-int(t.seats.Swap(0))) // those that have not started by now are not waited for
	t.helpers.Wait()
	for _, m := range t.members[1:] {
		m.Context = nil
	}
}

// start opens seats, and starts helpers to take them.
//
// Go reserves the newest goroutine for this core, and an idle core sleeps for 50 µs
// or more before it takes that one. So the newest is one that only lets the caller
// go on, which frees all the helpers at once.
func (t *Team) start(helpers int) {
	if helpers == 0 {
		return
	}
	t.helpers.Add(helpers)
	t.seats.Store(int32(helpers))
	for range helpers - int(t.starting.Load()) {
		t.starting.Add(1)
		go t.help()
	}
	t.started.Add(1)
	go t.resume()
	t.started.Wait()
}

// join takes a seat in the current batch, which for a late helper may be a later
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
			t.batch.do(int(task), w)
		}
	}
}
