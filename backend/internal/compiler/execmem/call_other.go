//go:build !amd64 && !arm64

package execmem

// call is never reached here, since no Code can be loaded.
func call(_, _ uintptr) {}
