package formula

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	blankToken
	numberToken
	nameToken
	quotedToken // a name in backquotes
	stringToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string // without its quotes
	at   int    // the offset in the formula
}

func (t token) String() string {
	switch {
	case t.kind == endToken:
		return "the end"
	case t.text == "\n":
		return "the end of the line"
	}
	return strconv.Quote(t.text)
}

const digits = `\d(?:_?\d)*`

var plainName = regexp.MustCompile(`^[\pL_][\pL\pM\pN_]*`)

// patterns are tried in order.
var patterns = []struct {
	kind tokenKind
	*regexp.Regexp
}{
	{blankToken, regexp.MustCompile(`^(?:[\t\r\pZ\x{FEFF}]+|#[^\n]*|\\\r?\n)`)},
	{nameToken, plainName},
	{numberToken, regexp.MustCompile(`^(?:` + digits + `(?:\.(?:` + digits + `)?)?|\.` + digits + `)(?:[eE][-+]?` + digits + `)?`)},
	{symbolToken, regexp.MustCompile(`^(?:\*\*|//|&&|\|\||[<>=!]=|[-+*/%@<>&|^~=(),.;\[\]\n])`)},
	{quotedToken, regexp.MustCompile("^`[^`\n]+`")},
	{stringToken, regexp.MustCompile(`^(?:"[^"\n]*"|'[^'\n]*')`)},
}

// scan returns the tokens of a text, and then an endToken. As in Python, a new line
// within brackets is a blank.
func scan(text string) (tokens []token, _ *mistake) {
	depth := 0
	for at := 0; at < len(text); {
		t := next(text, at)
		if t.text == "" {
			return nil, &mistake{at, unscannable(text[at:])}
		}
		at += len(t.text)
		switch {
		case t.kind == quotedToken || t.kind == stringToken:
			t.text = t.text[1 : len(t.text)-1]
		case t.kind == blankToken || t.text == "\n" && depth > 0:
			continue
		case t.text == "(" || t.text == "[":
			depth++
		case t.text == ")" || t.text == "]":
			depth--
		}
		tokens = append(tokens, t)
	}
	return append(tokens, token{at: len(text)}), nil
}

func next(text string, at int) token {
	for _, p := range patterns {
		if match := p.FindString(text[at:]); match != "" {
			return token{p.kind, match, at}
		}
	}
	return token{}
}

func unscannable(rest string) string {
	r, _ := utf8.DecodeRuneInString(rest)
	switch {
	case strings.HasPrefix(rest, "``"):
		return "a name cannot be empty"
	case strings.ContainsRune("`'\"", r):
		return "this quote is not closed on its line"
	case r == '!':
		return "write ~ to negate a condition"
	}
	return "unexpected character " + strconv.QuoteRune(r)
}
