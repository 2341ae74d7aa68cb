// Bench times Swell beside its peers and prints a table of ratios.
// README.md describes the method.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
)

func main() {
	if err := command(); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func command() error {
	o, err := parseOptions(os.Args[1:], os.Stderr)
	if err != nil {
		return err
	}
	// The peers inherit our environment, and these would hold OpenBLAS to a slower kernel.
	if err := errors.Join(os.Unsetenv("OPENBLAS_CORETYPE"), os.Unsetenv("OPENBLAS_L2_SIZE")); err != nil {
		return err
	}
	return run(context.Background(), o, os.Stdout)
}

// run writes the whole report. A failed row or peer does not stop it, but makes it return an error.
func run(ctx context.Context, o options, w io.Writer) (err error) {
	shared, err := newArena(o.rows)
	if err != nil {
		return err
	}
	out := &report{w: w}
	defer func() { err = errors.Join(err, out.err, shared.close()) }()

	out.machine(backendName(), o.threads)
	seconds, err := compileTimes(o.threads)
	if err != nil {
		return err
	}
	out.compileTimes(seconds)

	var children []*child
	for _, p := range o.peers {
		c, skip := p.start(ctx, shared, o.threads)
		if skip != nil {
			out.fact(p.name, "skipped: "+skip.Error())
			continue
		}
		defer func() { err = errors.Join(err, c.stop()) }()
		out.fact(p.name, c.about)
		children = append(children, c)
	}

	if o.threads == 1 {
		if err := shareCore(children); err != nil {
			out.fact("core", "not shared with the peers: "+err.Error())
		}
	}

	out.header()
	failed := 0
	var scores []score
	for _, r := range o.rows {
		res, err := measure(ctx, o, shared.memory, r, children)
		if err != nil {
			res.failures = append(res.failures, fmt.Errorf("swell: %w", err))
		} else {
			out.result(r, res)
			scores = append(scores, score{r.job.Name, r.size, res.ratios})
		}
		for _, failure := range res.failures {
			out.failure(r, failure)
		}
		failed += min(len(res.failures), 1)
	}
	out.summary(scores)
	if o.chart != "" {
		if err := os.WriteFile(o.chart, chart(best(scores, groups["fused"], anyPeer)), 0o666); err != nil {
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d rows failed", failed, len(o.rows))
	}
	return nil
}
