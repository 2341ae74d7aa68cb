package tuning

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// listing returns a CPU that has all leaves up to the given one, and lists a Zen 5's caches in that.
func listing(cacheLeaf uint32) cpuidFunc {
	caches := [][3]uint32{
		{1<<5 | 1, 11<<22 | 63, 63},    // L1 data: 12 ways of 64 sets
		{1<<5 | 2, 7<<22 | 63, 63},     // L1 instruction
		{2<<5 | 3, 15<<22 | 63, 1023},  // L2
		{3<<5 | 3, 15<<22 | 63, 32767}, // L3
	}
	return func(leaf, subleaf uint32) (eax, ebx, ecx, edx uint32) {
		switch {
		case leaf == cacheLeaf&0x8000_0000:
			return cacheLeaf, 0, 0, 0
		case leaf == cacheLeaf && int(subleaf) < len(caches):
			return caches[subleaf][0], caches[subleaf][1], caches[subleaf][2], 0
		}
		return 0, 0, 0, 0
	}
}

func TestCPUID(t *testing.T) {
	assert.Equal(t, Reference(), listing(4).caches(), "Intel")
	assert.Equal(t, Reference(), listing(0x8000_001d).caches(), "AMD")
	assert.Zero(t, listing(2).caches(), "neither leaf")

	hypervisor := cpuidFunc(func(leaf, _ uint32) (eax, ebx, ecx, edx uint32) {
		r := map[uint32][4]uint32{0x8000_0000: {0x8000_0021}, 0x8000_0005: {2: 0x300c0140}, 0x8000_0006: {2: 0x04006140, 3: 0x0fe09140}}[leaf]
		return r[0], r[1], r[2], r[3]
	})
	assert.Equal(t, Caches{L1: 48 << 10, L2: 1 << 20}, hypervisor.caches(), "only the older leaves")
}
