package tuning

import "golang.org/x/sys/unix"

// askSystem describes a performance core of Apple silicon. A cluster of those shares an
// L2, and no size is given for the cache beyond it.
func askSystem() (c Caches) {
	c.set(1, sysctl("hw.perflevel0.l1dcachesize"))
	c.set(2, sysctl("hw.perflevel0.l2cachesize")/max(sysctl("hw.perflevel0.cpusperl2"), 1))
	return c
}

// sysctl returns a number of either width, or 0 if the system does not have it.
func sysctl(name string) uint64 {
	if n, err := unix.SysctlUint32(name); err == nil {
		return uint64(n)
	}
	n, _ := unix.SysctlUint64(name)
	return n
}
