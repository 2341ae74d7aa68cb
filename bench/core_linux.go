package main

import (
	"fmt"
	"os"
	"runtime"
	"strconv"

	"golang.org/x/sys/unix"
)

// shareCore holds the calling goroutine and the peers to one core, for good. The cores of
// a virtual machine can differ in speed by half, and each side would tend to keep its own.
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
		threads, err := os.ReadDir(fmt.Sprintf("/proc/%d/task", c.cmd.Process.Pid))
		if err != nil {
			return err
		}
		for _, thread := range threads {
			id, err := strconv.Atoi(thread.Name())
			if err == nil {
				err = unix.SchedSetaffinity(id, &one)
			}
			if err != nil {
				return err
			}
		}
	}
	return unix.SchedSetaffinity(0, &one)
}
