package jit

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
	"github.com/swell-go/swell/internal/inspect"
)

// Trace records how one function is generated, for SWELL_DUMP and for tests. Wherever one
// is taken it may be nil, and then nothing is recorded.
type Trace struct {
	Operands []lane.Operand // that all the code refers to
	Stages   []Stage
	Blocks   [][]lane.Instr // all that the register allocator was given
	Listing  machine.Listing
}

// Stage is what a transformation has made of the code.
type Stage struct {
	Name string
	Code []lane.Instr
}

func (t *Trace) stage(name string, code []lane.Instr) {
	if t != nil && len(code) > 0 {
		t.Stages = append(t.Stages, Stage{name, code})
	}
}

func (t *Trace) block(code []lane.Instr) {
	if t != nil {
		t.Blocks = append(t.Blocks, code)
	}
}

func (t *Trace) listing() *machine.Listing {
	if t == nil {
		return nil
	}
	return &t.Listing
}

// comment says in the listing what the next instructions are for.
func (g *generator) comment(text string) { g.trace.listing().Comment(text) }

// print dumps as much of a function as the options ask for. Only a loop has a program.
func (t *Trace) print(options inspect.Options, title string, p *lane.Program) {
	var dump inspect.Dump
	if options.Lane && p != nil {
		dump.Add("lane IR of "+title, p.String())
		for _, stage := range t.Stages {
			dump.Add("lane IR of "+title+": "+stage.Name, lane.Format(stage.Code))
		}
	}
	if options.Asm {
		dump.Add("assembly of "+title, t.Listing.String())
	}
	dump.Print()
}
