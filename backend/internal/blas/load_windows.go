package blas

import (
	"fmt"
	"syscall"
)

// load returns a function that finds the library's symbols, or gives 0.
func load(path string) (func(symbol string) uintptr, error) {
	library, err := syscall.LoadLibrary(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return func(symbol string) uintptr {
		address, _ := syscall.GetProcAddress(library, symbol)
		return address
	}, nil
}

func call(routine uintptr, args ...uintptr) { _, _, _ = syscall.SyscallN(routine, args...) }
