//go:build amd64

package execmem

import (
	"errors"

	"golang.org/x/sys/windows"

	"github.com/swell-go/swell/internal/mem"
)

// mapCode needs no unwind data for the code, which is a leaf with no stack.
func mapCode(text []byte) ([]byte, error) {
	start, err := windows.VirtualAlloc(0, uintptr(len(text)), windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READWRITE)
	if err != nil {
		return nil, err
	}
	memory := mem.Slice[byte](mem.FromBits(start), len(text))
	copy(memory, text)
	var before uint32
	if err := windows.VirtualProtect(start, uintptr(len(text)), windows.PAGE_EXECUTE_READ, &before); err != nil {
		unmapCode(memory)
		return nil, err
	}
	return memory, nil
}

// unmapCode runs in a cleanup, which cannot return an error. If it fails, the pages stay mapped.
func unmapCode(memory []byte) { _ = windows.VirtualFree(mem.Of(memory).Bits(), 0, windows.MEM_RELEASE) }

func isShortage(err error) bool {
	return errors.Is(err, windows.ERROR_NOT_ENOUGH_MEMORY) || errors.Is(err, windows.ERROR_COMMITMENT_LIMIT)
}
