package tuning

func cpuid(leaf, subleaf uint32) (eax, ebx, ecx, edx uint32)

func askCPU() Caches { return cpuidFunc(cpuid).caches() }

// cpuidFunc is the CPUID instruction, or a test's stand-in for it.
type cpuidFunc func(leaf, subleaf uint32) (eax, ebx, ecx, edx uint32)

// caches reads the leaf of CPUID that lists the caches. Intel and AMD number it differently,
// but give it the same format, and each leaves the other's empty.
func (cpuid cpuidFunc) caches() Caches {
	const intel, amd, extended = 4, 0x8000_001d, 0x8000_0000
	for _, leaf := range []uint32{intel, amd} {
		if highest, _, _, _ := cpuid(leaf&extended, 0); leaf > highest {
			continue
		}
		if c := cpuid.readCacheLeaf(leaf); c != (Caches{}) {
			return c
		}
	}
	// Some hypervisors pass on only AMD's older leaves. Their L3 is that of the whole socket, so it is no use.
	const oldL1, oldL2 = 0x8000_0005, 0x8000_0006
	if highest, _, _, _ := cpuid(extended, 0); highest < oldL2 {
		return Caches{}
	}
	_, _, l1, _ := cpuid(oldL1, 0)
	_, _, l2, _ := cpuid(oldL2, 0)
	return Caches{L1: int(l1>>24) << 10, L2: int(l2>>16) << 10}
}

// readCacheLeaf goes through the subleaves, each of which describes one cache.
func (cpuid cpuidFunc) readCacheLeaf(leaf uint32) (c Caches) {
	const endOfList, instructionCache, mostCaches = 0, 2, 8
	for subleaf := range uint32(mostCaches) {
		eax, ebx, ecx, _ := cpuid(leaf, subleaf)
		kind, level := eax&0x1f, int(eax>>5&7)
		if kind == endOfList {
			break
		}
		if kind != instructionCache {
			ways, partitions, line, sets := uint64(ebx>>22)+1, uint64(ebx>>12&0x3ff)+1, uint64(ebx&0xfff)+1, uint64(ecx)+1
			c.set(level, ways*partitions*line*sets)
		}
	}
	return c
}
