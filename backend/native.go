package backend

import (
	"errors"
	"runtime"

	"golang.org/x/sys/cpu"

	"github.com/swell-go/swell/backend/internal/compiler/execmem"
	"github.com/swell-go/swell/backend/internal/compiler/jit"
	"github.com/swell-go/swell/backend/internal/compiler/neon"
	"github.com/swell-go/swell/backend/internal/compiler/x86"
)

var hasAVX2 = runtime.GOARCH == "amd64" && cpu.X86.HasAVX && cpu.X86.HasAVX2 && cpu.X86.HasFMA

// cpus lists the instruction sets, the fastest first. They are chosen by feature
// bits, which the operating system and GODEBUG have their say in.
var cpus = []struct {
	name    string
	engine  *jit.Engine
	present bool
}{
	{"avx512", jit.New(x86.AVX512), hasAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL},
	{"avx2", jit.New(x86.AVX2), hasAVX2},
	{"neon", jit.New(neon.CPU), runtime.GOARCH == "arm64"}, // every arm64 that Go runs on has it
}

// native returns the backends that generate code, or why there are none.
func native() (backends []Backend, obstacle error) {
	for _, c := range cpus {
		if c.present {
			backends = append(backends, newBackend(c.name, "generated vector code", c.engine))
		}
	}
	if len(backends) == 0 {
		return nil, errors.New("there is no code generator for this CPU's features")
	}
	return backends, execmem.Refusal()
}
