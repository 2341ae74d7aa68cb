package viz

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/emicklei/dot"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
	"github.com/swell-go/swell/plan"
)

var bufferLooks = [...]look{
	schedule.Input: inputLook, schedule.Output: outputLook,
	schedule.Constant: constantLook, schedule.Count: constantLook, schedule.Counter: constantLook,
	schedule.Scratch: scratchLook, schedule.Local: localLook,
}

// Plan draws a plan. Each step is a cluster with the operations of its kernel and
// the buffers that it writes. An arrow between two operations is a value in a
// register; only those to and from a square box touch memory.
func Plan(p *plan.Plan) *dot.Graph {
	s := schedule.Reveal((*schedule.Handle)(p))
	d := drawing{Schedule: s, root: newGraph(), buffers: map[int]dot.Node{}}
	for i, step := range s.Steps {
		d.cluster = d.root.Subgraph(fmt.Sprintf("%09d", i), dot.ClusterOption{})
		d.cluster.Attrs("label", label(fmt.Sprintf("step %d: %s", i+1, s.Title(step))), "labeljust", "l",
			"fontname", font+"-Bold", "fontsize", 10, "fontcolor", "#334155",
			"style", "rounded,filled", "fillcolor", "#f8fafc", "color", "#cbd5e1")
		for _, loop := range step.Loops {
			d.loop(loop)
		}
		if call := step.Call; call != nil {
			box := d.operation(call.Op, call.Op.String())
			for _, array := range call.Args {
				d.read(array, box)
			}
			d.write(box, call.Result)
		}
	}
	return d.root
}

type drawing struct {
	*schedule.Schedule
	root, cluster *dot.Graph
	buffers       map[int]dot.Node
	operations    int
}

func (d *drawing) loop(loop *schedule.Loop) {
	boxes := make([]dot.Node, len(loop.Code))
	for i, in := range loop.Code {
		switch in.Op {
		case graph.Load, graph.Const: // drawn as part of their users
			continue
		case graph.Store:
			d.write(boxes[in.Args[0]], loop.Operands[in.Operand].Array)
			continue
		default:
		}
		boxes[i] = d.operation(in.Op, in.Name, call(loop, in))
		for _, arg := range in.Args[:in.Op.Arity()] {
			switch source := loop.Code[arg]; source.Op {
			case graph.Const:
			case graph.Load:
				d.read(loop.Operands[source.Operand].Array, boxes[i])
			default:
				connect(d.root, boxes[arg], boxes[i], "")
			}
		}
		if in.Op.Kind() == graph.Reduction {
			d.write(boxes[i], loop.Operands[in.Operand].Array)
		}
	}
}

// call gives an instruction with its constants or its axes: Mul(·, 2).
func call(loop *schedule.Loop, in schedule.Instr) string {
	if in.Op.Kind() == graph.Reduction {
		return fmt.Sprintf("%v along %s", in.Op, graph.FormatInts(loop.Reduced.Ints()))
	}
	if in.Op == graph.Cast {
		return "Cast to " + in.Type.String()
	}
	args, constants := make([]string, in.Op.Arity()), false
	for i := range args {
		args[i] = "·"
		if arg := loop.Code[in.Args[i]]; arg.Op == graph.Const {
			args[i], constants = graph.FormatFloat(arg.Value, arg.Type), true
		}
	}
	if !constants {
		return in.Op.String()
	}
	return in.Op.String() + "(" + strings.Join(args, ", ") + ")"
}

func (d *drawing) operation(op graph.Op, lines ...string) dot.Node {
	d.operations++
	return draw(d.cluster.Node("op"+strconv.Itoa(d.operations)), lookOf(op), lines...)
}

func (d *drawing) read(array int, by dot.Node) { connect(d.root, d.buffer(array), by, d.Views(array)) }

func (d *drawing) write(by dot.Node, array int) { connect(d.root, by, d.buffer(array), d.Views(array)) }

// buffer returns the box of an array's buffer. It is drawn where it is first met,
// unless it is the user's to fill.
func (d *drawing) buffer(array int) dot.Node {
	i := d.Arrays[array].Buffer
	if box, ok := d.buffers[i]; ok {
		return box
	}
	b, in := &d.Buffers[i], d.cluster
	if b.Class == schedule.Input || b.Class == schedule.Constant {
		in = d.root
	}
	about := b.Type.String() + b.Shape.String()
	if b.Class == schedule.Scratch {
		about += ", slot " + strconv.Itoa(b.Slot)
	}
	d.buffers[i] = draw(in.Node("buffer"+strconv.Itoa(i)), bufferLooks[b.Class], d.BufferName(i), about)
	return d.buffers[i]
}
