//go:build amd64 || arm64

package execmem

// call jumps to entry with the argument in DI or R0, on every system. The
// code returns straight to call's caller.
func call(entry, argument uintptr)
