// Package backend chooses the code that runs a plan: machine code generated for
// this CPU, or plain Go.
//
// Most programs never import it, and get [Default].
package backend

import (
	"fmt"
	"os"
	"strings"

	"github.com/swell-go/swell/backend/internal/compiler/interp"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compose"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// Backend turns the steps of a plan into something to call. Only this module
// can implement it.
type Backend interface {
	// Name returns a short name, such as "avx2".
	Name() string
	// String says, for people, what the backend is and why it is in use.
	String() string

	work.Sealed
}

// Default returns the fastest backend that works here. On macOS it gives large
// matrix products to Accelerate.
//
// The environment variable SWELL_BACKEND overrides the choice with portable,
// avx2, avx512 or neon. If it names none that works here, the result is a backend
// for which exec.Compile returns an error that says so.
func Default() Backend {
	name, available := requested(), Available()
	if name == "" {
		return withPlatformBLAS(available[0])
	}
	var names []string
	for _, b := range available {
		if b.Name() == name {
			return newBackend(name, "set by SWELL_BACKEND", compose.PartsOf(b).Engine)
		}
		names = append(names, b.Name())
	}
	err := fmt.Errorf("SWELL_BACKEND is %q, but the backends that work here are %s", name, strings.Join(names, ", "))
	return compose.New(compose.Parts{Name: name, About: "does not work here", Err: err})
}

// Portable returns the backend in plain Go, which works on every GOOS and GOARCH.
func Portable() Backend { return newBackend("portable", "plain Go", interp.Engine{}) }

// Available lists the backends that work here, the fastest first. It always ends
// with the portable one.
//
// To find out, it maps executable memory, and some sandboxes kill a process for that.
// So if SWELL_BACKEND is portable it does not try, and lists only that backend.
func Available() []Backend {
	if portable := Portable(); requested() == portable.Name() {
		return []Backend{portable}
	}
	backends, obstacle := native()
	if obstacle != nil {
		return []Backend{newBackend("portable", "plain Go: "+obstacle.Error(), interp.Engine{})}
	}
	return append(backends, Portable())
}

// requested returns the name in SWELL_BACKEND, or "".
func requested() string { return strings.ToLower(strings.TrimSpace(os.Getenv("SWELL_BACKEND"))) }

func newBackend(name, about string, engine lane.Engine) Backend {
	return compose.New(compose.Parts{Name: name, About: about, Engine: engine, Tuning: tuning.Host()})
}
