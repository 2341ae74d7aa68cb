package lower_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/backend/internal/compiler/lane"
	"github.com/swell-go/swell/backend/internal/compiler/lower"
	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// lowerOne lowers the loop that loads one type, applies an operation, and stores another.
func lowerOne(op graph.Op, from, to dtype.DType) (*lane.Program, error) {
	s := &schedule.Schedule{Buffers: []schedule.Buffer{{Type: from}, {Type: to}}, Arrays: []schedule.Array{{Buffer: 0}, {Buffer: 1}}}
	return lower.Loop(s, &schedule.Loop{
		Shape:    graph.Shape{graph.Fixed(100)},
		Operands: []schedule.Operand{{Array: 0, Moves: 1}, {Array: 1, Role: schedule.Written}},
		Code:     []schedule.Instr{{Op: graph.Load, Type: from}, {Op: op, Type: to}, {Op: graph.Store, Type: to, Args: [3]int{1}, Operand: 1}},
	})
}

// A new row in the table of types fails here until it can be loaded, converted and stored.
func TestEveryTypeLowers(t *testing.T) {
	for from := dtype.Float32; elem.Valid(from); from++ {
		for to := dtype.Float32; elem.Valid(to); to++ {
			p, err := lowerOne(graph.Cast, from, to)
			if (elem.Of(from).Class == elem.Mask) != (elem.Of(to).Class == elem.Mask) {
				assert.ErrorIs(t, err, dtype.ErrUnsupported, "%v to %v", from, to)
				continue
			}
			require.NoError(t, err, "%v to %v", from, to)
			assert.NoError(t, p.Verify(), "%v to %v", from, to)
		}
	}
}

func TestFloatCodeRefusesIntegers(t *testing.T) {
	for _, op := range []graph.Op{graph.Add, graph.Neg, graph.Exp, graph.Sum} {
		_, err := lowerOne(op, dtype.Int, dtype.Int)
		require.ErrorIs(t, err, dtype.ErrUnsupported, op)
		assert.ErrorContains(t, err, "no kernel for "+op.String()+" of int")
	}
	_, err := lane.FloatType(dtype.Int)
	assert.ErrorIs(t, err, dtype.ErrUnsupported)
}
