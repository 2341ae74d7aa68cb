package loop

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/tuning"
	"github.com/swell-go/swell/internal/work"
)

// chooseReach says how far from the core the step's arrays are likely to be.
func (j *job) chooseReach(env *work.Env) lane.Reach {
	bytes := 0.0
	for _, buffer := range j.buffers {
		b := &j.schedule.Buffers[buffer]
		bytes += float64(b.Shape.In(env.Sizes) * b.Type.Size())
	}
	switch {
	case bytes > float64(env.Tuning.Memory.NonTemporalFrom):
		return lane.NonTemporal
	case bytes > float64(env.Tuning.Memory.PrefetchFrom):
		return lane.Prefetch
	}
	return lane.Near
}

// addHints marks the operands that get prefetches or non-temporal stores when the arrays are
// large, and returns their buffers. For each buffer it marks one use: the one that writes it, or
// else the costliest that reads it.
//
// A result gets non-temporal stores unless the step reads it back. A pipeline would read each block
// from memory in a burst, so its costliest loop prefetches the next block while it computes. A lone
// loop is left to the hardware prefetcher, unless it is costly or takes the long strides of short rows.
func addHints(memory *tuning.Memory, s *schedule.Schedule, step *schedule.Step, programs []*lane.Program) (buffers []int) {
	type use struct {
		*lane.Operand
		role schedule.Role
		cost int
	}
	chosen := map[int]use{}
	for i, loop := range step.Loops {
		cost := loop.Cost()
		for k, o := range loop.Operands {
			buffer, u := s.Arrays[o.Array].Buffer, use{&programs[i].Operands[k], o.Role, cost}
			b := &s.Buffers[buffer]
			earlier, seen := chosen[buffer]
			switch {
			case loop.OnlySlowPathUses(k):
			case b.Class == schedule.Local || o.Uniform || len(b.Shape.Long()) < len(loop.Shape.Long()):
			case b.Shape.Elements().Sym == nil && b.Shape.Elements().N*b.Type.Size() < memory.MinHinted:
			case !seen:
				buffers, chosen[buffer] = append(buffers, buffer), u
				u.NonTemporal = o.Role == schedule.Written && elem.Of(b.Type).Storage.Size() == lane.TypeOf(b.Type).Size() // a narrower store fills only part of a line
			case earlier.role != schedule.Read:
				earlier.NonTemporal = false
			case u.cost > earlier.cost:
				chosen[buffer] = u
			}
		}
	}
	for _, u := range chosen {
		switch u.Streams = true; {
		case u.role == schedule.Read && rereadsRows(step):
			u.Ahead = tuning.PipelineBlock
		case u.role == schedule.Read && u.Fields > 1, u.cost >= memory.CostlyLoop:
			u.Ahead = memory.PrefetchAhead
		}
	}
	return buffers
}
