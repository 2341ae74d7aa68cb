package main

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRatioIgnoresSlowSpells(t *testing.T) {
	slowdown := time.Duration(1)
	simulated := func(each time.Duration) *timer {
		timer, err := newTimer(func(count int) (time.Duration, error) {
			return time.Duration(count) * each * slowdown, nil
		}, time.Millisecond)
		require.NoError(t, err)
		return timer
	}
	ours, theirs := simulated(time.Microsecond), simulated(3*time.Microsecond)
	assert.Equal(t, 333, theirs.count)

	require.NoError(t, alternate(4, ours, simulated(time.Second))) // as if against an earlier peer
	for _, slowdown = range []time.Duration{5, 1, 9} {
		require.NoError(t, alternate(1, ours, theirs))
	}
	assert.InDelta(t, 3, theirs.over(ours), 1e-9)
}

func TestAllocationsAreCounted(t *testing.T) {
	var kept [2][]byte
	allocating := timer{count: 100, run: func(count int) (time.Duration, error) {
		for range count {
			kept = [2][]byte{make([]byte, 64), make([]byte, 64)}
		}
		return time.Duration(len(kept[0])), nil
	}}
	got, err := allocating.allocations()
	require.NoError(t, err)
	assert.InDelta(t, 2, got, 0.25)
}
