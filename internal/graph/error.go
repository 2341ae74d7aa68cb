package graph

import (
	"runtime"
	"strconv"
)

// Error is a mistake in a graph, with the place where it was made.
type Error struct {
	Site  Site
	What  string // the operation and its operands
	Cause error
}

func (e *Error) Error() string { return e.Site.String() + ": " + e.What + ": " + e.Cause.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Cause }

// Site is a place in the user's source, as a program counter.
type Site uintptr

// Locate records in a new node, and in a mistake that it is the first to carry,
// where the user built it. Skip counts as in [runtime.Caller].
func (n *Node) Locate(skip int) *Node {
	var pc [1]uintptr
	runtime.Callers(skip+2, pc[:])
	n.Site = Site(pc[0])
	if n.Err != nil && n.Err.Site == 0 {
		n.Err.Site = n.Site
	}
	return n
}

// String returns file:line.
func (s Site) String() string {
	frame, _ := runtime.CallersFrames([]uintptr{uintptr(s)}).Next()
	return frame.File + ":" + strconv.Itoa(frame.Line)
}
