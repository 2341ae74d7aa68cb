package wire

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"time"
)

// Kernel is a job that a peer written in Go has made ready.
type Kernel struct {
	// Run computes the answer once.
	Run func() error
	// Store, if set, copies the answer to the job's output. It is not timed.
	Store func() error
}

// Setup makes a job ready. It is not timed.
type Setup func(Memory, Job) (Kernel, error)

// Direct is the setup of a function that needs no preparation.
func Direct[T Float](f func(out Array[T], in []Array[T])) Setup {
	return func(m Memory, job Job) (Kernel, error) {
		out, in := View[T](m, job)
		return Kernel{Run: func() error { f(out, in); return nil }}, nil
	}
}

// Version returns the path and the version of a module linked into this program.
func Version(module string) string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, dep := range info.Deps {
			if dep.Path == module {
				return module + " " + dep.Version
			}
		}
	}
	return module
}

// Serve is the main function of a peer that has the given workloads.
func Serve(about string, workloads map[string]Setup) {
	log.SetFlags(0)
	memory, err := Map(os.NewFile(3, "shared memory"))
	if err != nil {
		log.Fatal(err)
	}
	s := server{memory: memory, workloads: workloads}
	if err := s.serve(about, os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

type server struct {
	memory    Memory
	workloads map[string]Setup
	kernel    Kernel
}

func (s *server) serve(about string, in io.Reader, out io.Writer) error {
	requests := bufio.NewScanner(in)
	for reply := about; ; {
		_, err := fmt.Fprintln(out, reply)
		if err != nil {
			return err
		}
		if !requests.Scan() {
			return requests.Err()
		}
		switch verb, rest, _ := strings.Cut(requests.Text(), " "); {
		case verb == "load":
			reply, err = s.load(rest)
		case verb == "run" && s.kernel.Run != nil:
			reply, err = s.run(rest)
		default:
			err = fmt.Errorf("unexpected request %q", requests.Text())
		}
		if err != nil {
			return err
		}
	}
}

func (s *server) load(text string) (string, error) {
	job, err := parseJob(text)
	if err != nil {
		return "", err
	}
	s.kernel = Kernel{}
	setup, ok := s.workloads[job.Name]
	if !ok {
		return "none", nil
	}
	s.kernel, err = setup(s.memory, job)
	return "ok", err
}

func (s *server) run(text string) (string, error) {
	count, err := strconv.Atoi(text)
	if err != nil {
		return "", err
	}
	start := time.Now()
	for range count {
		if err := s.kernel.Run(); err != nil {
			return "", err
		}
	}
	elapsed := time.Since(start)
	if s.kernel.Store != nil {
		err = s.kernel.Store()
	}
	return strconv.FormatInt(elapsed.Nanoseconds(), 10), err
}
