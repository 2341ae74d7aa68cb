package main

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// A report prints each line as soon as it is known, and keeps the first error in writing.
type report struct {
	w   io.Writer
	err error
}

func (p *report) line(text string) {
	_, err := fmt.Fprintln(p.w, strings.TrimRight(text, " "))
	p.err = cmp.Or(p.err, err)
}

func (p *report) fact(name, value string) { p.line(fmt.Sprintf("%-9s %s", name, value)) }

func (p *report) machine(backend string, threads int) {
	cpu := cpuid.CPU
	p.fact("cpu", fmt.Sprintf("%s (family %d, model %d), %d logical cores", cpu.BrandName, cpu.Family, cpu.Model, runtime.NumCPU()))
	p.fact("go", fmt.Sprintf("%s %s/%s", runtime.Version(), runtime.GOOS, runtime.GOARCH))
	p.fact("backend", backend)
	p.fact("threads", fmt.Sprint(threads))
}

func (p *report) compileTimes(seconds []float64) {
	p.fact("compile", fmt.Sprintf("chain in %s (the median of %d; the first took %s)",
		duration(median(seconds)), len(seconds), duration(seconds[0])))
}

const columns = "%-11s %8s %9s %9s %7s  %s"

func (p *report) header() {
	p.line("\nA ratio is the peer's time over Swell's: above 1, Swell is faster. Brackets hold the default mode.\n")
	p.line(fmt.Sprintf(columns, "workload", "size", "relaxed", "default", "allocs", "ratios, fastest peer first"))
}

func (p *report) result(r row, res result) {
	var cells []string
	for _, x := range slices.SortedFunc(slices.Values(res.ratios), byRelaxed) {
		cells = append(cells, fmt.Sprintf("%s %s (%s)", x.peer, figure(x.relaxed), figure(x.exact)))
	}
	allocations := fmt.Sprintf("%.3g (%.3g)", res.allocations.relaxed, res.allocations.exact)
	p.line(fmt.Sprintf(columns, r.job.Name, fmt.Sprint(r.size),
		duration(res.seconds.relaxed), duration(res.seconds.exact), allocations, strings.Join(cells, ", ")))
}

func (p *report) failure(r row, err error) {
	p.line(fmt.Sprintf("%-11s %8d FAILED %v", r.job.Name, r.size, err))
}

// figure prints about three significant digits, and never an exponent.
func figure(x float64) string {
	switch {
	case x >= 100:
		return fmt.Sprintf("%.0f", x)
	case x >= 10:
		return fmt.Sprintf("%.1f", x)
	case x < 0.1:
		return fmt.Sprintf("%.3f", x)
	}
	return fmt.Sprintf("%.2f", x)
}

func duration(seconds float64) string {
	x := seconds * 1e9
	for _, unit := range []string{"ns", "µs", "ms"} {
		if x < 1000 {
			return figure(x) + " " + unit
		}
		x /= 1000
	}
	return figure(x) + " s"
}
