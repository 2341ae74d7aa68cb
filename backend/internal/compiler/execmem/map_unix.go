//go:build unix && !ios && (amd64 || arm64)

package execmem

import (
	"errors"

	"golang.org/x/sys/unix"
)

// mapCode flushes no cache: on arm64 the kernel makes instruction fetches see a
// page's contents when it first becomes executable.
func mapCode(text []byte) ([]byte, error) {
	memory, err := takePages(len(text))
	if err != nil {
		return nil, err
	}
	copy(memory, text)
	if err := unix.Mprotect(memory, unix.PROT_READ|unix.PROT_EXEC); err != nil {
		unmapCode(memory)
		return nil, err
	}
	return memory, nil
}

func mapWritable(size int) ([]byte, error) {
	return unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
}

// isShortage reports whether an error is a lack of memory, which may pass, and so is no refusal.
func isShortage(err error) bool { return errors.Is(err, unix.ENOMEM) || errors.Is(err, unix.EAGAIN) }
