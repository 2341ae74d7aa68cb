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
	"sync"
)

var errAbandoned = errors.New("the work was abandoned")

// Files makes the outputs and the temporary files of one command. It tracks them, so that
// another goroutine can remove them without waiting for the work. The zero value is ready.
type Files struct {
	mu          sync.Mutex
	named       map[*os.File]bool // those that show in a directory
	isAbandoned bool
}

// Abandon removes every unfinished file. After it no file is made or moved into place.
func (s *Files) Abandon() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for f := range s.named {
		_ = f.Close() // Windows does not remove an open file
		_ = os.Remove(f.Name())
	}
	s.named, s.isAbandoned = nil, true
}

// unlessAbandoned runs a step that changes a directory. Abandon waits for it.
func (s *Files) unlessAbandoned(step func() error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.isAbandoned {
		return errAbandoned
	}
	if s.named == nil {
		s.named = map[*os.File]bool{}
	}
	return step()
}

// discard closes a file, and removes it if it still has its temporary name.
func (s *Files) discard(f *os.File) error {
	err := f.Close()
	return cmp.Or(err, s.unlessAbandoned(func() error {
		if !s.named[f] {
			return nil
		}
		delete(s.named, f)
		return os.Remove(f.Name())
	}))
}

// Write has fill write a new file beside a path, and then moves that into its place. If
// anything fails, what was there before is left as it was. A file that is replaced passes
// on its permissions, and a symbolic link is followed.
func (s *Files) Write(path string, fill func(*os.File) error) error {
	target, old, err := resolve(path)
	if err != nil {
		return err
	}
	temporary := filepath.Join(filepath.Dir(target), ".swell-"+rand.Text())
	err = s.writeAndMove(temporary, target, old, fill)
	if failed := (*fs.PathError)(nil); errors.As(err, &failed) && failed.Path == temporary {
		return fmt.Errorf("writing %s: %w", path, failed.Err) // under the name that the user knows
	}
	return err
}

func (s *Files) writeAndMove(temporary, target string, old fs.FileInfo, fill func(*os.File) error) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	var f *os.File
	err := s.unlessAbandoned(func() (err error) {
		if f = createUnnamed(temporary, mode); f != nil {
			return nil
		}
		if f, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err == nil {
			s.named[f] = true
		}
		return err
	})
	if err != nil {
		return err
	}
	defer func() { _ = s.discard(f) }() // which finds nothing to do after the move
	if old != nil {
		_ = f.Chmod(mode) // in spite of the umask, where the file system has permissions
	}
	if err := fill(f); err != nil {
		return err
	}
	if err := flush(f); err != nil {
		return err
	}
	return s.unlessAbandoned(func() error { return s.move(f, target) })
}

// move closes a finished file and puts it in its place. The caller holds the lock.
func (s *Files) move(f *os.File, target string) error {
	if !s.named[f] {
		if err := link(f); err != nil {
			return err
		}
		s.named[f] = true
	}
	if err := f.Close(); err != nil {
		return err
	}
	if err := os.Rename(f.Name(), target); err != nil {
		return err
	}
	delete(s.named, f)
	return nil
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
type Scratch struct {
	*os.File
	files *Files
}

// NewScratch makes a Scratch in a directory, or in the system's if that is "".
func (s *Files) NewScratch(dir string) (Scratch, error) {
	scratch := Scratch{files: s}
	err := s.unlessAbandoned(func() (err error) {
		// The name goes now, where the system allows it, so that even a kill leaves nothing.
		if scratch.File, err = os.CreateTemp(dir, ".swell-"); err == nil && os.Remove(scratch.Name()) != nil {
			s.named[scratch.File] = true
		}
		return err
	})
	return scratch, err
}

// Close closes and removes the file.
func (s Scratch) Close() error { return s.files.discard(s.File) }
