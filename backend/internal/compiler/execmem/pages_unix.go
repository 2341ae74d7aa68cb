//go:build unix && !linux && !ios && (amd64 || arm64)

package execmem

import "golang.org/x/sys/unix"

func takePages(size int) ([]byte, error) { return mapWritable(size) }

// unmapCode runs in a cleanup, which cannot return an error. If it fails, the pages stay mapped.
func unmapCode(memory []byte) { _ = unix.Munmap(memory) }
