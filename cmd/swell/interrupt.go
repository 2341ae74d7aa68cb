package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/swell-go/swell/cmd/swell/internal/whole"
)

// This file ends the command at a signal, whatever it is doing.

// statusInterrupted is the exit status after any of the signals.
const statusInterrupted = 130

// untilSignal returns a context that the first signal cancels. A second one kills.
func untilSignal() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop)
	return ctx
}

// interruptibly returns the exit status of some work, or returns as soon as ctx is done. Opening
// a pipe, a blocked write, compiling and a factorisation cannot be cancelled, so it does not
// wait for the work. It removes the unfinished files, and the exit of the process ends the rest.
func interruptibly(ctx context.Context, c console, files *whole.Files, work func() int) int {
	done := make(chan int, 1)
	go func() { done <- work() }()
	select {
	case status := <-done:
		if status != statusInterrupted {
			return status
		}
	case <-ctx.Done():
	}
	files.Abandon()

	noted := make(chan struct{})
	go func() {
		defer close(noted)
		if isTerminal(c.err) {
			_, _ = c.err.Write([]byte("\n")) // past the ^C and the progress bar
		}
		c.note("interrupted")
	}()
	select {
	case <-noted:
	case <-time.After(50 * time.Millisecond): // standard error may be a full pipe
	}
	return statusInterrupted
}
