package viz

import (
	"strconv"

	"github.com/emicklei/dot"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
)

// Graph draws the graph that computes the outputs, as it was written: a box for
// each operation, with its name, type and shape, and its arguments from left to
// right. A node that has a mistake shows the error.
func Graph(outputs ...expr.Node) *dot.Graph {
	g := newGraph()
	g.Attr("ordering", "in")
	var roots []*graph.Node
	for i, output := range outputs {
		if n := graph.OfInterface(output); n.Failure() != nil {
			draw(g.Node("mistake"+strconv.Itoa(i)), mistakeLook, n.Failure().Error())
		} else {
			roots = append(roots, n)
		}
	}

	// A name has no box of its own. It goes on that of the node it names.
	nodes, place := graph.Sorted(roots)
	owner, names, isOutput := make([]int, len(nodes)), make([][]string, len(nodes)), make([]bool, len(nodes))
	for i, n := range nodes {
		if owner[i] = i; n.Op == graph.Named {
			owner[i] = owner[place[n.Args[0]]]
		}
		names[owner[i]] = append(names[owner[i]], n.Name)
	}
	for _, root := range roots {
		isOutput[owner[place[root]]] = true
	}

	boxes := make([]dot.Node, len(nodes))
	for i, n := range nodes {
		if n.Op == graph.Named {
			continue
		}
		l, what, about := lookOf(n.Op), n.Call(), n.Type.String()+n.Shape.String()
		switch {
		case n.Op == graph.Const && len(n.Shape) == 0:
			what, about = graph.FormatFloat(n.Value, n.Type), n.Type.String()
		case n.Op == graph.Input || n.Op == graph.Data:
			what = ""
		}
		if isOutput[i] {
			l = outputLook
		}
		boxes[i] = draw(g.Node(strconv.Itoa(i)), l, append(names[i], what, about)...)
		for _, arg := range n.Args {
			connect(g, boxes[owner[place[arg]]], boxes[i], "")
		}
	}
	return g
}

func lookOf(op graph.Op) look {
	switch kind := op.Kind(); {
	case op == graph.Input:
		return inputLook
	case kind == graph.Leaf:
		return constantLook
	case kind == graph.View:
		return viewLook
	case kind == graph.Routine || op == graph.MatMul:
		return routineLook
	case kind == graph.Reduction || kind == graph.Composite:
		return reduceLook
	}
	return workLook
}
