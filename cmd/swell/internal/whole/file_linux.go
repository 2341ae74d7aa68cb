package whole

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// createUnnamed makes a file that has its name only once link is called, so that a kill or a
// crash leaves nothing behind. It returns nil where the file system cannot do that.
func createUnnamed(name string, mode fs.FileMode) *os.File {
	create := func() *os.File {
		fd, err := unix.Open(filepath.Dir(name), unix.O_TMPFILE|unix.O_WRONLY|unix.O_CLOEXEC, uint32(mode))
		if err != nil {
			return nil
		}
		return os.NewFile(uintptr(fd), name)
	}
	// Linking needs /proc and the right to make hard links. Try it before any work depends on it.
	trial := create()
	if trial == nil {
		return nil
	}
	defer func() { _ = trial.Close() }()
	if link(trial) != nil || os.Remove(name) != nil {
		return nil
	}
	return create()
}

func link(f *os.File) error {
	if err := unix.Linkat(unix.AT_FDCWD, fmt.Sprint("/proc/self/fd/", f.Fd()), unix.AT_FDCWD, f.Name(), unix.AT_SYMLINK_FOLLOW); err != nil {
		return &fs.PathError{Op: "link", Path: f.Name(), Err: err}
	}
	return nil
}

// flush puts a file on the disk. A process cannot exit during an fsync, which for a large file
// takes seconds, so the data goes in pieces first.
func flush(f *os.File) error {
	const piece = 8 << 20
	info, err := f.Stat()
	if err != nil {
		return err
	}
	for at, fd := int64(0), int(f.Fd()); at+piece < info.Size() && err == nil; at += piece {
		// The next piece is started before the wait for this one, to keep the disk busy.
		if err = unix.SyncFileRange(fd, at, 2*piece, unix.SYNC_FILE_RANGE_WRITE); err == nil {
			err = unix.SyncFileRange(fd, at, piece, unix.SYNC_FILE_RANGE_WAIT_AFTER)
		}
	}
	// A failed write is reported only once, so fsync would miss it. But the call may be unavailable.
	if err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, fs.ErrPermission) && !errors.Is(err, unix.EINVAL) {
		return &fs.PathError{Op: "sync", Path: f.Name(), Err: err}
	}
	return f.Sync()
}
