package sysmem

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func read() int64 {
	// MEMORYSTATUSEX, which the call fills in and does not keep.
	status := struct {
		length, load  uint32
		totalPhysical uint64
		_             [6]uint64
	}{length: 64}
	call := windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")
	if ok, _, _ := call.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return 0
	}
	return int64(status.totalPhysical)
}
