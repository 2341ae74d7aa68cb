//go:build amd64

package execmem

// call jumps to entry with the argument in the first argument register of the
// platform's Unix ABI. The code returns straight to call's caller.
func call(entry, argument uintptr)
