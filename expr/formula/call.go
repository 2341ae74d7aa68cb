package formula

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/swell-go/swell/dtype"
)

// function is something that a formula can call.
type function[T dtype.Float] struct {
	// signature is in Python's form. A parameter that is left out gets its default, which is
	// an omittedValue for "...". Those after a * can only be given by name.
	signature string
	apply     func(b *builder[T], args []value[T]) value[T]
}

type parameter struct {
	name             string
	optional, byName bool
	fallback         literal // its default
}

// defaults has the value of each default in a signature.
var defaults = map[string]literal{
	"None": {kind: noValue}, "...": {kind: omittedValue}, "0": {kind: numberValue}, "False": {kind: truthValue},
	`"full"`: {kind: textValue, text: "full"}, `"valid"`: {kind: textValue, text: "valid"},
}

// keepsNone reports whether an explicit None reaches the function. It does for a required
// parameter, and for an axis, where it means all axes. Elsewhere it selects the default.
func (p parameter) keepsNone() bool { return !p.optional || p.name == "axis" }

func (f function[T]) parameters() (list []parameter) {
	byName := false
	for word := range strings.SplitSeq(f.signature, ", ") {
		name, fallback, optional := strings.Cut(word, "=")
		if name == "*" {
			byName = true
		} else {
			list = append(list, parameter{name, optional, byName, defaults[fallback]})
		}
	}
	return list
}

// pairwise maps a reduction to the element-wise function that max(a, b) and the like were
// probably meant as, for a hint in the error.
var pairwise = map[string]string{
	"max": "maximum(a, b)", "min": "minimum(a, b)", "sum": "a + b", "prod": "a * b", "mean": "(a + b) / 2", "any": "a | b", "all": "a & b",
}

// call applies a function. If a reduction fails and was given a second positional argument, the
// error adds that this argument is an axis.
func (b *builder[T]) call(t *term, args []value[T]) value[T] {
	if b.mistake != nil {
		return value[T]{}
	}
	v := b.checked(b.bindAndApply(t, args), t.at)
	if meant, ok := pairwise[t.text]; ok && b.mistake != nil && len(args) > 1 && t.between[1].kind != nameToken && args[1].kind != tupleValue {
		b.mistake.problem += fmt.Sprintf("; the second argument of %s is an axis: for two operands write %s", t.text, meant)
	}
	return v
}

func (b *builder[T]) bindAndApply(t *term, args []value[T]) value[T] {
	f, ok := b.functions[t.text]
	if !ok {
		b.fail(t.at, "there is no function "+t.text+suggestion(t.text, maps.Keys(b.functions)))
		return value[T]{}
	}
	refuse := func(at int, problem string) { b.fail(at, fmt.Sprintf("%s(%s) %s", t.text, f.signature, problem)) }
	parameters := f.parameters()
	bound := make([]value[T], len(parameters))
	given, named := make([]bool, len(parameters)), false
	for i, arg := range args {
		place, keyword := i, t.between[i]
		if keyword.kind == nameToken {
			place, named = slices.IndexFunc(parameters, func(p parameter) bool { return p.name == keyword.text }), true
		}
		switch {
		case place < 0:
			refuse(keyword.at, "has no parameter "+keyword.text)
		case keyword.kind != nameToken && named:
			refuse(arg.at, "got an argument without a name after one with a name")
		case keyword.kind != nameToken && (i >= len(parameters) || parameters[i].byName):
			refuse(arg.at, "got too many arguments")
		case given[place]:
			refuse(keyword.at, "got "+keyword.text+" twice")
		default:
			bound[place], given[place] = arg, true
		}
	}
	for i, p := range parameters {
		switch {
		case !given[i] && !p.optional:
			refuse(t.at, "needs its argument "+p.name)
		case !given[i]:
			bound[i] = value[T]{literal: p.fallback, at: t.at}
		case bound[i].kind == noValue && !p.keepsNone():
			bound[i].literal = p.fallback
		}
	}
	if b.mistake != nil {
		return value[T]{}
	}
	return f.apply(b, bound)
}
