package team

import (
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

type taskFunc func(i int, w *work.Worker)

func (f taskFunc) Do(i int, w *work.Worker) { f(i, w) }

const large = 1e9 // nanoseconds

var minShare = tuning.Host().Threads.MinShare

func newTeam(threads int, phases ...work.Phase) *Team {
	team := new(Team)
	team.Init(&work.Env{Tuning: tuning.Host()}, threads)
	team.Assign(phases)
	return team
}

// meeting returns a task that ends only when so many of it have begun.
func meeting(t *testing.T, count int32) taskFunc {
	var arrived atomic.Int32
	return func(int, *work.Worker) {
		arrived.Add(1)
		assert.Eventually(t, func() bool { return arrived.Load() >= count }, time.Minute, time.Millisecond)
	}
}

func TestPhasesRunInOrderAndEachTaskOnce(t *testing.T) {
	var first, second [1000]int
	team := newTeam(7,
		work.Phase{Count: len(first), Nanos: large, Task: taskFunc(func(i int, _ *work.Worker) { first[i]++ })},
		work.Phase{Count: len(second), Nanos: large, Task: taskFunc(func(i int, _ *work.Worker) { second[i] += first[len(first)-1-i] })})
	for range 100 {
		require.NoError(t, team.Run(t.Context()))
	}
	for i := range second {
		require.Equal(t, 100*101/2, second[i])
	}
}

func TestPhasesBesideEachOtherRunAtOnce(t *testing.T) {
	task := meeting(t, 2)
	team := newTeam(2, work.Phase{Count: 1, Nanos: large, Task: task}, work.Phase{Count: 1, Nanos: large, Task: task, Beside: true})
	require.NoError(t, team.Run(t.Context()))
}

func TestSmallWorkStaysOnTheCaller(t *testing.T) {
	team := newTeam(7, work.Phase{Count: 100, Nanos: minShare, Task: taskFunc(func(int, *work.Worker) {})})
	require.NoError(t, team.Run(t.Context()))
	assert.Len(t, team.members, 1)
}

func TestConcurrentRunsShareTheCores(t *testing.T) {
	const runs = 8
	cores := runtime.GOMAXPROCS(0)
	var all sync.WaitGroup
	var helpers atomic.Int32
	task := meeting(t, runs)
	for range runs {
		all.Go(func() {
			var team *Team
			var once sync.Once
			team = newTeam(0, work.Phase{Count: 64, Nanos: large, Task: taskFunc(func(i int, w *work.Worker) {
				once.Do(func() {
					helpers.Add(int32(team.size - 1))
					task(i, w)
				})
			})})
			assert.NoError(t, team.Run(t.Context()))
		})
	}
	all.Wait()
	assert.Less(t, int(helpers.Load()), cores)
	assert.Zero(t, busy.Load())
}

// On one core, helpers get no turn before their Run has ended.
func TestLateHelpersDelayNoTaskAndJoinNoLaterRun(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	const tasks = 8
	var done [tasks]int
	team := newTeam(4, work.Phase{Count: tasks, Nanos: tasks * minShare, Task: taskFunc(func(i int, _ *work.Worker) {
		if done[i]++; done[i]%3 == 0 && i == 2 {
			runtime.Gosched() // which lets them run in the middle of a batch
		}
	})})
	run := func(t *testing.T) { require.NoError(t, team.Run(t.Context())) }
	for range 30 {
		run(t)
		synctest.Test(t, run)
	}
	assert.Equal(t, slices.Repeat([]int{60}, tasks), done[:])

	run(t)
	team.Assign([]work.Phase{{Count: 2, Nanos: large, Task: meeting(t, 2)}})
	run(t) // long tasks still get a helper
}
