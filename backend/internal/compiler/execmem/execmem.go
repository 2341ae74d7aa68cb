// Package execmem maps generated machine code and calls it.
//
// It keeps to W^X: a page is writable until it holds its code and executable afterwards,
// never both. A function is never patched, so no thread can see half of a change.
//
// Each function takes at least a page, so [Load] shares those with equal bytes, through a
// cache of weak pointers. When the garbage collector finds a [Code] unreachable, a cleanup
// gives its pages back.
//
// A call goes through a trampoline in assembly that has no frame and jumps to the code.
// That costs about as much as a Go call, and needs no cgo. The Go runtime knows nothing of
// the code, so the code must use no stack, call nothing, and return soon: until it does,
// its goroutine cannot be preempted, and a garbage collection waits for it.
package execmem

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
	"weak"

	"github.com/swell-go/swell/internal/mem"
)

// Code is a mapped function. It is unmapped when it is collected.
type Code struct {
	entry uintptr
	size  int
	_     *byte // keeps it out of the tiny allocator, which would delay its cleanup
}

// mapping is what the cleanup of a Code needs. It must not keep the Code alive.
type mapping struct {
	text   string
	memory []byte
	owner  weak.Pointer[Code]
}

// cache shares equal functions, since each takes at least a page.
var cache = struct {
	sync.Mutex
	byText map[string]weak.Pointer[Code]
}{byText: map[string]weak.Pointer[Code]{}}

// Load returns the mapping of a position-independent function.
func Load(text []byte) (*Code, error) {
	cache.Lock()
	defer cache.Unlock()
	if code := cache.byText[string(text)].Value(); code != nil {
		return code, nil
	}
	memory, err := mapCode(text)
	if err != nil {
		err = fmt.Errorf("cannot map executable memory: %w", err)
		if !isShortage(err) {
			refusal.Store(&err)
		}
		return nil, err
	}
	code := &Code{entry: mem.Of(memory).Bits(), size: len(text)}
	m := mapping{string(text), memory, weak.Make(code)}
	cache.byText[m.text] = m.owner
	runtime.AddCleanup(code, mapping.release, m)
	return code, nil
}

var (
	probe   sync.Once
	refusal atomic.Pointer[error]
)

// Refusal returns why the system does not let this process map executable memory, or nil.
// A sandbox can take that right away at any time, and never gives it back.
func Refusal() error {
	probe.Do(func() { _, _ = Load([]byte{0}) }) // Load records a refusal
	if err := refusal.Load(); err != nil {
		return *err
	}
	return nil
}

func (m mapping) release() {
	cache.Lock()
	defer cache.Unlock()
	if cache.byText[m.text] == m.owner { // or else the same bytes have been loaded again since
		delete(cache.byText, m.text)
	}
	unmapCode(m.memory)
}

// Call runs the function with one argument. Go cannot preempt it.
func (c *Code) Call(argument mem.Addr) {
	call(c.entry, argument.Bits())
	runtime.KeepAlive(c)
}
