// Package clock is a monotonic clock that can time a few microseconds on every system.
package clock

import "time"

// Now returns the time since some fixed moment.
func Now() time.Duration { return read() }
