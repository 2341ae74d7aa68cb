package jit

import (
	"unsafe"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/machine"
)

// This file generates the micro-kernels of GEMM. One computes a small tile of C = A B in
// registers. For each step along k it loads a row of B, and for each row of the tile it
// broadcasts an element of A and does an FMA for each vector. See lane.GEMMArgs for its job.

// The fields of the lane.GEMMArgs at the start of the frame.
var (
	tileCount = fieldAt(unsafe.Offsetof(lane.GEMMArgs{}.Tiles))
	kLength   = fieldAt(unsafe.Offsetof(lane.GEMMArgs{}.K))
	tailLanes = fieldAt(unsafe.Offsetof(lane.GEMMArgs{}.Tail))
	addsToC   = fieldAt(unsafe.Offsetof(lane.GEMMArgs{}.Add))

	matrixA = matrixAt(unsafe.Offsetof(lane.GEMMArgs{}.A))
	matrixB = matrixAt(unsafe.Offsetof(lane.GEMMArgs{}.B))
	matrixC = matrixAt(unsafe.Offsetof(lane.GEMMArgs{}.C))
)

// matrix is the fields of a lane.Tiled in the frame.
type matrix struct{ start, rowStride, advance machine.Word }

func matrixAt(offset uintptr) matrix {
	return matrix{
		start:     fieldAt(offset + unsafe.Offsetof(lane.Tiled{}.Start)),
		rowStride: fieldAt(offset + unsafe.Offsetof(lane.Tiled{}.RowStride)),
		advance:   fieldAt(offset + unsafe.Offsetof(lane.Tiled{}.Advance)),
	}
}

// TileRows returns the most rows that a tile can have, given its width in vectors. It needs
// vector registers for the sums, for a row of B and for an element of A, and a general
// register to point at each row of A, and at B.
func TileRows(cpu *machine.CPU, vectors int) int {
	return min(cpu.Tuning.MicroKernelRows, (cpu.Vectors-vectors-1)/vectors, cpu.Scalars-counters-1)
}

// GenerateGEMM returns the machine code of the micro-kernel for tiles of height rows by
// the given number of vectors.
func GenerateGEMM(cpu *machine.CPU, t lane.Type, height, vectors int, trace *Trace) []byte {
	g := newGenerator(cpu, &lane.Program{}, t.Size(), int(unsafe.Sizeof(lane.GEMMArgs{})), trace)
	mk := microKernel{generator: g, t: t, rows: height, width: vectors}

	for range height + 1 {
		g.cursors = append(g.cursors, g.newWord())
	}
	mk.strideB = g.hold(matrixB.rowStride)
	k := g.hold(kLength)
	g.asm.SetTail(tailLanes)
	g.asm.Set(row, number(0))
	g.repeat(row, 1, tileCount, func() {
		g.comment("for each tile: clear the sums")
		mk.eachSum(func(sum machine.Place, _, _ int) {
			g.asm.Op(lane.Instr{Op: lane.Xor, Type: t}, sum, [3]machine.Place{sum, sum})
		})
		mk.pointAt(matrixA)
		g.asm.Set(mk.cursors[height], matrixB.start)
		g.asm.Set(col, number(0))
		g.when(col, k, func() { g.repeat(col, 1, k, mk.rankOneUpdate) })

		g.comment("store the tile")
		mk.pointAt(matrixC)
		whole, done := g.asm.NewLabel(), g.asm.NewLabel()
		g.asm.Jump(machine.Less, tailLanes, number(1), whole)
		mk.store(true)
		g.jump(done)
		g.asm.Mark(whole)
		mk.store(false)
		g.asm.Mark(done)
		for _, m := range []matrix{matrixA, matrixB, matrixC} {
			g.asm.Add(m.start, m.advance)
		}
	})
	return g.asm.Finish()
}

// microKernel is the state of one that is being generated. Its vector registers hold a row
// of B, an element of A and the sums, in that order. It has a cursor for each row of the tile,
// which points into A and later into C, and a last one for B.
type microKernel struct {
	*generator
	t           lane.Type
	rows, width int
	strideB     machine.Word
}

func (mk microKernel) sum(r, v int) machine.Place { return register(mk.width + 1 + r*mk.width + v) }

func (mk microKernel) eachSum(f func(sum machine.Place, r, v int)) {
	for r := range mk.rows {
		for v := range mk.width {
			f(mk.sum(r, v), r, v)
		}
	}
}

// pointAt sets a cursor to each row of the tile in a matrix.
func (mk microKernel) pointAt(m matrix) {
	mk.asm.Set(mk.cursors[0], m.start)
	for r := 1; r < mk.rows; r++ {
		mk.asm.Set(mk.cursors[r], mk.cursors[r-1])
		mk.asm.Add(mk.cursors[r], m.rowStride)
	}
}

// rankOneUpdate is one step along k: it adds a column of A times a row of B to the sums.
func (mk microKernel) rankOneUpdate() {
	mk.comment("loop over k")
	load, a, b := lane.Instr{Op: lane.Load, Type: mk.t}, register(mk.width), mk.cursors[mk.rows]
	for v := range mk.width {
		mk.asm.Load(load, register(v), machine.Address{Base: b, Offset: v * mk.cpu.VectorSize})
	}
	mk.asm.Add(b, mk.strideB)
	mk.eachSum(func(sum machine.Place, r, v int) {
		if v == 0 {
			mk.asm.Load(load, a, machine.Address{Base: mk.cursors[r], Index: col, Stride: mk.t.Size(), Uniform: true})
		}
		mk.asm.Op(lane.Instr{Op: lane.FMA, Type: mk.t}, sum, [3]machine.Place{a, register(v), sum})
	})
}

// store writes the sums to C, or adds them to it. In a tail, the last vector of each row is masked.
func (mk microKernel) store(tail bool) {
	at := func(r, v int) machine.Address {
		return machine.Address{Base: mk.cursors[r], Offset: v * mk.cpu.VectorSize, Fields: 1, Tail: tail && v == mk.width-1}
	}
	mk.when(number(0), addsToC, func() {
		mk.eachSum(func(sum machine.Place, r, v int) {
			mk.asm.Load(lane.Instr{Op: lane.Load, Type: mk.t}, register(0), at(r, v))
			mk.asm.Op(lane.Instr{Op: lane.Add, Type: mk.t}, sum, [3]machine.Place{sum, register(0)})
		})
	})
	mk.eachSum(func(sum machine.Place, r, v int) { mk.asm.Store(lane.Instr{Op: lane.Store, Type: mk.t}, at(r, v), sum) })
}
