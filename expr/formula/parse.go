package formula

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

type statement struct {
	targets []token
	bare    bool // it has no "=", and its one target is its own text
	value   *term
}

type termKind uint8

const (
	literalTerm termKind = iota
	variableTerm
	unaryTerm
	chainTerm // operators of one precedence between its args
	callTerm
	tupleTerm
)

// term is a node of the syntax tree. A run of operators is one term, so that the depth
// of the tree is bounded by the formula's nesting.
type term struct {
	kind termKind
	token
	literal literal
	args    []*term
	between []token // the operators of a chain, or the keyword of each argument of a call
}

// literal is a value that is known from the text.
type literal struct {
	kind   valueKind
	number float64
	text   string
}

var literals = map[string]literal{
	"pi": {number: math.Pi}, "inf": {number: math.Inf(1)}, "nan": {number: math.NaN()},
	"True": {kind: truthValue, number: 1}, "False": {kind: truthValue}, "None": {kind: noValue},
}

// levels has the binary operators, from the loosest to the tightest, except for **.
var levels = [][]string{{"<", "<=", ">", ">=", "==", "!="}, {"|"}, {"^"}, {"&"}, {"+", "-"}, {"*", "/", "%", "@"}}

// hints are for what people write out of habit from other languages.
var hints = map[string]string{
	"&&": "write & for and", "and": "write & for and", "||": "write | for or", "or": "write | for or", "not": "write ~ for not",
	"if": "write where(condition, a, b)", "//": "write floor(a / b)", "=": "write == to compare", "[": "a formula cannot index an array",
}

type parser struct {
	failure
	*Formula
	tokens []token
	depth  int
	known  map[string]bool // the names that have been read or assigned
}

func (f *Formula) parse() *mistake {
	if len(f.text) > maxLength {
		return &mistake{0, fmt.Sprintf("the formula is longer than %d bytes", maxLength)}
	}
	p := parser{Formula: f, known: map[string]bool{}}
	p.tokens, p.mistake = scan(f.text)
	for p.peek(0).kind != endToken {
		if !p.accept(";", "\n") {
			f.statements = append(f.statements, p.statement())
		}
	}
	if len(f.statements) == 0 {
		p.fail(0, "the formula is empty")
	}
	return p.mistake
}

// peek returns a token that lies ahead. After a mistake there are no more.
func (p *parser) peek(ahead int) token {
	if p.mistake != nil {
		return token{}
	}
	return p.tokens[min(ahead, len(p.tokens)-1)]
}

func (p *parser) take() token {
	t := p.peek(0)
	if t.kind != endToken {
		p.tokens = p.tokens[1:]
	}
	return t
}

func (t token) is(symbols ...string) bool {
	return t.kind == symbolToken && slices.Contains(symbols, t.text)
}

func (t token) isName() bool { return t.kind == nameToken || t.kind == quotedToken }

func (p *parser) accept(symbols ...string) bool {
	return p.peek(0).is(symbols...) && p.take().kind == symbolToken
}

func (p *parser) expected(what string) {
	t := p.peek(0)
	problem := fmt.Sprintf("expected %s, but found %v", what, t)
	if hint := hints[t.text]; hint != "" && t.kind != quotedToken && t.kind != stringToken {
		problem += "; " + hint
	} else if t.kind == nameToken {
		problem += "; a name with spaces needs backquotes"
	}
	p.fail(t.at, problem)
}

func (p *parser) statement() statement {
	first, second := p.peek(0), p.peek(1)
	s := statement{targets: p.targets()}
	s.value = p.chain(0)
	end := p.peek(0)
	if end.kind != endToken && !end.is(";", "\n") {
		p.expected("an operator or the end of the statement")
	}
	for _, target := range s.targets {
		p.known[target.text] = true
	}
	if s.bare = s.targets == nil; s.bare && p.mistake == nil {
		if first.kind != quotedToken || second != end {
			first.text = compact(p.text[first.at:end.at])
		}
		s.targets = []token{first}
	}
	return s
}

// compact returns valid formula text on one line, without its comments.
func compact(text string) string {
	var kept strings.Builder
	for at := 0; at < len(text); {
		t := next(text, at)
		if at += len(t.text); t.kind != blankToken && t.text != "\n" {
			kept.WriteString(t.text)
		} else if !strings.HasSuffix(kept.String(), " ") {
			kept.WriteByte(' ')
		}
	}
	return strings.TrimSpace(kept.String())
}

