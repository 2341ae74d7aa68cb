package main

import (
	"context"
	"fmt"

	"github.com/swell-go/swell/bench/internal/wire"
)

// modes holds one value for each of Swell's two modes.
type modes[T any] struct{ relaxed, exact T }

// A result is a line of the table.
type result struct {
	seconds, allocations modes[float64]
	ratios               []ratio
	failures             []error // of peers
}

// A ratio is a peer's time over ours.
type ratio struct {
	peer string
	modes[float64]
}

// A contest is a row made ready on our side.
type contest struct {
	options
	job   wire.Job
	check func(runner) error
	ours  modes[*timer]
}

// measure times a row. An error is a failure of ours; a peer's is part of the result.
func measure(ctx context.Context, o options, m wire.Memory, r row, children []*child) (result, error) {
	c, err := newContest(ctx, o, m, r)
	if err != nil {
		return result{}, err
	}
	var res result
	for _, peer := range children {
		if peer.stopped {
			continue
		}
		switch theirs, err := c.against(peer); {
		case err != nil:
			res.failures = append(res.failures, fmt.Errorf("%s: %w", peer.name, err))
		case theirs != nil:
			res.ratios = append(res.ratios, ratio{peer.name, modes[float64]{theirs.over(c.ours.relaxed), theirs.over(c.ours.exact)}})
		}
	}
	if len(res.ratios) == 0 {
		if err := alternate(o.rounds, c.ours.exact, c.ours.relaxed); err != nil {
			return res, err
		}
	}
	res.seconds = modes[float64]{median(c.ours.relaxed.samples), median(c.ours.exact.samples)}
	if res.allocations.relaxed, err = c.ours.relaxed.allocations(); err != nil {
		return res, err
	}
	res.allocations.exact, err = c.ours.exact.allocations()
	return res, err
}

func newContest(ctx context.Context, o options, m wire.Memory, r row) (*contest, error) {
	r.elem.fill(m, r)
	run, err := prepare(ctx, m, r.job, o.threads)
	if err != nil {
		return nil, err
	}
	c := &contest{options: o, job: r.job}
	if c.check, err = r.elem.reference(m, r, run.exact); err != nil {
		return nil, err
	}
	if err := c.check(run.relaxed); err != nil {
		return nil, fmt.Errorf("relaxed mode: %w", err)
	}
	if c.ours.relaxed, err = newTimer(run.relaxed, o.sample); err != nil {
		return nil, err
	}
	c.ours.exact, err = newTimer(run.exact, o.sample)
	return c, err
}

// against checks a peer's answer and then times it in turn with us.
// The timer is nil if the peer lacks the workload.
func (c *contest) against(peer *child) (*timer, error) {
	if has, err := peer.load(c.job); err != nil || !has {
		return nil, err
	}
	if err := c.check(peer.run); err != nil {
		return nil, err
	}
	theirs, err := newTimer(peer.run, c.sample)
	if err != nil {
		return nil, err
	}
	return theirs, alternate(c.rounds, c.ours.exact, c.ours.relaxed, theirs)
}
