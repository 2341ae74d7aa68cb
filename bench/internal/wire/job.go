// Package wire is the protocol between the benchmark and its peers.
//
// A peer is a child process. It finds the shared memory on descriptor 3 and its
// thread count in BENCH_THREADS, prints one line that describes it, and then
// answers each line of its standard input with one line:
//
//	load NAME WIDTH OUT IN...   "ok", or "none" if it lacks the workload NAME
//	run COUNT                   the nanoseconds that COUNT runs took
//
// WIDTH is the bytes in an element. An array is its byte offset and then its
// sizes, joined by commas. After a run the answer is in OUT. A peer exits at the
// end of its input; on any trouble it says why on standard error and exits.
package wire

import (
	"fmt"
	"strconv"
	"strings"
)

// Region is the place of a row-major array in the shared memory.
type Region struct {
	Offset int
	Shape  []int
}

// Len returns the number of elements.
func (r Region) Len() int {
	n := 1
	for _, size := range r.Shape {
		n *= size
	}
	return n
}

// Job is one workload at one size, laid out in the shared memory.
type Job struct {
	Name  string
	Width int
	Out   Region
	In    []Region
}

// String returns the job as the arguments of a load request.
func (j Job) String() string {
	text := fmt.Appendf(nil, "%s %d", j.Name, j.Width)
	for _, r := range append([]Region{j.Out}, j.In...) {
		text = fmt.Appendf(text, " %d", r.Offset)
		for _, size := range r.Shape {
			text = fmt.Appendf(text, ",%d", size)
		}
	}
	return string(text)
}

// parseJob is the inverse of [Job.String].
func parseJob(text string) (Job, error) {
	words := strings.Fields(text)
	if len(words) < 3 {
		return Job{}, fmt.Errorf("job %q: want a name, a width and an output", text)
	}
	var regions []Region
	for _, word := range words[2:] {
		var numbers []int
		for field := range strings.SplitSeq(word, ",") {
			n, err := strconv.Atoi(field)
			if err != nil {
				return Job{}, fmt.Errorf("job %q: %w", text, err)
			}
			numbers = append(numbers, n)
		}
		regions = append(regions, Region{Offset: numbers[0], Shape: numbers[1:]})
	}
	width, err := strconv.Atoi(words[1])
	if err != nil {
		return Job{}, fmt.Errorf("job %q: %w", text, err)
	}
	return Job{Name: words[0], Width: width, Out: regions[0], In: regions[1:]}, nil
}
