package main

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// shareCore holds the calling goroutine and each peer's main thread to one core, for good.
// The cores of a virtual machine can differ in speed by half, and each side would tend to keep
// its own. The other threads of a Go peer stay free, as ours do, or they would slow it.
func shareCore(children []*child) error {
	runtime.LockOSThread()
	var allowed, one unix.CPUSet
	if err := unix.SchedGetaffinity(0, &allowed); err != nil {
		return err
	}
	core := 0
	for !allowed.IsSet(core) {
		core++
	}
	one.Set(core)
	for _, c := range children {
		if err := unix.SchedSetaffinity(c.cmd.Process.Pid, &one); err != nil {
			return err
		}
	}
	return unix.SchedSetaffinity(0, &one)
}
