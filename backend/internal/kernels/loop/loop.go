package loop

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// compiledStep is a step with its kernels.
type compiledStep struct {
	schedule *schedule.Schedule
	step     *schedule.Step
	loops    []*compiled
	buffers  []int // the large ones, whose total size decides on prefetch and non-temporal stores
}

// compiled is a loop and its kernels.
type compiled struct {
	*schedule.Loop
	pass
	slow *pass // the slow path of its reductions, or nil

	engine     lane.Engine
	operands   []lane.Operand // the loop's arrays, and then its indexes
	iotaAxes   []int          // of those indexes
	codeLength int            // of its lane IR
	frameSize  int            // for either pass
	down       bool           // it reduces down the columns

	// For one element: the vector instructions, and the bytes that are loaded or stored.
	instructions, bytes float64
}

// pass is a kernel, and the reductions that it computes.
type pass struct {
	lane.Kernel
	reductions []reduction
}

// reduction is an operand that a loop reduces into.
type reduction struct {
	operand  int
	t        lane.Type
	identity float64
	merge    lane.Kernel
}

// Compile returns the routine of a step that is made of loops.
func Compile(engine lane.Engine, memory *tuning.Memory, s *schedule.Schedule, step *schedule.Step) (work.Routine, error) {
	programs := make([]*lane.Program, len(step.Loops))
	for i, loop := range step.Loops {
		var err error
		if programs[i], err = lower.Loop(s, loop); err != nil {
			return nil, err
		}
	}
	r := &compiledStep{schedule: s, step: step, buffers: addHints(memory, s, step, programs)}
	for i, loop := range step.Loops {
		c, err := compile(engine, s, loop, programs[i])
		if err != nil {
			return nil, err
		}
		r.loops = append(r.loops, c)
	}
	return r, nil
}

func compile(engine lane.Engine, s *schedule.Schedule, loop *schedule.Loop, p *lane.Program) (_ *compiled, err error) {
	c := &compiled{Loop: loop, engine: engine, operands: p.Operands, codeLength: len(p.Code), iotaAxes: loop.IotaAxes().Ints()}
	if c.pass, err = compilePass(engine, p); err != nil {
		return nil, err
	}
	c.down, c.frameSize = p.Down && len(c.reductions) > 0, c.FrameSize
	if loop.HasSlowPass() {
		if c.slow, err = compileSlowPass(engine, s, loop); err != nil {
			return nil, err
		}
		c.frameSize = max(c.frameSize, c.slow.FrameSize)
	}
	c.instructions = float64(loop.Cost()) / float64(c.Lanes)
	for i, o := range p.Operands {
		if c.isArray(i) && !loop.OnlySlowPathUses(i) {
			c.bytes += float64(o.Stride())
		}
	}
	return c, nil
}

func compilePass(engine lane.Engine, p *lane.Program) (k pass, err error) {
	if k.Kernel, err = engine.Compile(p); err != nil {
		return k, err
	}
	for _, in := range p.Code {
		if combine, identity := in.Op.Reduction(); combine != 0 {
			r := reduction{operand: int(in.Imm), t: in.Type, identity: identity}
			if r.merge, err = engine.Compile(lower.Merge(combine, in.Type)); err != nil {
				return k, err
			}
			k.reductions, k.FrameSize = append(k.reductions, r), max(k.FrameSize, r.merge.FrameSize)
		}
	}
	k.FrameSize = mem.Align(k.FrameSize)
	return k, nil
}
