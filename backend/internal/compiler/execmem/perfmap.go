package execmem

import (
	"fmt"
	"os"
	"runtime"
	"sync"
)

// A perf map tells Linux's profilers the names of code that is in no executable file. It is
// the file /tmp/perf-PID.map, with a line "address size name" for each function, and it is
// read after the process has ended.

// perfMap is such a file, which is created at its first use.
type perfMap struct {
	path string

	sync.Mutex
	file   *os.File
	failed bool
	// named keeps each function mapped. The format cannot say that an address has changed
	// hands, so code that took over a slot would be given the samples of the old, or its name.
	named map[*Code]bool
}

var processMap = sync.OnceValue(func() *perfMap { return &perfMap{path: fmt.Sprintf("/tmp/perf-%d.map", os.Getpid())} })

// NameForProfilers adds the function to the process's perf map, unless it has a name there,
// and keeps it mapped from then on. The name must be one line. On systems other than Linux
// it does nothing. If the file cannot be written it says so once on standard error, since
// that is no reason for a computation to fail.
func (c *Code) NameForProfilers(name string) {
	if runtime.GOOS != "linux" {
		return
	}
	if err := processMap().add(c, name); err != nil {
		fmt.Fprintln(os.Stderr, "swell: SWELL_PERF_MAP is set, but profilers will lack names:", err)
	}
}

// add returns only the first error, and writes nothing after it.
func (m *perfMap) add(c *Code, name string) (err error) {
	m.Lock()
	defer m.Unlock()
	if m.failed || m.named[c] {
		return nil
	}
	defer func() { m.failed = err != nil }()
	if m.file == nil {
		// Anyone can put a file or a link at this path, so whatever is there is never opened.
		// If it cannot be removed, as another user's cannot, the exclusive creation fails.
		_ = os.Remove(m.path)
		if m.file, err = os.OpenFile(m.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL|os.O_APPEND, 0o600); err != nil {
			return err
		}
		m.named = map[*Code]bool{}
	}
	m.named[c] = true
	_, err = fmt.Fprintf(m.file, "%x %x %s\n", c.entry, c.size, name)
	return err
}
