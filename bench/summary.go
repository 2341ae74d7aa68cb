package main

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
)

// A score is the ratios of a row.
type score struct {
	workload string
	size     int
	ratios   []ratio
}

func anyPeer(peer) bool { return true }

// best returns the scores of some workloads, each with only its fastest peer among those that
// count. It leaves out the rows that measure the fixed cost of a Run.
func best(scores []score, workloads []string, counts func(peer) bool) (chosen []score) {
	for _, s := range scores {
		ratios := slices.DeleteFunc(slices.Clone(s.ratios), func(r ratio) bool {
			return !slices.ContainsFunc(peers, func(p peer) bool { return p.name == r.peer && counts(p) })
		})
		if slices.Contains(workloads, s.workload) && s.size >= lengths[0] && len(ratios) > 0 {
			chosen = append(chosen, score{s.workload, s.size, []ratio{slices.MinFunc(ratios, byRelaxed)}})
		}
	}
	return chosen
}

func byRelaxed(a, b ratio) int { return cmp.Compare(a.relaxed, b.relaxed) }

func (p *report) summary(scores []score) {
	for _, group := range slices.Sorted(maps.Keys(groups)) {
		p.mean(group+" rows against the fastest peer", best(scores, groups[group], anyPeer))
	}
	p.mean("fused rows against the fastest Go peer", best(scores, withGoPeers, func(p peer) bool { return p.isGo }))
}

// mean prints the geometric mean and the least of scores that have one ratio each.
func (p *report) mean(title string, scores []score) {
	if len(scores) == 0 {
		return
	}
	mean, root := modes[float64]{1, 1}, 1/float64(len(scores))
	for _, s := range scores {
		mean.relaxed *= math.Pow(s.ratios[0].relaxed, root)
		mean.exact *= math.Pow(s.ratios[0].exact, root)
	}
	worst := slices.MinFunc(scores, func(a, b score) int { return byRelaxed(a.ratios[0], b.ratios[0]) })
	p.line(fmt.Sprintf("\n%d %s: geometric mean %s (%s); least %s, for %s at %d", len(scores), title,
		figure(mean.relaxed), figure(mean.exact), figure(worst.ratios[0].relaxed), worst.workload, worst.size))
}
