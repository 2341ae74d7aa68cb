package main

import (
	"runtime"
	"slices"
	"time"
)

// A runner does a job count times and returns how long that took.
type runner func(count int) (time.Duration, error)

// A timer takes samples of a runner.
type timer struct {
	run     runner
	count   int       // runs in a sample
	samples []float64 // seconds a run
}

// newTimer finds how many runs make a sample of about the given length.
func newTimer(run runner, length time.Duration) (*timer, error) {
	for count := 1; ; count *= 4 {
		elapsed, err := run(count)
		if err != nil {
			return nil, err
		}
		if elapsed > length/4 {
			return &timer{run: run, count: max(1, int(float64(count)*length.Seconds()/elapsed.Seconds()))}, nil
		}
	}
}

// sample adds a sample. A few untimed runs first bring the data back to this core's caches,
// and write back what the other side left there. Beside a long run that counts for nothing.
func (t *timer) sample() error {
	const long = 0.1 // seconds
	if len(t.samples) == 0 || t.samples[0] < long {
		if _, err := t.run(1 + t.count/8); err != nil {
			return err
		}
	}
	elapsed, err := t.run(t.count)
	t.samples = append(t.samples, elapsed.Seconds()/float64(t.count))
	return err
}

// allocations returns how many allocations a run makes in this process.
func (t *timer) allocations() (float64, error) {
	var counts [3]float64 // their median leaves out a stray allocation of the runtime's
	for i := range counts {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, err := t.run(t.count); err != nil {
			return 0, err
		}
		runtime.ReadMemStats(&after)
		counts[i] = float64(after.Mallocs-before.Mallocs) / float64(t.count)
	}
	return median(counts[:]), nil
}

// alternate takes one sample of each timer in turn, rounds times over. The first two
// swap places after each round, since whichever follows a peer's process is slowed by it.
func alternate(rounds int, first, second *timer, others ...*timer) error {
	for range rounds {
		for _, t := range append([]*timer{first, second}, others...) {
			if err := t.sample(); err != nil {
				return err
			}
		}
		if len(others) > 0 {
			first, second = second, first
		}
	}
	return nil
}

// over returns the median ratio of t's samples to the latest of ours, round by round,
// so that a slow spell of the machine falls on both sides of a ratio.
func (t *timer) over(ours *timer) float64 {
	ratios := slices.Clone(t.samples)
	for i, seconds := range ours.samples[len(ours.samples)-len(ratios):] {
		ratios[i] /= seconds
	}
	return median(ratios)
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
