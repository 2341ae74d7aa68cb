package tuning

import "golang.org/x/sys/unix"

// askSystem describes a performance core of Apple silicon. A cluster of those shares an
// L2, and no size is given for the cache beyond it.
func askSystem() (c Caches) {
	// Each is 0 if the call fails.
	l1, _ := unix.SysctlUint32("hw.perflevel0.l1dcachesize")
	l2, _ := unix.SysctlUint32("hw.perflevel0.l2cachesize")
	sharers, _ := unix.SysctlUint32("hw.perflevel0.cpusperl2")
	c.set(1, uint64(l1))
	c.set(2, uint64(l2/max(sharers, 1)))
	return c
}
