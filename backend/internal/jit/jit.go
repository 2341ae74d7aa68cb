// Package jit is the run-time compiler: it turns lane IR into machine code for
// any CPU that package machine can describe.
package jit

import (
	"github.com/swell-go/swell/backend/internal/execmem"
	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/backend/internal/machine"
)

// Engine compiles for one CPU.
type Engine struct{ CPU *machine.CPU }

// Compile generates a program's code and maps it. The code is unmapped when no
// kernel that uses it is left.
func (e Engine) Compile(p *lane.Program) (lane.Kernel, error) {
	text, kernel := Generate(e.CPU, p)
	code, err := execmem.Load(text)
	if err != nil {
		return lane.Kernel{}, err
	}
	kernel.Run = func(frame lane.Frame) { code.Call(frame.Addr) }
	return kernel, nil
}
