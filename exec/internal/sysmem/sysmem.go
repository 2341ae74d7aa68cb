// Package sysmem finds out how much memory the process may have.
package sysmem

import "sync"

// assumed is the limit on a system that does not say.
const assumed = 4 << 30

// Limit returns the bytes of memory that the machine has, or the process's cgroup
// if that is less.
var Limit = sync.OnceValue(func() int64 {
	if bytes := read(); bytes > 0 {
		return bytes
	}
	return assumed
})
