package interp

import (
	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
)

// transfers has the operations that move a tile between an operand and a register.
var transfers = [...][lane.NumOps]func(tile, *step){
	lane.F32: {lane.Load: load(move[uint32]), lane.Store: store(move[uint32]), lane.Position: position[float32]},
	lane.F64: {
		lane.Load: load(move[uint64]), lane.Store: store(move[uint64]), lane.Position: position[float64],
		lane.LoadInt: load(cast[float64, int]), lane.StoreInt: store(cast[int, float64]),
	},
	lane.M32: {lane.LoadMask: load(fromBools), lane.StoreMask: store(toBools)},
	lane.M64: {},
}

// fieldTransfers has the same for an operand with several fields.
var fieldTransfers = [...][lane.NumOps]func(tile, *step){
	lane.F32: {lane.Load: loadField[uint32], lane.Store: storeField[uint32]},
	lane.F64: {lane.Load: loadField[uint64], lane.Store: storeField[uint64]},
}

// register returns a row of the tile in the register at the given offset.
func register[E element](t tile, offset, row int) []E {
	return mem.Slice[E](t.frame.Add(offset), t.rows*t.cols)[row*t.cols:][:t.cols]
}

// start returns where a row of the tile's matrix starts in the step's operand.
func (t tile) start(s *step, row int) uintptr {
	arg := t.frame.Args(int(s.imm) + 1)[s.imm]
	return arg.Start + uintptr((t.row+row)*arg.RowStride)
}

// operand returns a row of the tile in the step's operand.
func operand[E element](t tile, s *step, row int) []E {
	return mem.Slice[E](mem.FromBits(t.start(s, row)), t.col+t.cols)[t.col:]
}

func load[R, M element](convert func([]R, []M)) func(tile, *step) {
	return func(t tile, s *step) {
		for row := range t.rows {
			dst := register[R](t, s.dst, row)
			if s.uniform {
				convert(dst[:1], mem.Slice[M](mem.FromBits(t.start(s, row)), 1))
				repeat(dst, dst[0])
			} else {
				convert(dst, operand[M](t, s, row))
			}
		}
	}
}

func store[M, R element](convert func([]M, []R)) func(tile, *step) {
	return func(t tile, s *step) {
		for row := range t.rows {
			convert(operand[M](t, s, row), register[R](t, s.args[0], row))
		}
	}
}

// fieldsFrom returns a row of the tile in the step's operand, from its field on.
func fieldsFrom[W word](t tile, s *step, row int) []W {
	return mem.Slice[W](mem.FromBits(t.start(s, row)), (t.col+t.cols)*s.fields)[t.col*s.fields+s.field:]
}

func loadField[W word](t tile, s *step) {
	for row := range t.rows {
		dst, src := register[W](t, s.dst, row), fieldsFrom[W](t, s, row)
		for i := range dst {
			dst[i] = src[i*s.fields]
		}
	}
}

func storeField[W word](t tile, s *step) {
	for row := range t.rows {
		dst := fieldsFrom[W](t, s, row)
		for i, v := range register[W](t, s.args[0], row) {
			dst[i*s.fields] = v
		}
	}
}

func position[T dtype.Float](t tile, s *step) {
	step := pick(s.uniform, 0, 1)
	for row := range t.rows {
		dst, first := register[T](t, s.dst, row), int(t.start(s, row))
		for i := range dst {
			dst[i] = T(first + step*(t.col+i))
		}
	}
}

func move[W word](dst, src []W) { copy(dst, src) }

func cast[To, From int | float64](dst []To, src []From) {
	for i, v := range src {
		dst[i] = To(v)
	}
}

func fromBools(dst []uint32, src []bool) {
	for i, v := range src {
		dst[i] = mask[uint32](v)
	}
}

func toBools(dst []bool, src []uint32) {
	for i, v := range src {
		dst[i] = v != 0
	}
}
