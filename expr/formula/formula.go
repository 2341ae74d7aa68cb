// Package formula builds graphs from text, in the spelling of NumPy and NumExpr.
//
//	f, err := formula.Parse("bmi = weight / height**2; z = (bmi - mean(bmi)) / std(bmi)")
//	outputs, err := formula.Build(f, map[string]expr.Expr[float64]{"weight": w, "height": h})
//
// Operators have Python's precedence and NumPy's meaning. Statements are separated by
// semicolons or new lines. The manual's docs/formulas.md has the whole language.
//
// # How it works
//
// Parse splits the text into tokens, and builds a syntax tree by recursive descent.
// Build interprets that tree. Each term evaluates to a value, which is a literal, a
// tuple or a node of package expr. Arithmetic on literals is folded in float64, as
// Python would do it. Operators and calls go through one table of functions, whose
// signatures are written as in Python, with defaults and keywords.
package formula

import (
	"slices"
	"strings"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
)

const (
	maxLength  = 1 << 20 // in bytes
	maxNesting = 200     // of brackets, signs and powers
)

// Formula is parsed text. It is safe for concurrent use.
type Formula struct {
	text       string
	statements []statement
	variables  []string
}

// Parse reads a formula of up to 1 MiB, nested up to 200 deep. Its error is an [*Error].
func Parse(text string) (*Formula, error) {
	f := &Formula{text: text}
	if m := f.parse(); m != nil {
		return nil, m.in(text)
	}
	return f, nil
}

// Variables returns the names that the formula reads before it assigns them, in the
// order that they first appear.
func (f *Formula) Variables() []string { return slices.Clone(f.variables) }

// String returns the text.
func (f *Formula) String() string { return f.text }

// Output is a result of a formula.
type Output struct {
	// Name is the one assigned to, or else the text of the expression.
	Name string
	// Node is an expr.Expr of the formula's type, an expr.Mask or an expr.Index.
	Node expr.Node
}

// Build returns the graph of a formula on the given variables, of which it need not use
// all. Each name that is assigned is an output, with its last value, unless it starts
// with an underscore. A mistake in the formula is an [*Error].
func Build[T dtype.Float](f *Formula, variables map[string]expr.Expr[T]) ([]Output, error) {
	if f == nil {
		f = &Formula{}
	}
	b := &builder[T]{scope: map[string]value[T]{}, functions: functions[T]()}
	for name, x := range variables {
		b.scope[name] = array(x)
	}
	var outputs []Output
	places := map[string]int{}
	for _, s := range f.statements {
		values := b.assign(s)
		if b.mistake != nil {
			return nil, b.mistake.in(f.text)
		}
		for i, v := range values {
			name := s.targets[i].text
			if strings.HasPrefix(name, "_") && !s.bare {
				continue
			}
			if _, ok := places[name]; !ok {
				places[name], outputs = len(outputs), append(outputs, Output{Name: name})
			}
			outputs[places[name]].Node = b.output(v, name)
		}
	}
	if b.mistake == nil && len(outputs) == 0 {
		b.fail(0, "the formula has no output: a name that starts with _ is not one")
	}
	if b.mistake != nil {
		return nil, b.mistake.in(f.text)
	}
	locate(outputs, variables, new(graph.Node).Locate(1).Site)
	return outputs, nil
}

// locate sets the source position of a formula's nodes to the user's call of Build. Otherwise
// an error from a Run would point into this package.
func locate[T dtype.Float](outputs []Output, variables map[string]expr.Expr[T], site graph.Site) {
	done := map[*graph.Node]bool{}
	for _, x := range variables {
		done[graph.Of(x)] = true
	}
	for _, output := range outputs {
		graph.Walk([]*graph.Node{graph.Of(output.Node)}, func(n *graph.Node) bool { return done[n] }, func(n *graph.Node) { n.Site, done[n] = site, true })
	}
}
