package blas

import (
	"fmt"
	"path/filepath"
	"syscall"

	"golang.org/x/sys/windows"
)

// load returns a function that finds the library's symbols, or gives 0.
func load(path string) (func(symbol string) uintptr, error) {
	library, err := loadDLL(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return func(symbol string) uintptr {
		address, _ := windows.GetProcAddress(library, symbol)
		return address
	}, nil
}

// loadDLL lets a DLL that is given by its path find the DLLs beside it, such as its
// Fortran runtime. Windows looks there only if asked to, and only for an absolute path.
func loadDLL(path string) (windows.Handle, error) {
	if filepath.Base(path) == path {
		return windows.LoadLibrary(path)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return 0, err
	}
	return windows.LoadLibraryEx(absolute, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
}

func call(routine uintptr, args ...uintptr) uintptr {
	result, _, _ := syscall.SyscallN(routine, args...)
	return result
}
