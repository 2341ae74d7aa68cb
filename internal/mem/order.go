package mem

import (
	"slices"

	"golang.org/x/sys/cpu"
)

// LittleEndian converts elements of the given size between this machine's byte order
// and little-endian. It copies them only if the two differ.
func LittleEndian(elements []byte, size int) []byte {
	if !cpu.IsBigEndian {
		return elements
	}
	elements = slices.Clone(elements)
	for element := range slices.Chunk(elements, size) {
		slices.Reverse(element)
	}
	return elements
}
