package interp

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/inspect"
	"github.com/swell-go/swell/internal/mem"
	"github.com/swell-go/swell/internal/tuning"
)

var illegal = lane.OpSet{lane.FMS: true, lane.FNMA: true, lane.Scale: true}

// Engine is the portable engine.
type Engine struct{}

// kernel runs the fast path on each tile, and the slow path if a Guard fails. Code
// with no Rare has only a slow path.
type kernel struct {
	fast, slow         program
	operands, tileSize int
	suspect            int // Header.Suspect: always 1 if an operand is Watched, so the caller does the check
}

// tile is the n elements of a row, from a column on, that each step handles at once.
type tile struct {
	frame       lane.Frame
	args        []lane.Arg
	row, col, n int
}

// Compile chooses a function for each instruction, so that no type is looked at
// again while the kernel runs.
func (Engine) Compile(p *lane.Program) (lane.Kernel, error) {
	if err := p.Verify(); err != nil {
		return lane.Kernel{}, err
	}
	if inspect.Current().Lane {
		var dump inspect.Dump
		dump.Add("lane IR of "+p.Title(), p.String())
		dump.Print()
	}
	k := &kernel{operands: len(p.Operands), tileSize: tuning.InterpreterRegister / p.Widest()}
	code, end := lane.Legalize(&illegal, p.Code), mem.Align(lane.ArgOffset(k.operands))
	k.fast, end = compile(p, lane.FastPath(code), end)
	k.slow, end = compile(p, lane.SlowPath(code), end)
	for _, s := range slices.Concat(k.fast.body, k.slow.body) {
		if s.function == nil && s.kind != guards {
			return lane.Kernel{}, fmt.Errorf("the portable engine has no loop for %v in %q: %w", s.op, p.Title(), dtype.ErrUnsupported)
		}
	}
	if slices.ContainsFunc(p.Operands, func(o lane.Operand) bool { return o.Watched }) {
		k.suspect = 1
	}
	span := tuning.ChainLength * k.tileSize
	if p.Down {
		span = tuning.ChainLength
	}
	return lane.Kernel{Run: k.run, FrameSize: end, Span: span, Lanes: 1, Round: mem.Line}, nil
}

// Mover returns nil, since a plain loop is the best that Go can do.
func (Engine) Mover(lane.Move) *lane.Mover { return nil }

func (k *kernel) run(frame lane.Frame) {
	size, t := *frame.Header(), tile{frame: frame, args: frame.Args(k.operands)}
	frame.Header().Suspect = k.suspect
	fast, slow := k.fast.start(frame), k.slow.start(frame)
	for t.row = range size.Rows {
		for t.col = 0; t.col < size.Cols; t.col += k.tileSize {
			t.n = min(k.tileSize, size.Cols-t.col)
			if len(fast) == 0 || !t.run(k.fast.body, fast) {
				t.run(k.slow.body, slow)
			}
		}
	}
}

// start returns the place of each value, with those of the constants set.
func (p *program) start(frame lane.Frame) []place {
	places := mem.Slice[place](frame.Add(p.places), p.values)
	for i := range p.constants {
		places[p.constants[i].value] = p.constants[i].constantPlace()
	}
	return places
}

func (s *step) constantPlace() place { return place{start: mem.Of(s.constant[:]).Bits()} }

// operand returns the address of the tile's first element in a step's operand, or for an index its value there.
func (t *tile) operand(s *step, row int) uintptr {
	arg := t.args[s.operand]
	return arg.Start + uintptr(row*arg.RowStride+t.col*s.stride+s.offset)
}

// run runs the steps on the tile. It stops and returns false if a Guard fails.
func (t *tile) run(steps []step, places []place) bool {
	for i := range steps {
		s := &steps[i]
		d, x := t.frame.Add(s.register), places[s.args[0]]
		result := dense(d)
		switch s.kind {
		case computes:
			s.function(d, x, places[s.args[1]], places[s.args[2]], t.n, s.imm)
		case stores:
			s.function(mem.FromBits(t.operand(s, t.row)), x, places[s.args[1]], places[s.args[2]], t.n, s.imm)
		case views:
			result.start = t.operand(s, t.row)
		case loads:
			s.function(d, place{t.operand(s, t.row), -1}, none, none, t.n, s.imm)
		case loadsOne:
			s.function(d, place{start: t.operand(s, t.row)}, none, none, 1, s.imm)
			result = broadcast(d, s.size)
		case counts:
			s.function(d, none, none, none, t.n, uint64(t.operand(s, t.row)))
		case countsOne:
			s.function(d, none, none, none, 1, uint64(t.operand(s, t.row)))
			result = broadcast(d, s.size)
		case guards:
			if bytes.IndexByte(mem.Slice[byte](mem.FromBits(x.start), max(t.n&x.indexMask, 1)*s.size), 0xFF) >= 0 {
				return false
			}
		case reducesDown:
			s.accumulate(t.operand(s, 0), t.row == 0, x, t.n)
		case reducesAlong:
			s.accumulate(t.operand(s, t.row), t.col == 0, s.fold(d, x, t.n), 1)
		}
		places[s.value] = result
	}
	return true
}

// broadcast copies the first lane at d to a whole group, and returns that as a uniform value.
func broadcast(d mem.Addr, size int) place {
	for filled := size; filled < groupSize*size; filled *= 2 {
		copy(mem.Slice[byte](d.Add(filled), filled), mem.Slice[byte](d, filled))
	}
	return place{start: d.Bits()}
}

// accumulate combines n lanes into the results of a reduction. The first time, it starts from the identity.
func (s *step) accumulate(total uintptr, isFirst bool, x place, n int) {
	before := place{total, -1}
	if isFirst {
		before = s.constantPlace()
	}
	s.function(mem.FromBits(total), before, x, none, n, 0)
}

// fold reduces n lanes pairwise: it combines their two halves into d until one lane is left.
func (s *step) fold(d mem.Addr, x place, n int) place {
	from := func(i int) place { return place{x.start + uintptr(i&x.indexMask*s.size), x.indexMask} }
	for ; n > 1; x, n = dense(d), (n+1)/2 {
		if half := n / 2; n%2 == 1 { // the middle one has no partner
			copy(mem.Slice[byte](d.Add(half*s.size), s.size), mem.Slice[byte](mem.FromBits(from(half).start), s.size))
		}
		s.function(d, x, from((n+1)/2), none, n/2, 0)
	}
	return x
}
