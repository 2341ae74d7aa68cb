package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
)

// options is what the command line asks for.
type options struct {
	rows            []row
	peers           []peer
	threads, rounds int
	sample          time.Duration
	chart           string
}

// parseOptions reads the arguments. For -help it writes the usage and returns [flag.ErrHelp].
func parseOptions(args []string, usage io.Writer) (options, error) {
	var o options
	flags := flag.NewFlagSet("bench", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	workloadList := flags.String("workloads", "", "workloads or groups to run, joined by commas (default all)")
	sizeList := flags.String("sizes", "", "sizes to run, joined by commas (default all)")
	peerList := flags.String("peers", "", "peers to run, joined by commas, or none (default all)")
	flags.IntVar(&o.threads, "threads", 1, "threads for Swell and for each peer")
	flags.IntVar(&o.rounds, "rounds", 9, "rounds against each peer")
	flags.DurationVar(&o.sample, "sample", 10*time.Millisecond, "time that each side runs for in a round")
	flags.StringVar(&o.chart, "chart", "", "an SVG file to draw the ratios of the fused rows in")
	err := flags.Parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		flags.SetOutput(usage)
		flags.Usage()
		return o, err
	case err != nil:
		return o, err
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	case o.threads < 1 || o.rounds < 1 || o.sample <= 0:
		return o, errors.New("-threads, -rounds and -sample must be positive")
	}

	names := strings.Split(*workloadList, ",")
	for i, name := range names {
		if group := groups[name]; group != nil {
			names[i] = strings.Join(group, ",")
		}
	}
	chosen, err := choose("workload", workloads, strings.Join(names, ","), func(w workload) string { return w.name })
	if err != nil {
		return o, err
	}
	for _, w := range chosen {
		for _, size := range w.sizes {
			o.rows = append(o.rows, w.at(size))
		}
	}
	if o.rows, err = choose("size", o.rows, *sizeList, func(r row) string { return strconv.Itoa(r.size) }); err != nil {
		return o, err
	}
	if *peerList != "none" {
		o.peers, err = choose("peer", peers, *peerList, func(p peer) string { return p.name })
	}
	if *peerList == "" {
		o.peers = slices.DeleteFunc(slices.Clone(o.peers), func(p peer) bool { return p.onDemand })
	}
	return o, err
}

// choose returns the items whose key is in a list joined by commas, or all for an empty list.
func choose[T any](kind string, items []T, list string, key func(T) string) ([]T, error) {
	if list == "" {
		return items, nil
	}
	wanted := strings.Split(list, ",")
	var known []string
	var chosen []T
	for _, item := range items {
		if !slices.Contains(known, key(item)) {
			known = append(known, key(item))
		}
		if slices.Contains(wanted, key(item)) {
			chosen = append(chosen, item)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("no %s %q: choose from %s", kind, name, strings.Join(known, ", "))
		}
	}
	return chosen, nil
}
