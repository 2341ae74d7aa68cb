//go:build (darwin || linux) && (amd64 || arm64)

package blas

import "github.com/ebitengine/purego"

// load returns a function that finds the library's symbols, or gives 0.
func load(path string) (func(symbol string) uintptr, error) {
	library, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return func(symbol string) uintptr {
		address, _ := purego.Dlsym(library, symbol)
		return address
	}, err
}

func call(routine uintptr, args ...uintptr) uintptr {
	result, _, _ := purego.SyscallN(routine, args...)
	return result
}
