package jit

import (
	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// The fields of a lane.GEMMArgs, as words of the frame.
var tiles, depth, tailLanes, adds = field(0), field(1), field(2), field(3)

const (
	matrixA, matrixB, matrixC             = 4, 7, 10
	startField, strideField, advanceField = 0, 1, 2
	productFields                         = 13
)

func field(n int) machine.Word { return inFrame(n * lane.WordSize) }

// TileRows returns the most rows that a tile of so many vectors can have. It needs
// a register for each sum, for a row of B and for an element of A, and a scalar one
// for each row of A.
func TileRows(cpu *machine.CPU, vectors int) int {
	return min(cpu.Tuning.MicroKernelRows, (cpu.Vectors-vectors-1)/vectors, cpu.Scalars-counters-1)
}

// GenerateGEMM returns the machine code of a micro-kernel.
func GenerateGEMM(cpu *machine.CPU, t lane.Type, height, vectors int, trace *Trace) []byte {
	g := newGenerator(cpu, &lane.Program{}, t.Size(), productFields*lane.WordSize, trace)
	p := product{generator: g, t: t, rows: height, width: vectors}

	for range height + 1 {
		g.cursors = append(g.cursors, g.newWord())
	}
	p.strideB = g.hold(field(matrixB + strideField))
	terms := g.hold(depth)
	g.asm.SetTail(tailLanes)
	g.asm.Set(row, number(0))
	g.repeat(row, 1, tiles, func() {
		p.eachSum(func(sum machine.Place, _, _ int) {
			g.asm.Op(lane.Instr{Op: lane.Xor, Type: t}, sum, [3]machine.Place{sum, sum})
		})
		p.pointAt(matrixA)
		g.asm.Set(p.cursors[height], field(matrixB+startField))
		g.asm.Set(col, number(0))
		g.when(col, terms, func() { g.repeat(col, 1, terms, p.term) })

		p.pointAt(matrixC)
		whole, done := g.asm.NewLabel(), g.asm.NewLabel()
		g.asm.Jump(machine.Less, tailLanes, number(1), whole)
		p.store(true)
		g.jump(done)
		g.asm.Mark(whole)
		p.store(false)
		g.asm.Mark(done)
		for _, matrix := range []int{matrixA, matrixB, matrixC} {
			g.asm.Add(field(matrix+startField), field(matrix+advanceField))
		}
	})
	return g.asm.Finish()
}

// product is a micro-kernel being written. Its vector registers are a row of B, an
// element of A and the sums, in that order. Its cursors are the rows of A or C, and then B.
type product struct {
	*generator
	t           lane.Type
	rows, width int
	strideB     machine.Word
}

func (p product) sum(r, v int) machine.Place { return register(p.width + 1 + r*p.width + v) }

func (p product) eachSum(f func(sum machine.Place, r, v int)) {
	for r := range p.rows {
		for v := range p.width {
			f(p.sum(r, v), r, v)
		}
	}
}

// pointAt sets a cursor to each row of the tile in a matrix.
func (p product) pointAt(matrix int) {
	p.asm.Set(p.cursors[0], field(matrix+startField))
	for r := 1; r < p.rows; r++ {
		p.asm.Set(p.cursors[r], p.cursors[r-1])
		p.asm.Add(p.cursors[r], field(matrix+strideField))
	}
}

// term adds a column of A times a row of B to the sums.
func (p product) term() {
	load, a, b := lane.Instr{Op: lane.Load, Type: p.t}, register(p.width), p.cursors[p.rows]
	for v := range p.width {
		p.asm.Load(load, register(v), machine.Address{Base: b, Offset: v * p.cpu.VectorSize})
	}
	p.asm.Add(b, p.strideB)
	p.eachSum(func(sum machine.Place, r, v int) {
		if v == 0 {
			p.asm.Load(load, a, machine.Address{Base: p.cursors[r], Index: col, Stride: p.t.Size(), Uniform: true})
		}
		p.asm.Op(lane.Instr{Op: lane.FMA, Type: p.t}, sum, [3]machine.Place{a, register(v), sum})
	})
}

func (p product) store(tail bool) {
	at := func(r, v int) machine.Address {
		return machine.Address{Base: p.cursors[r], Offset: v * p.cpu.VectorSize, Fields: 1, Tail: tail && v == p.width-1}
	}
	p.when(number(0), adds, func() {
		p.eachSum(func(sum machine.Place, r, v int) {
			p.asm.Load(lane.Instr{Op: lane.Load, Type: p.t}, register(0), at(r, v))
			p.asm.Op(lane.Instr{Op: lane.Add, Type: p.t}, sum, [3]machine.Place{sum, register(0)})
		})
	})
	p.eachSum(func(sum machine.Place, r, v int) { p.asm.Store(lane.Instr{Op: lane.Store, Type: p.t}, at(r, v), sum) })
}
