package clock

import (
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// On Windows time.Now advances in ticks of up to 15.6 ms, so this reads the performance counter.
var (
	kernel32       = windows.NewLazySystemDLL("kernel32.dll")
	queryCounter   = kernel32.NewProc("QueryPerformanceCounter")
	queryFrequency = kernel32.NewProc("QueryPerformanceFrequency")
	frequency      = sync.OnceValue(func() int64 { return query(queryFrequency) })
)

// query calls one of the two functions. Neither can fail on a Windows that Go supports.
func query(function *windows.LazyProc) (result int64) {
	_, _, _ = function.Call(uintptr(unsafe.Pointer(&result)))
	return result
}

// read converts the whole seconds apart from the rest, to avoid an overflow.
func read() time.Duration {
	perSecond, count := time.Duration(frequency()), time.Duration(query(queryCounter))
	return count/perSecond*time.Second + count%perSecond*time.Second/perSecond
}
