// Package sysmem finds out how much memory the process may have. A Go program cannot
// recover from a failed allocation, so code that is about to make a large one asks first.
package sysmem

import (
	"fmt"
	"runtime/debug"
	"sync"
)

const (
	// assumed is the limit on a system that does not say.
	assumed = 4 << 30
	// unchecked is the size below which Check does not ask the system, since that takes
	// several system calls.
	unchecked = 8 << 20
)

// Limit returns the bytes of memory that the machine has, or the process's cgroup
// if that is less.
var Limit = sync.OnceValue(func() int64 {
	if bytes := read(); bytes > 0 {
		return bytes
	}
	return assumed
})

// ShortageError says that some work needs more bytes of memory than it may have.
type ShortageError struct{ Need, Limit float64 }

// Error returns a sentence without its subject.
func (e *ShortageError) Error() string {
	return fmt.Sprintf("needs %.0f bytes of memory, and the limit is %.0f", e.Need, e.Limit)
}

// Check returns a [*ShortageError] if the process cannot allocate so many bytes on top of
// those that it uses now. Only Linux says how many that is; elsewhere Check returns nil.
func Check(bytes float64) error {
	if bytes < unchecked || bytes <= room() {
		return nil
	}
	debug.FreeOSMemory() // some of what is in use may be garbage
	if left := room(); bytes > left {
		return &ShortageError{Need: bytes, Limit: max(left, 0)}
	}
	return nil
}
