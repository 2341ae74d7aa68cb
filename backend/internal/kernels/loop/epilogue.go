package loop

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/internal/work"
)

// Epilogue is the element-wise loop that is fused after a GEMM. It runs on each block of the
// GEMM's result as soon as that is complete. Each job fits its own copy of the compiled one.
type Epilogue struct {
	nest
	schedule *schedule.Schedule
	product  int   // the array
	readers  []int // the operands that are the product
}

// CompileEpilogue returns the epilogue of a step that has a call and one loop.
func CompileEpilogue(engine lane.Engine, s *schedule.Schedule, step *schedule.Step) (*Epilogue, error) {
	loop := step.Loops[0]
	p, err := lower.Loop(s, loop)
	if err != nil {
		return nil, err
	}
	e := &Epilogue{schedule: s, product: step.Call.Results[0]}
	for i, o := range loop.Operands {
		if s.Arrays[o.Array].Buffer == s.Arrays[e.product].Buffer {
			e.readers = append(e.readers, i)
		}
	}
	e.compiled, err = compile(engine, s, loop, p)
	return e, err
}

// Fit readies the epilogue for blocks of up to so many columns. It uses private
// memory from the given offset, and returns where that ends.
func (e *Epilogue) Fit(env *work.Env, cols, private int) int {
	e.tuning = env.Tuning
	e.describe(e.schedule, e.compiled, env)
	for a := len(e.Shape) - 1; a >= 0; a-- {
		if e.Shape[a].Is(1) {
			e.remove(a)
		}
	}
	if shape := e.schedule.Arrays[e.product].Shape; shape[len(shape)-2].Is(1) {
		e.insert(len(e.axes)-1, axis{extent: 1})
	}
	for a := range e.axes {
		e.axes[a].tile, e.axes[a].tiles = 1, e.axes[a].extent
	}
	for _, i := range e.readers { // the GEMM hands over contiguous rows, whatever the layout of its result
		e.space.operands[i].strides[len(e.axes)-1] = e.compiled.operands[i].Size
	}
	e.cols().tile, e.rows().tile = cols, max(1, e.budget()/cols)
	return e.placeOperands(private)
}

// Nanos estimates the time that one element takes.
func (e *Epilogue) Nanos() float64 { return e.elementNanos() }

// Apply runs the loop over rows by cols elements of a matrix in the batch, from a
// row and a column on. The block has those elements of the product.
func (e *Epilogue) Apply(w *work.Worker, product mem.Block, batch, row, col, rows, cols int) {
	for done := 0; done < rows; done += e.rows().tile {
		t := tile{stack: batch, row: row + done, col: col, rows: min(e.rows().tile, rows-done), cols: cols}
		args := e.arguments(w, &t)
		for _, i := range e.readers {
			args[i] = lane.Arg{Start: product.From(done, 0).Bits(), RowStride: product.RowStride}
		}
		e.launch(w, &t, args)
	}
}
