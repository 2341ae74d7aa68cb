// Package whole writes files that appear whole or not at all.
package whole

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write has fill write a new file beside a path, and then moves that into its place. If
// anything fails, what was there before is left as it was. A file that is replaced passes
// on its permissions, and a symbolic link is followed.
func Write(path string, fill func(*os.File) error) (err error) {
	target, old, err := resolve(path)
	if err != nil {
		return err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(target), ".swell-"+rand.Text())
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	defer func() {
		if err != nil {
			_ = os.Remove(name)
		}
		if failed := (*fs.PathError)(nil); errors.As(err, &failed) && failed.Path == name {
			err = fmt.Errorf("writing %s: %w", path, failed.Err) // under the name that the user knows
		}
	}()
	if err != nil {
		return err
	}
	if old != nil {
		_ = f.Chmod(mode) // in spite of the umask, where the file system has permissions
	}
	if err = fill(f); err == nil {
		err = f.Sync()
	}
	if err = cmp.Or(err, f.Close()); err != nil {
		return err
	}
	return os.Rename(name, target)
}

// resolve returns where a path leads, and the file that is there, if any.
func resolve(path string) (target string, old fs.FileInfo, err error) {
	if old, err = os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return path, nil, nil
	} else if err != nil {
		return "", nil, err
	}
	if !old.Mode().IsRegular() {
		return "", nil, fmt.Errorf("%s is not a regular file", path)
	}
	if old.Mode().Perm()&0o222 == 0 {
		return "", nil, fmt.Errorf("%s is read-only", path)
	}
	target, err = filepath.EvalSymlinks(path)
	return target, old, err
}

// Scratch is a temporary file that goes when it is closed.
type Scratch struct{ *os.File }

// NewScratch makes a Scratch in a directory, or in the system's if that is "".
func NewScratch(dir string) (Scratch, error) {
	f, err := os.CreateTemp(dir, ".swell-")
	if err == nil {
		_ = os.Remove(f.Name()) // now, where the system allows it, so that even a kill leaves nothing
	}
	return Scratch{f}, err
}

// Close closes and removes the file.
func (s Scratch) Close() error {
	defer func() { _ = os.Remove(s.Name()) }()
	return s.File.Close()
}