// targets takes the names before an "=", if the statement starts with those.
func (p *parser) targets() (names []token) {
	last := 0
	for p.peek(last).isName() && p.peek(last+1).is(",") {
		last += 2
	}
	if !p.peek(last).isName() || !p.peek(last+1).is("=") {
		return nil
	}
	for range last/2 + 1 {
		name := p.take()
		if _, reserved := literals[name.text]; reserved && name.kind == nameToken {
			p.fail(name.at, fmt.Sprintf("%s is a constant; write %s for a name", name.text, spelled(name.text)))
		}
		names = append(names, name)
		p.take()
	}
	return names
}

func (p *parser) chain(level int) *term {
	if level == len(levels) {
		return p.unary()
	}
	first := p.chain(level + 1)
	if !p.peek(0).is(levels[level]...) {
		return first
	}
	t := &term{kind: chainTerm, token: first.token, args: []*term{first}}
	for p.peek(0).is(levels[level]...) {
		t.between = append(t.between, p.take())
		t.args = append(t.args, p.chain(level+1))
	}
	return t
}

// unary parses a term with its signs. Every recursion of the parser passes through it, so it
// also enforces the nesting limit.
func (p *parser) unary() *term {
	defer func() { p.depth-- }()
	if p.depth++; p.depth > maxNesting {
		p.fail(p.peek(0).at, fmt.Sprintf("the formula is nested more than %d deep", maxNesting))
	}
	if p.peek(0).is("+", "-", "~") {
		sign := p.take()
		return &term{kind: unaryTerm, token: sign, args: []*term{p.unary()}}
	}
	base := p.transposes(p.atom())
	if !p.peek(0).is("**") {
		return base
	}
	power := p.take()
	return &term{kind: chainTerm, token: base.token, args: []*term{base, p.unary()}, between: []token{power}}
}

// transposes takes each .T after a term. Two of them cancel.
func (p *parser) transposes(x *term) *term {
	odd := false
	for ; p.accept("."); odd = !odd {
		if name := p.take(); name.kind != nameToken || name.text != "T" {
			p.fail(name.at, "the only attribute is T; write a function as mean(x), and a name with a dot in backquotes")
		}
	}
	if !odd {
		return x
	}
	return &term{kind: callTerm, token: token{text: "transpose", at: x.at}, args: []*term{x}, between: []token{{}}}
}

func (p *parser) atom() *term {
	t := p.peek(0)
	switch {
	case t.kind == numberToken:
		// The scanner has checked the form, and a number out of range is infinite, as in Python.
		number, _ := strconv.ParseFloat(strings.ReplaceAll(p.take().text, "_", ""), 64)
		return &term{token: t, literal: literal{number: number}}
	case t.kind == stringToken:
		return &term{token: p.take(), literal: literal{kind: textValue, text: t.text}}
	case t.kind == quotedToken:
		return p.variable(p.take())
	case t.kind == nameToken && t.text != "not":
		return p.named()
	case p.accept("("):
		tuple := &term{kind: tupleTerm, token: t}
		if hasComma := p.list(tuple, ")"); !hasComma && len(tuple.args) == 1 {
			return tuple.args[0]
		}
		return tuple
	case p.accept("["):
		tuple := &term{kind: tupleTerm, token: t}
		p.list(tuple, "]")
		return tuple
	}
	p.expected("a value")
	return &term{}
}

func (p *parser) variable(name token) *term {
	if !p.known[name.text] {
		p.known[name.text], p.variables = true, append(p.variables, name.text)
	}
	return &term{kind: variableTerm, token: name}
}

// modules may stand before a function or a constant, and change nothing.
var modules = []string{"np", "numpy", "scipy", "linalg", "fft", "special"}

func (p *parser) named() *term {
	name, qualified := p.take(), false
	for slices.Contains(modules, name.text) && p.peek(0).is(".") && p.peek(1).kind == nameToken && p.peek(1).text != "T" {
		p.take()
		name, qualified = p.take(), true
	}
	if p.accept("(") {
		call := &term{kind: callTerm, token: name}
		p.list(call, ")")
		return call
	}
	if constant, ok := literals[name.text]; ok {
		return &term{token: name, literal: constant}
	}
	if qualified {
		p.fail(name.at, "there is no constant "+name.text)
	}
	return p.variable(name)
}

// list takes the arguments of a call or the items of a tuple, and the bracket after them.
func (p *parser) list(t *term, closing string) (hasComma bool) {
	for p.mistake == nil && !p.accept(closing) {
		var keyword token
		if t.kind == callTerm && p.peek(0).kind == nameToken && p.peek(1).is("=") {
			keyword = p.take()
			p.take()
		}
		t.between, t.args = append(t.between, keyword), append(t.args, p.chain(0))
		if p.accept(",") {
			hasComma = true
		} else if !p.peek(0).is(closing) {
			p.expected(`an operator, "," or "` + closing + `"`)
		}
	}
	return hasComma
}
