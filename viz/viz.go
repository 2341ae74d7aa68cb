// Package viz draws graphs and plans in Graphviz's DOT language.
//
//	fmt.Println(viz.Plan(prog.Plan())) // pipe it to: dot -Tsvg
//
// Both functions return a graph of github.com/emicklei/dot, which can be restyled
// before it is printed.
package viz

import (
	"strings"
	"unicode"

	"github.com/emicklei/dot"
)

// look is how one kind of box is drawn.
type look struct{ shape, style, fill, line string }

var (
	inputLook    = look{"box", "filled", "#dbeafe", "#2563eb"}
	outputLook   = look{"box", "filled", "#dcfce7", "#16a34a"}
	constantLook = look{"box", "filled", "#f3f4f6", "#9ca3af"}
	scratchLook  = look{"box", "filled", "#fef3c7", "#d97706"}
	localLook    = look{"box", "filled,dashed", "#fffbeb", "#d97706"}
	workLook     = look{"box", "filled,rounded", "#ffffff", "#64748b"}
	reduceLook   = look{"box", "filled,rounded", "#ede9fe", "#7c3aed"}
	routineLook  = look{"box", "filled,rounded", "#fce7f3", "#db2777"}
	viewLook     = look{"box", "filled,rounded,dashed", "#ffffff", "#94a3b8"}
	mistakeLook  = look{"box", "filled", "#fee2e2", "#dc2626"}
)

const font = "Helvetica"

func newGraph() *dot.Graph {
	g := dot.NewGraph(dot.Directed)
	g.Attrs("nodesep", 0.25, "ranksep", 0.3)
	return g
}

func draw(n dot.Node, l look, lines ...string) dot.Node {
	n.Attrs("shape", l.shape, "style", l.style, "fillcolor", l.fill, "color", l.line,
		"fontname", font, "fontsize", 11, "height", 0.3, "width", 0.5, "margin", "0.1,0.04", "label", label(lines...))
	return n
}

func connect(g *dot.Graph, from, to dot.Node, note string) {
	edge := g.Edge(from, to)
	edge.Attrs("color", "#64748b", "arrowsize", 0.6)
	if note != "" {
		edge.Attrs("label", label(" "+note), "fontname", font, "fontsize", 9, "fontcolor", "#64748b")
	}
}

// maxLine keeps a label under the length of string that Graphviz can read.
const maxLine = 1000

// label returns the lines that are not empty as a DOT string that Graphviz shows
// letter for letter. Package dot would quote them as Go does, which differs.
func label(lines ...string) dot.Literal {
	var escaped []string
	for _, line := range lines {
		if runes := []rune(line); len(runes) > maxLine {
			line = string(runes[:maxLine]) + "…"
		}
		if line != "" {
			escaped = append(escaped, escaper.Replace(strings.Map(visible, line)))
		}
	}
	return dot.Literal(`"` + strings.Join(escaped, `\n`) + `"`)
}

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)

// visible replaces a control character, which no picture format takes, with its
// symbol.
func visible(r rune) rune {
	switch {
	case r == '\n' || r == '\t':
	case r < ' ':
		return '␀' + r
	case unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF:
		return unicode.ReplacementChar
	}
	return r
}
