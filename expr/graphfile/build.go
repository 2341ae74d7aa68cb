package graphfile

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/internal/elem"
	"github.com/swell-go/swell/internal/grad"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// builder makes the call of each record in turn.
type builder struct {
	site      graph.Site
	nodes     []*graph.Node                 // by record
	gradients map[*graph.Node][]*graph.Node // by their call
}

var (
	errUnknownOp = errors.New("this Swell has no such operation")
	errOperands  = errors.New("its operands do not suit the operation")
	errSettings  = errors.New("its parameters do not suit the operation")
)

// build returns the node of each output.
func (c *contents) build(site graph.Site) (roots []*graph.Node, err error) {
	b := builder{site: site, gradients: map[*graph.Node][]*graph.Node{}}
	for i, r := range c.records {
		n, err := b.build(r)
		if err != nil {
			kind := ErrDamaged
			if errors.Is(err, errUnknownOp) {
				kind = ErrTooNew
			}
			return nil, fmt.Errorf("%w: node %d, %.40q: %w", kind, i, r.op, err)
		}
		n.Site, b.nodes = site, append(b.nodes, n)
	}
	for _, o := range c.outputs {
		if o.record < 0 || o.record >= len(b.nodes) || b.nodes[o.record].Op == graph.Grad {
			return nil, fmt.Errorf("%w: output %.40q is no node", ErrDamaged, o.name)
		}
		roots = append(roots, b.nodes[o.record])
	}
	return roots, nil
}

func (b *builder) build(r record) (n *graph.Node, err error) {
	t := dtype.Float32
	for ; t.String() != r.dtype; t++ {
		if t.Size() == 0 {
			return nil, fmt.Errorf("%w %.40q", dtype.ErrUnsupported, r.dtype)
		}
	}
	var args []*graph.Node
	for _, place := range r.args {
		if place < 0 || place >= len(b.nodes) {
			return nil, fmt.Errorf("operand %d is not an earlier node", place)
		}
		args = append(args, b.nodes[place])
	}
	switch op, isKnown := publicOps[r.op]; {
	case isKnown:
		n, err = call(op, r, t, args)
	case r.op == gradCall:
		n, err = b.differentiate(r, args)
	case r.op == gradResult:
		n, err = b.gradient(r, args)
	default:
		err = errUnknownOp
	}
	switch {
	case err != nil:
		return nil, err
	case n.Err != nil:
		return nil, fmt.Errorf("%s: %w", n.Err.What, n.Err.Cause)
	case n.Type != t:
		return nil, fmt.Errorf("it gives %v, not %v", n.Type, t)
	}
	return n, nil
}

func (b *builder) differentiate(r record, args []*graph.Node) (*graph.Node, error) {
	if len(r.ints)+len(r.payload) > 0 {
		return nil, errSettings
	}
	if !suit(graph.Grad.Operands(), args) {
		return nil, errOperands
	}
	n := graph.New(graph.Node{Op: graph.Grad, Args: args})
	n.Site = b.site
	b.gradients[n] = grad.Of(n)
	return n, nil
}

func (b *builder) gradient(r record, args []*graph.Node) (*graph.Node, error) {
	if len(args) != 1 {
		return nil, errOperands
	}
	results := b.gradients[args[0]]
	if len(r.ints) != 1 || r.ints[0] < 0 || r.ints[0] >= len(results) || len(r.payload) > 0 {
		return nil, errSettings
	}
	return results[r.ints[0]], nil
}

// call applies the operation as package expr would. The type t counts only where the
// user chooses it.
func call(op graph.Op, r record, t dtype.DType, args []*graph.Node) (*graph.Node, error) {
	n := graph.Node{Op: op, Type: op.Gives(), Args: args}
	if op.Arity() == 0 || op == graph.Cast {
		if n.Type = t; !elem.IsFloat(t) {
			return nil, fmt.Errorf("%w %v", dtype.ErrUnsupported, t)
		}
	}
	isDiag := op == graph.Diag || op == graph.DiagMatrix
	if !suit(op.Operands(), args) || isDiag && (op == graph.DiagMatrix) != (len(args[0].Shape) == 1) {
		return nil, errOperands
	}
	if !readInts(&n, r.ints) || op == graph.Eye && r.ints[0] != r.ints[1] || !payloadOf(op).read(&n, t, r.payload) {
		return nil, errSettings
	}
	return graph.New(n), nil
}

// suit reports whether arguments are as the letters of a signature say.
func suit(letters string, args []*graph.Node) bool {
	if fixed, repeats := strings.CutSuffix(letters, "+"); repeats {
		letters = strings.Repeat(fixed, max(len(args), 1))
	}
	if len(letters) != len(args) {
		return false
	}
	for i, arg := range args {
		ok := elem.IsFloat(arg.Type) && arg.Type == args[len(args)-1].Type
		switch letters[i] {
		case 'c':
			ok = ok && arg.Op == graph.Const
		case 'm':
			ok = arg.Type == dtype.Bool
		case 'n':
			ok = ok || arg.Type == dtype.Int
		}
		if !ok || arg.Op == graph.Grad {
			return false
		}
	}
	return true
}

// read puts a payload in its place in a node, and reports whether its length is right.
func (p payload) read(n *graph.Node, t dtype.DType, b []byte) bool {
	switch {
	case p == text:
		n.Name = string(b)
	case p == seed && len(b) == 8:
		n.Seed = order.Uint64(b)
	case p == value && t == dtype.Float32 && len(b) == 4:
		n.Value = float64(math.Float32frombits(order.Uint32(b)))
	case p == value && t == dtype.Float64 && len(b) == 8:
		n.Value = math.Float64frombits(order.Uint64(b))
	case p == elements && len(b)%t.Size() == 0:
		var aligned mem.Arena
		aligned.Grow(len(b))
		copy(mem.Slice[byte](aligned.Addr, len(b)), mem.LittleEndian(b, t.Size()))
		n.Data, n.Size = aligned.Addr, graph.Fixed(len(b)/t.Size())
	default:
		return p == nothing && len(b) == 0
	}
	return true
}
