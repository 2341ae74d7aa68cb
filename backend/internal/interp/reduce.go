package interp

import (
	"github.com/swell-go/swell/backend/internal/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/mem"
)

func reducer(t lane.Type, down bool) func(tile, *step) {
	switch {
	case t == lane.F32 && down:
		return reduceDown[float32]
	case t == lane.F32:
		return reduceAlong[float32]
	case down:
		return reduceDown[float64]
	}
	return reduceAlong[float64]
}

// combine merges src into dst.
func combine[T dtype.Float](s *step, dst, src []T) {
	s.compute(lanes{d: mem.Of(dst), x: mem.Of(dst), y: mem.Of(src), n: len(src)})
}

func reduceDown[T dtype.Float](t tile, s *step) {
	total := operand[T](t, s, -t.row)
	if t.row == 0 {
		repeat(total, T(s.identity))
	}
	for row := range t.rows {
		combine(s, total, register[T](t, s.args[0], row))
	}
}

// reduceAlong folds each row of the tile in half until one element is left.
func reduceAlong[T dtype.Float](t tile, s *step) {
	for row := range t.rows {
		rest := register[T](t, s.dst, row)
		copy(rest, register[T](t, s.args[0], row))
		for len(rest) > 1 {
			keep := (len(rest) + 1) / 2
			combine(s, rest, rest[keep:])
			rest = rest[:keep]
		}
		total := mem.Slice[T](mem.FromBits(t.start(s, row)), 1)
		if t.col == 0 {
			total[0] = T(s.identity)
		}
		combine(s, total, rest)
	}
}
