//go:build race

package mem

import "runtime"

// RaceEnabled says whether the program is built with the race detector.
const RaceEnabled = true

// RaceAccess tells the race detector that this goroutine has read, or written, the bytes from a on.
func RaceAccess(a Addr, bytes int, isWrite bool) {
	if isWrite {
		runtime.RaceWriteRange(a.p, bytes)
	} else {
		runtime.RaceReadRange(a.p, bytes)
	}
}
