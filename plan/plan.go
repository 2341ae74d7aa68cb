package plan

import (
	"errors"
	"fmt"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/inspect"
	"github.com/swell-go/swell/internal/schedule"
)

// Plan is the schedule of a graph. It is immutable, and can be described but
// not taken apart.
type Plan schedule.Handle

// Options are the choices that change a plan. They mean what the fields of the
// same names in exec.Config mean.
type Options struct {
	Relaxed  bool
	NoFusion bool
}

// New plans the graph that computes the outputs. It returns the first mistake
// in the graph, if there is one.
func New(options Options, outputs ...expr.Node) (*Plan, error) {
	wanted, err := inspect.FromEnvironment()
	if err != nil {
		return nil, err
	}
	p, err := newPlanner(options, outputs)
	if err != nil {
		return nil, err
	}
	if wanted.Graph {
		p.runAndDump()
	} else {
		for _, pass := range passes {
			pass.run(p)
		}
	}
	return (*Plan)(schedule.Hide(p.Schedule)), nil
}

// passes is the planner. The first group rewrites the graph, and the second
// turns it into steps.
var passes = []struct {
	name string
	run  func(*planner)
}{
	{"expand composites", expand},     // first: the others know only primitives on equal shapes
	{"fold constants", foldConstants}, // so that the next two see the folded values
	{"exact rewrites", simplify},
	{"cse", cse}, // before anything that counts a node's users
	{"sink views", sinkViews},
	{"unroll short rows", unrollRows}, // after sinking, which settles what the rows are
	{"cse of columns", cse},
	{"sink columns", sinkViews},
	{"cse of sunk views", cse},
	{"relax", relax},                // before fuse may compute a value twice, so that both copies round alike
	{"insert copies", insertCopies}, // after the rewrites, which would remove them
	{"order nodes", orderNodes},

	{"fuse", fuse},
	{"join pipelines", joinPipelines},
	{"order steps", orderSteps},
	{"emit steps", emit},
	{"assign buffers", assignSlots}, // needs the final order
}

// planner is the state that the passes share.
type planner struct {
	*schedule.Schedule
	noFusion bool
	sizes    sizeTable

	// The private copy of the graph. Node n is nodes[n.ID-1], after its arguments.
	nodes           []*graph.Node
	inputs, outputs []*graph.Node
	noCommonNodes   bool // nothing has changed since the last cse

	traits []traits        // by ID, from fuse on
	groups []*group        // from fuse on
	calls  map[string]call // during fuse: those with several results, by key
	steps  []*step         // from joinPipelines on
}

func newPlanner(options Options, outputs []expr.Node) (*planner, error) {
	if len(outputs) == 0 {
		return nil, errors.New("there is nothing to compute: give at least one output")
	}
	var roots []*graph.Node
	listed := map[*graph.Node]bool{}
	for i, output := range outputs {
		n := graph.OfInterface(output)
		switch err := n.Failure(); {
		case n == nil:
			return nil, fmt.Errorf("output %d: %w", i, err)
		case err != nil:
			return nil, err
		case !listed[n]:
			listed[n] = true
			roots = append(roots, n)
		}
	}
	p := &planner{noFusion: options.NoFusion, Schedule: &schedule.Schedule{Relaxed: options.Relaxed}}
	return p, p.copyGraph(roots)
}
