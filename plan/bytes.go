package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// amount is a number of bytes that may depend on sizes known only at Run: term i
// is multiplied by i of those.
type amount [graph.MaxRank + 1]float64

// bytesOf returns the size of an array of the buffer's type.
func bytesOf(s *schedule.Schedule, b *schedule.Buffer, shape graph.Shape) (a amount) {
	bytes, unknown := float64(b.Type.Size()), 0
	for _, size := range shape {
		switch {
		case s.Profile != nil:
			bytes *= float64(size.In(s.Profile.Sizes))
		case size.Sym != nil:
			unknown++
		default:
			bytes *= float64(size.N)
		}
	}
	a[unknown] = bytes
	return a
}

func (a amount) plus(b amount) amount {
	for i := range a {
		a[i] += b[i]
	}
	return a
}

// compareAmounts supposes that the unknown sizes are large.
func compareAmounts(a, b amount) int {
	for i := range slices.Backward(a[:]) {
		if order := cmp.Compare(a[i], b[i]); order != 0 {
			return order
		}
	}
	return 0
}

func (a amount) String() string {
	var terms []string
	for i, bytes := range slices.Backward(a[:]) {
		if bytes == 0 && (i > 0 || len(terms) > 0) {
			continue
		}
		unit := 0
		for ; bytes >= 1000 && unit < 4; unit++ {
			bytes /= 1000
		}
		terms = append(terms, fmt.Sprintf("%.4g %s", bytes, []string{"B", "kB", "MB", "GB", "TB"}[unit])+strings.Repeat(" × ?", i))
	}
	return strings.Join(terms, " + ")
}

// traffic is what a step reads from memory or writes to it.
type traffic struct {
	buffers []int
	bytes   map[int]amount // by buffer: its largest view, and at most the whole
}

// trafficOf leaves out the step's local buffers, which stay in the cache.
func trafficOf(s *schedule.Schedule, step *schedule.Step) (reads, writes traffic) {
	reads.bytes, writes.bytes = map[int]amount{}, map[int]amount{}
	for array, role := range step.Arrays() {
		buffer, t := s.Arrays[array].Buffer, &writes
		b := &s.Buffers[buffer]
		if _, own := writes.bytes[buffer]; own || b.Class == schedule.Local || b.Class == schedule.Count {
			continue
		}
		if role == schedule.Read {
			t = &reads
		}
		earlier, seen := t.bytes[buffer]
		if !seen {
			t.buffers = append(t.buffers, buffer)
		}
		viewed := slices.MinFunc([]amount{bytesOf(s, b, s.Arrays[array].Shape), bytesOf(s, b, b.Shape)}, compareAmounts)
		t.bytes[buffer] = slices.MaxFunc([]amount{earlier, viewed}, compareAmounts)
	}
	return reads, writes
}

func (t traffic) total() (sum amount) {
	for _, buffer := range t.buffers {
		sum = sum.plus(t.bytes[buffer])
	}
	return sum
}

// peakScratch returns the memory that the buffers between steps share, or with a
// profile all that the Run used.
func peakScratch(s *schedule.Schedule) (sum amount) {
	if s.Profile != nil {
		return amount{float64(s.Profile.Scratch)}
	}
	slots := make([]amount, s.Slots)
	for i := range s.Buffers {
		if b := &s.Buffers[i]; b.Class == schedule.Scratch {
			slots[b.Slot] = slices.MaxFunc([]amount{slots[b.Slot], bytesOf(s, b, b.Shape)}, compareAmounts)
		}
	}
	for _, slot := range slots {
		sum = sum.plus(slot)
	}
	return sum
}
