//go:build unix && !linux && !ios && (amd64 || arm64)

package execmem

import "golang.org/x/sys/unix"

func takePages(size int) ([]byte, error) { return mapWritable(size) }

// unmapCode has nobody to report to. If it fails, the pages stay mapped.
func unmapCode(memory []byte) { _ = unix.Munmap(memory) }
