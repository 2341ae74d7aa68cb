//go:build !windows && !((darwin || linux) && (amd64 || arm64))

package blas

import (
	"errors"
	"fmt"
	"runtime"
)

func load(path string) (func(symbol string) uintptr, error) {
	return nil, fmt.Errorf("loading %s on %s/%s: %w", path, runtime.GOOS, runtime.GOARCH, errors.ErrUnsupported)
}

// call is never reached here, since no library can be loaded.
func call(uintptr, ...uintptr) uintptr { return 0 }
