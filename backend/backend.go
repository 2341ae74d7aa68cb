// Package backend chooses the code that runs a plan: machine code generated for
// this CPU, or plain Go.
//
// Most programs never import it, and get [Default].
package backend

import (
	"fmt"
	"os"
	"strings"

	"github.com/swell-go/swell/backend/internal/interp"
	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/backend/internal/loop"
	"github.com/swell-go/swell/backend/internal/matmul"
	"github.com/swell-go/swell/backend/internal/routine"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// Backend turns the steps of a plan into something to call. Only this module
// can implement it.
type Backend interface {
	// Name returns the name that SWELL_BACKEND takes, such as "avx2".
	Name() string
	// String says, for people, what the backend is and why it is in use.
	String() string

	work.Sealed
}

// Default returns the fastest backend that works here.
//
// The environment variable SWELL_BACKEND overrides the choice with portable,
// avx2, avx512 or neon. If it names none that works here, the result is a backend
// for which exec.Compile returns an error that says so.
func Default() Backend {
	name := strings.ToLower(strings.TrimSpace(os.Getenv("SWELL_BACKEND")))
	available := Available()
	if name == "" {
		return available[0]
	}
	var names []string
	for _, b := range available {
		if b.Name() == name {
			return backend{work.NewSeal(work.Open(b)), name, "set by SWELL_BACKEND"}
		}
		names = append(names, b.Name())
	}
	err := fmt.Errorf("SWELL_BACKEND is %q, but the backends that work here are %s", name, strings.Join(names, ", "))
	fail := func(*schedule.Schedule, *schedule.Step) (work.Routine, error) { return nil, err }
	return backend{work.NewSeal(fail), name, "does not work here"}
}

// Portable returns the backend in plain Go, which works on every GOOS and GOARCH.
func Portable() Backend { return newBackend("portable", "plain Go", interp.Engine{}) }

// Available lists the backends that work here, the fastest first. It always ends
// with the portable one.
func Available() []Backend {
	backends, obstacle := native()
	if obstacle != nil {
		return []Backend{newBackend("portable", "plain Go: "+obstacle.Error(), interp.Engine{})}
	}
	return append(backends, Portable())
}

type backend struct {
	work.Seal
	name, about string
}

var calls = [graph.NumOps]func(*schedule.Schedule, *schedule.Call) work.Routine{
	graph.Gemm:   matmul.Compile,
	graph.CumSum: routine.CumSum,
	graph.Concat: routine.Concat,
}

func newBackend(name, about string, engine lane.Engine) backend {
	compile := func(s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
		if step.Call != nil {
			return calls[step.Call.Op](s, step.Call), nil
		}
		return loop.Compile(engine, s, step)
	}
	return backend{work.NewSeal(compile), name, about}
}

func (b backend) Name() string { return b.name }

func (b backend) String() string { return b.name + " (" + b.about + ")" }
