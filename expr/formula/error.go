package formula

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Error is a mistake in a formula.
type Error struct {
	Line, Column int    // from 1, in characters
	Problem      string // what is wrong, without the position

	excerpt string
}

// Error returns the position and the problem, and below them the text with a mark.
func (e *Error) Error() string {
	return fmt.Sprintf("line %d, column %d: %s%s", e.Line, e.Column, e.Problem, e.excerpt)
}

// mistake is a problem at an offset in the text.
type mistake struct {
	at      int
	problem string
}

// failure is a sticky error: it keeps the first mistake, so callers need not check after each step.
type failure struct{ mistake *mistake }

func (f *failure) fail(at int, problem string) {
	if f.mistake == nil {
		f.mistake = &mistake{at, problem}
	}
}

func (m *mistake) in(text string) *Error {
	const reach = 40 // characters shown on each side
	start := strings.LastIndexByte(text[:m.at], '\n') + 1
	rest, _, _ := strings.Cut(text[m.at:], "\n")
	before, after := []rune(text[start:m.at]), []rune(rest)
	e := &Error{Line: 1 + strings.Count(text[:start], "\n"), Column: 1 + len(before), Problem: m.problem}

	before = before[max(0, len(before)-reach):]
	shown := strings.Map(printable, string(before)+string(after[:min(len(after), reach)]))
	e.excerpt = "\n  " + strings.TrimRight(shown, " ") + "\n  " + strings.Repeat(" ", len(before)) + "^"
	return e
}

func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return ' '
}

// suggestion returns the end of a message that names the candidate nearest to a name,
// if one is near enough to be meant.
func suggestion(name string, candidates iter.Seq[string]) string {
	const longest = 100 // comparing takes time in proportion to the product of the lengths
	best, least := "", 2*(1+(utf8.RuneCountInString(name)+1)/3)
	for _, candidate := range slices.Sorted(candidates) {
		if max(len(name), len(candidate)) > longest {
			continue
		}
		distance := 2 * levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if !strings.HasPrefix(candidate, name[:1]) {
			distance++ // to break a tie: people seldom mistype the first letter
		}
		if distance < least {
			best, least = candidate, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + spelled(best) + "?"
}

// spelled returns a name as a formula must write it.
func spelled(name string) string {
	if _, reserved := literals[name]; reserved || plainName.FindString(name) != name {
		return "`" + name + "`"
	}
	return name
}
