package tuning

// Caches is the bytes of the data caches that one core can use. A level that is unknown is 0.
type Caches struct{ L1, L2, L3 int }

// Reference returns the caches of the machine that the parameters were measured on, an AMD Zen 5.
func Reference() Caches { return Caches{L1: 48 << 10, L2: 1 << 20, L3: 32 << 20} }

// detect asks the CPU, which works in a sandbox too and takes no system call, and failing
// that the operating system.
func detect() Caches {
	if c := askCPU(); c != (Caches{}) {
		return c
	}
	return askSystem()
}

// set records the size of a level. It ignores levels beyond the third.
func (c *Caches) set(level int, bytes uint64) {
	size := int(min(bytes, 1<<30)) // which fits an int of 32 bits
	switch level {
	case 1:
		c.L1 = size
	case 2:
		c.L2 = size
	case 3:
		c.L3 = size
	}
}

// plausible returns sizes that are safe to derive parameters from. A virtual machine or an
// emulator may report no cache, a token one, or that of a whole socket which it shares. So
// a size far too small to be true becomes the reference's, and any other is clamped.
func (c Caches) plausible() Caches {
	within := func(size, least, most, otherwise int) int {
		if size < least/4 {
			return otherwise
		}
		return min(max(size, least), most)
	}
	reference := Reference()
	return Caches{
		L1: within(c.L1, 32<<10, 128<<10, reference.L1),
		L2: within(c.L2, 256<<10, 4<<20, reference.L2),
		L3: within(c.L3, 8<<20, 96<<20, reference.L3),
	}
}
