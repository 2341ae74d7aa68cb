package main

import (
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"
)

// tablePath is where the table goes, from the package's folder.
const tablePath = "../docs/operations.md"

const preface = `<!-- Generated from the source by go generate ./expr. DO NOT EDIT. -->

# Operations

Each works in float32 and in float64, and ` + "`go doc ./expr`" + ` has the details. Beside it stand its name in NumPy,
or the nearest formula, and its name in the Swift library Surge where that is not simply an operator or C's function.
Surge's ` + "`xcorr`" + ` first pads the shorter input to the length of the longer, and keeps the full result.

` + "`expr.Grad`" + ` differentiates all that give floats, but for those marked †.
`

// family is the operations of one file.
type family struct{ file, title string }

var families = []family{
	{"leaf.go", "Inputs and constants"}, {"fill.go", "Fills"}, {"random.go", "Random numbers"},
	{"arithmetic.go", "Arithmetic"}, {"simple.go", "Simple functions"}, {"transcendental.go", "Transcendental functions"},
	{"mask.go", "Masks"}, {"cast.go", "Conversions"}, {"reduce.go", "Reductions"}, {"along.go", "Along one axis"},
	{"pair.go", "Pairs of vectors"}, {"layout.go", "Layout"}, {"linalg.go", "Linear algebra"}, {"signal.go", "Signals"},
}

// table returns the manual's page of operations.
func table(dir fs.FS) (string, error) {
	s, err := parse(dir)
	if err != nil {
		return "", err
	}
	rows := map[string]string{}
	for _, op := range s.operations {
		if !slices.ContainsFunc(families, func(f family) bool { return f.file == op.file }) {
			return "", fmt.Errorf("%s is not among the families of the table", op.file)
		}
		rows[op.file] += op.row()
	}
	text := preface
	for _, f := range families {
		text += "\n## " + f.title + "\n\n| Swell | NumPy | Surge | what it does |\n|---|---|---|---|\n" + rows[f.file]
	}
	return text, nil
}

var (
	docLink  = regexp.MustCompile(`\[(?:Expr\.)?([A-Z]\w+)\]`)
	markdown = strings.NewReplacer("|", `\|`, "*", `\*`)
)

func (op operation) row() string {
	var names []string
	for _, p := range op.params {
		if strings.HasPrefix(p.kind, "...") {
			p.name += "..."
		}
		names = append(names, p.name)
	}
	owner := "expr"
	if op.isMethod {
		owner, names = names[0], names[1:]
	}
	call := code(fmt.Sprintf("%s.%s(%s)", owner, op.name, strings.Join(names, ", ")))
	if op.options["gradient"] == "none" {
		call += " †"
	}
	summary := docLink.ReplaceAllString(strings.TrimPrefix(op.summary, op.name+" "), "$1")
	return fmt.Sprintf("| %s | %s | %s | %s |\n", call, code(op.numpy), code(op.surge), markdown.Replace(summary))
}

func code(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}
