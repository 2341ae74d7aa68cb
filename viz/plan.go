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
	schedule.Constant: constantLook, schedule.Count: constantLook,
	schedule.Scratch: scratchLook, schedule.Local: localLook,
}

// Plan draws a plan. Each step is a cluster with the operations of its kernel and
// the buffers that it writes. An arrow between two operations is a value in a
// register; only those to and from a square box touch memory. A plan from
// exec.Program.Profile shows each step's time, and is the warmer the longer it took.
func Plan(p *plan.Plan) *dot.Graph {
	s := schedule.Reveal((*schedule.Handle)(p))
	d := drawing{Schedule: s, root: newGraph(), buffers: map[int]dot.Node{}, arrows: map[[3]string]bool{}}
	for i, step := range s.Steps {
		clear(d.arrows)
		d.cluster = d.root.Subgraph(fmt.Sprintf("%09d", i), dot.ClusterOption{})
		took, share := s.Took(i)
		fill := "#f8fafc"
		if took != "" { // from white towards orange
			fill = fmt.Sprintf("#ff%02x%02x", 251-int(36*share), 247-int(77*share))
		}
		d.cluster.Attrs("label", label(fmt.Sprintf("step %d: %s", i+1, s.Title(step)), took), "labeljust", "l",
			"fontname", font+"-Bold", "fontsize", 10, "fontcolor", "#334155",
			"style", "rounded,filled", "fillcolor", fill, "color", "#cbd5e1")
		if call := step.Call; call != nil {
			box := d.operation(call.Op, call.Op.String())
			for _, array := range call.Args {
				d.read(array, box)
			}
			for _, array := range call.Wanted() {
				d.write(box, array)
			}
		}
		for _, loop := range step.Loops {
			d.loop(loop)
		}
	}
	return d.root
}

type drawing struct {
	*schedule.Schedule
	root, cluster *dot.Graph
	buffers       map[int]dot.Node
	operations    int
	arrows        map[[3]string]bool // those of the current step
}

func (d *drawing) loop(loop *schedule.Loop) {
	boxes := make([]dot.Node, len(loop.Code))
	unrolled := map[*graph.Origin]dot.Node{} // the copies of an operation share a box
	feed := func(arg int, to dot.Node) {
		for loop.Code[arg].Op == graph.Rare {
			arg = loop.Code[arg].Args[2]
		}
		if loop.Code[arg].SlowPath {
			return
		}
		switch source := loop.Code[arg]; source.Op {
		case graph.Const: // drawn as part of its users
		case graph.Load:
			d.read(loop.Operands[source.Operand].Array, to)
		default:
			d.connect(boxes[arg], to, "")
		}
	}
	for i, in := range loop.Code {
		switch {
		case in.Op == graph.Load, in.Op == graph.Const, in.IsGuard():
		case in.Op == graph.Store:
			feed(in.Args[0], d.buffer(loop.Operands[in.Operand].Array))
		default:
			if box, ok := unrolled[in.Origin]; ok {
				boxes[i] = box
			} else if boxes[i] = d.operation(in.Shown(), in.Name, call(loop, in)); in.Origin != nil {
				unrolled[in.Origin] = boxes[i]
			}
			for _, arg := range in.Args[:in.Op.Arity()] {
				feed(arg, boxes[i])
			}
			if in.Op.Kind() == graph.Reduction {
				d.write(boxes[i], loop.Operands[in.Operand].Array)
			}
		}
	}
}

// connect draws an arrow, unless it is there already or leads nowhere else.
func (d *drawing) connect(from, to dot.Node, note string) {
	if key := [3]string{from.ID(), to.ID(), note}; !d.arrows[key] && from.ID() != to.ID() {
		d.arrows[key] = true
		connect(d.root, from, to, note)
	}
}

// call gives an instruction with its constants or its axes: Mul(·, 2).
func call(loop *schedule.Loop, in schedule.Instr) string {
	if axes := loop.Reduced; in.Shown().Kind() == graph.Reduction {
		if in.Origin != nil {
			axes = in.Origin.Axes
		}
		return fmt.Sprintf("%v along %s", in.Shown(), graph.FormatInts(axes.Ints()))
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

func (d *drawing) read(array int, by dot.Node) {
	d.connect(d.buffer(array), by, d.Views(array))
}

func (d *drawing) write(by dot.Node, array int) { d.connect(by, d.buffer(array), "") }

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
	about := b.Type.String() + d.Format(b.Shape)
	if b.Class == schedule.Scratch {
		about += ", slot " + strconv.Itoa(b.Slot)
	}
	d.buffers[i] = draw(in.Node("buffer"+strconv.Itoa(i)), bufferLooks[b.Class], d.BufferName(i), about)
	return d.buffers[i]
}
