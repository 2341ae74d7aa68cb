package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/swell-go/swell/bench/internal/wire"
)

// A child is a running peer. Package wire describes the protocol.
type child struct {
	name, about string
	cmd         *exec.Cmd
	requests    io.WriteCloser
	replies     *bufio.Scanner
	stderr      strings.Builder
	stopped     bool
}

// launch starts a peer and waits until it has described itself.
func launch(ctx context.Context, name string, command, env []string, memory *os.File) (*child, error) {
	c := &child{name: name, cmd: exec.CommandContext(ctx, command[0], command[1:]...)}
	c.cmd.Env = append(os.Environ(), env...)
	c.cmd.ExtraFiles = []*os.File{memory}
	c.cmd.Stderr = &c.stderr
	stdout, err := c.cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	c.replies = bufio.NewScanner(stdout)
	if c.requests, err = c.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if err := c.cmd.Start(); err != nil {
		return nil, err
	}
	if c.about, err = c.reply(); err != nil {
		return nil, err
	}
	return c, nil
}

// load makes a job the current one, and reports whether the peer has its workload.
func (c *child) load(job wire.Job) (bool, error) {
	reply, err := c.ask("load " + job.String())
	if err == nil && reply != "ok" && reply != "none" {
		err = fmt.Errorf("unexpected reply %q", reply)
	}
	return reply == "ok", err
}

// run is the [runner] of the current job.
func (c *child) run(count int) (time.Duration, error) {
	reply, err := c.ask("run " + strconv.Itoa(count))
	if err != nil {
		return 0, err
	}
	return time.ParseDuration(reply + "ns")
}

func (c *child) ask(request string) (string, error) {
	if _, err := fmt.Fprintln(c.requests, request); err != nil {
		return "", cmp.Or(c.stop(), err)
	}
	return c.reply()
}

func (c *child) reply() (string, error) {
	if !c.replies.Scan() {
		return "", cmp.Or(c.stop(), errors.New("it exited without a reply"))
	}
	return c.replies.Text(), nil
}

// stop ends the peer's input and waits for it to exit. A second call does nothing.
func (c *child) stop() error {
	if c.stopped {
		return nil
	}
	c.stopped = true
	if err := errors.Join(c.requests.Close(), c.cmd.Wait()); err != nil {
		return withOutput(err, c.stderr.String())
	}
	return nil
}
