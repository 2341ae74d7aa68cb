package sysmem

import (
	"fmt"
	"math"
	"os"
	"runtime/metrics"

	"golang.org/x/sys/unix"
)

// What is held back for the runtime, which starts threads and grows its own tables. It
// takes address space in larger steps: 64 MB for each arena of the heap.
const (
	spareMemory    = 32 << 20
	spareAddresses = 192 << 20
)

// room returns the bytes that the process can still allocate: the least of what is left of
// memory and swap, of RLIMIT_AS (ulimit -v) and of RLIMIT_DATA (ulimit -d).
func room() float64 {
	var mapped, resident, shared, ignored, data float64 // in pages
	statm, _ := os.ReadFile("/proc/self/statm")         // without it, nothing counts as in use
	_, _ = fmt.Sscan(string(statm), &mapped, &resident, &shared, &ignored, &ignored, &data)
	page := float64(os.Getpagesize())

	var system unix.Sysinfo_t
	_ = unix.Sysinfo(&system) // without it, there is no swap
	memory := float64(Limit()) + float64(system.Freeswap)*float64(system.Unit) - (resident-shared)*page - spareMemory
	unmapped := min(rlimit(unix.RLIMIT_AS)-mapped*page-spareAddresses, rlimit(unix.RLIMIT_DATA)-data*page-spareMemory)

	// Go never unmaps its heap, so the free part counts against both rlimits, though it can be
	// used again. It may be fragmented, so only a quarter of it is trusted to be in one piece.
	return min(memory, max(unmapped, freeHeap()/4))
}

func rlimit(resource int) float64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return math.Inf(1)
	}
	return float64(limit.Cur)
}

func freeHeap() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return float64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}
