//go:build !linux

package whole

import (
	"errors"
	"io/fs"
	"os"
)

// Only Linux can give a name to a file that was made without one.

func createUnnamed(string, fs.FileMode) *os.File { return nil }

func link(*os.File) error { return errors.ErrUnsupported }

func flush(f *os.File) error { return f.Sync() }
