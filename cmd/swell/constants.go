package main

import (
	"fmt"
	"regexp"

	"github.com/swell-go/swell/expr/formula"
)

// This file warns where a constant, such as pi, hides a column or an array of that name.

// bareName captures each name in a formula that stands by itself. The other alternatives pass
// over what cannot mean a column: backquotes, strings, comments, an argument such as axis=None,
// numbers, and the part of np.pi after the dot.
var bareName = regexp.MustCompile("`[^`]*`" + `|"[^"]*"|'[^']*'|#.*|,\s*\w+\s*=\s*(?:None|True|False)\b|[.\d]\s*[\pL\pN_]*|([\pL_][\pL\pM\pN_]*)`)

// findConstants returns the constants that the formula uses. The parser is the judge of what is
// one: a name that, as a formula of its own, reads no variable. If the formula also has the name
// in backquotes, its author knows the difference.
func (j *job) findConstants() (constants []string) {
	seen := map[string]bool{"": true}
	for _, match := range bareName.FindAllStringSubmatch(j.formula.String(), -1) {
		name := match[1]
		if seen[name] || j.isVariable[name] {
			continue
		}
		seen[name] = true
		if alone, err := formula.Parse(name); err == nil && len(alone.Variables()) == 0 {
			constants = append(constants, name)
		}
	}
	return constants
}

// warnOfConstants is given what a file's variables are called, and which names they answer to.
func (j *job) warnOfConstants(file, kind string, has func(name string) bool) {
	for _, name := range j.constants {
		warning := fmt.Sprintf("%s: %s in the formula is the constant, and not the %s of that name; write `%[2]s` for the %[3]s, or np.%[2]s for the constant", file, name, kind)
		if has(name) {
			j.warnings = append(j.warnings, warning)
		}
	}
}
