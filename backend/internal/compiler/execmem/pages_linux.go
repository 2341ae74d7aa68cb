//go:build amd64 || arm64

package execmem

import (
	"math/bits"
	"os"

	"golang.org/x/sys/unix"

	"github.com/swell-go/swell/internal/mem"
)

// This file is a slab allocator for code. Linux allows a process 65,530 mappings by default.
// It merges neighbours with equal permissions into one, but unmapping a function between two
// others splits that in two. So a freed slot only gives its pages back, and stays mapped and
// executable. A slab is unmapped when its last slot is free.
//
// The lock of the cache guards all of this.

const slabSize = 1 << 20

type slab struct {
	memory []byte
	fresh  int   // the offset of the slots that were never used, which are still writable
	free   []int // the offsets of the others that are free
	used   int
}

var (
	partial = map[int]map[*slab]bool{} // by the size of their slots, the slabs that have a free one
	slabOf  = map[uintptr]*slab{}      // by the start of each slot in use
)

// takePages returns a slot of writable, zeroed pages. Its size is a power of two.
func takePages(size int) ([]byte, error) {
	size = max(os.Getpagesize(), 1<<bits.Len(uint(size-1)))
	s, err := slabFor(size)
	if err != nil {
		return nil, err
	}
	offset := s.fresh
	if last := len(s.free) - 1; last < 0 {
		s.fresh += size
	} else {
		if offset = s.free[last]; unix.Mprotect(s.memory[offset:][:size], unix.PROT_READ|unix.PROT_WRITE) != nil {
			return nil, unix.ENOMEM // the only cause is the limit on mappings
		}
		s.free = s.free[:last]
	}
	if s.used++; s.used*size == len(s.memory) {
		delete(partial[size], s)
	}
	slot := s.memory[offset:][:size]
	slabOf[mem.Of(slot).Bits()] = s
	return slot, nil
}

func slabFor(size int) (*slab, error) {
	for s := range partial[size] {
		return s, nil
	}
	memory, err := mapWritable(max(slabSize, size))
	if err != nil {
		return nil, err
	}
	_ = unix.Madvise(memory, unix.MADV_NOHUGEPAGE) // this fails only on a kernel without huge pages
	if partial[size] == nil {
		partial[size] = map[*slab]bool{}
	}
	s := &slab{memory: memory}
	partial[size][s] = true
	return s, nil
}

// unmapCode runs in a cleanup, which cannot return an error. A slot whose pages cannot be
// given back, as when they are locked in memory, is not used again.
func unmapCode(slot []byte) {
	start := mem.Of(slot).Bits()
	s := slabOf[start]
	delete(slabOf, start)
	switch {
	case s.used == 1:
		delete(partial[len(slot)], s)
		_ = unix.Munmap(s.memory)
	case unix.Madvise(slot, unix.MADV_DONTNEED) == nil:
		s.used, s.free = s.used-1, append(s.free, int(start-mem.Of(s.memory).Bits()))
		partial[len(slot)][s] = true
	}
}
