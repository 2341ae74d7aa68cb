package jit

import (
	"fmt"
	"sync"
	"sync/atomic"

	"github.com/swell-go/swell/backend/internal/compiler/execmem"
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/inspect"
)

// Engine compiles for one CPU.
type Engine struct {
	cpu    *machine.CPU
	movers [2][lane.MaxStep + 2]struct { // by type and step; each is made at its first use, and kept
		sync.Once
		*lane.Mover
	}
	microKernels [2]atomic.Pointer[lane.MicroKernels] // likewise, by type
}

// New returns the engine of a CPU.
func New(cpu *machine.CPU) *Engine { return &Engine{cpu: cpu} }

// Compile generates a program's code and maps it. The code is unmapped when no
// kernel that uses it is left.
func (e *Engine) Compile(p *lane.Program) (kernel lane.Kernel, err error) {
	if err := p.Verify(); err != nil {
		return kernel, err
	}
	run, err := build(p, p.Title, func(trace *Trace) (text []byte) {
		text, kernel = Generate(e.cpu, p, trace)
		return text
	})
	kernel.Run = run
	return kernel, err
}

// Mover returns the code for a move, or nil if it cannot be mapped.
func (e *Engine) Mover(move lane.Move) *lane.Mover {
	m := &e.movers[move.Type][move.Step+1]
	m.Do(func() {
		title := func() string { return moverTitle(move) }
		if run, err := build(nil, title, func(trace *Trace) []byte { return GenerateMover(e.cpu, move, trace) }); err == nil {
			m.Mover = &lane.Mover{Run: run, Lanes: e.cpu.VectorSize / move.Type.Size()}
		}
	})
	return m.Mover
}

// MicroKernels returns the micro-kernels for every size of tile, so that no size of
// matrix needs new code.
func (e *Engine) MicroKernels(t lane.Type) (*lane.MicroKernels, error) {
	if m := e.microKernels[t].Load(); m != nil {
		return m, nil
	}
	m := &lane.MicroKernels{Lanes: e.cpu.VectorSize / t.Size(), Kernels: make([][]func(lane.Frame), e.cpu.TileVectors)}
	for v := range m.Kernels {
		for r := range TileRows(e.cpu, v+1) {
			title := func() string { return fmt.Sprintf("GEMM micro-kernel %v %dx%d", t, r+1, (v+1)*m.Lanes) }
			run, err := build(nil, title, func(trace *Trace) []byte { return GenerateGEMM(e.cpu, t, r+1, v+1, trace) })
			if err != nil {
				return nil, err
			}
			m.Kernels[v] = append(m.Kernels[v], run)
		}
	}
	e.microKernels[t].Store(m)
	return m, nil
}

// build generates a function and maps it, and shows it to the user who has asked for that.
// The program is nil unless the function is a loop.
func build(p *lane.Program, title func() string, generate func(*Trace) []byte) (func(lane.Frame), error) {
	options := inspect.Current()
	var trace *Trace
	if options.Lane || options.Asm {
		trace = new(Trace)
		defer trace.print(options, title(), p) // even if generate panics
	}
	code, err := execmem.Load(generate(trace))
	if err != nil {
		return nil, err
	}
	if options.PerfMap {
		code.NameForProfilers("swell: " + title())
	}
	return func(frame lane.Frame) { code.Call(frame.Addr) }, nil
}
