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

	seats        atomic.Int32 // how many more helpers may join
	starting     atomic.Int32 // helpers that have not yet had a turn on a core
	unseated     atomic.Int32 // helpers that may yet take a seat: the starting ones, and any in the act of taking one
	mayHaveStale bool         // any unseated helpers are from an earlier Run
	helpers      sync.WaitGroup
	started      sync.WaitGroup

	// Made once, so that starting a goroutine does not allocate.
	help, resume func()
}

// member is a worker and its range of the tasks. Taking those in order suits the prefetcher, and
// finds data in its cache from the last Run. The padding prevents false sharing of the counter.
type member struct {
	work.Worker
	_    [mem.Line]byte
	next atomic.Int64
	end  int64
	_    [mem.Line]byte
}

// drainStaleHelpers waits until the late helpers of earlier Runs have ended, and returns how many of
// the batch's tasks the caller did meanwhile.
//
// Such a helper must not take a seat. It may belong to another testing/synctest bubble than
// this Run, and would then end the process by using the Run's WaitGroup or context. A Run
// does not wait for its own late helpers, because on a busy scheduler that takes milliseconds.
func (t *Team) drainStaleHelpers(b *batch) (done int) {
	for w := &t.caller.Worker; t.mayHaveStale && t.unseated.Load() > 0; {
		switch {
		case done == b.tasks || w.Cancelled():
			return b.tasks
		case b.nanos >= w.Tuning.Threads.LongTask*float64(b.tasks):
			runtime.Gosched()
		default:
			b.do(done, w)
			done++
		}
	}
	t.mayHaveStale = false
	return done
}

// runParallel shares a batch between the caller and helpers, up to the wanted number in all.
func (t *Team) runParallel(b *batch, wanted int) {
	first := t.drainStaleHelpers(b)
	if first == b.tasks {
		return
	}
	cores := max(t.threads, runtime.GOMAXPROCS(0))
	others := int(busy.Add(int32(wanted))) - wanted
	t.batch, t.size = b, max(1, min(wanted, cores-others))
	busy.Add(int32(t.size - wanted))
	defer busy.Add(int32(-t.size))

	for len(t.members) < wanted {
		t.members = append(t.members, &member{Worker: work.Worker{Env: t.caller.Env}})
	}
	share := (b.tasks - first + t.size - 1) / t.size
	for i, m := range t.members[:t.size] {
		m.Private.Grow(t.private)
		m.Context, m.end = t.caller.Context, int64(min(first+(i+1)*share, b.tasks))
		m.next.Store(int64(first + i*share))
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
// Go's scheduler keeps the newest goroutine in this core's runnext slot, and an idle core waits 50 µs
// or more before it steals from there. So a last goroutine is started that only wakes the caller.
// It pushes the helpers into the ordinary run queue, where idle cores take them at once.
func (t *Team) start(helpers int) {
	if helpers == 0 {
		return
	}
	t.helpers.Add(helpers)
	t.seats.Store(int32(helpers))
	for range helpers - int(t.starting.Load()) {
		t.starting.Add(1)
		t.unseated.Add(1)
		go t.help()
	}
	t.started.Add(1)
	go t.resume()
	t.started.Wait()
}

// join helps with the current batch, which for a late helper may be a later one of the
// Run than it was started for.
func (t *Team) join() {
	t.starting.Add(-1)
	seat := t.seats.Load()
	for seat > 0 && !t.seats.CompareAndSwap(seat, seat-1) {
		seat = t.seats.Load()
	}
	t.unseated.Add(-1)
	if seat > 0 {
		t.work(int(seat))
		t.helpers.Done()
	}
}

// work does the tasks of a seat, and then steals from each other seat in turn.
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
