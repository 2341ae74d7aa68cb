//go:build unix && amd64

package execmem

import "golang.org/x/sys/unix"

func mapCode(text []byte) ([]byte, error) {
	memory, err := unix.Mmap(-1, 0, len(text), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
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

// unmapCode has nobody to report to. If it fails, the pages stay mapped.
func unmapCode(memory []byte) { _ = unix.Munmap(memory) }
