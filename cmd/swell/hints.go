package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/swell-go/swell/expr/formula"
	"github.com/swell-go/swell/internal/sysmem"
)

// This file puts errors in the user's terms, and adds a hint where it is likely to be right.

// ourLine is how the library names the line that built a node. That is one of ours, and no help.
var ourLine = regexp.MustCompile(`(^|: )([A-Z]:)?[^:]*\.go:\d+: `)

// describe returns the message for the error that ends the command.
func describe(err error) string { return ourLine.ReplaceAllString(explainMemory(err).Error(), "$1") }

// explainMemory replaces a shortage of memory, which the library gives in bytes and in Go's terms.
func explainMemory(err error) error {
	if shortage := (*sysmem.ShortageError)(nil); errors.As(err, &shortage) {
		return fmt.Errorf("not enough memory: this needs %s at once, and %s is available", inUnits(shortage.Need), inUnits(shortage.Limit))
	}
	return err
}

func inUnits(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

// someOf quotes the first few names of a list.
func someOf(names []string) string {
	const most = 20
	if len(names) > most {
		return fmt.Sprintf("%.40q and %d more", names[:most], len(names)-most)
	}
	return fmt.Sprintf("%.40q", names)
}

func inFormula(err error) error { return fmt.Errorf("in the formula, %w", err) }

func explainFlag(cmd *cobra.Command, err error) error {
	err = fmt.Errorf("%w\nSee %s --help", err, cmd.CommandPath())
	if strings.Contains(err.Error(), "unknown shorthand flag") {
		return fmt.Errorf("%w. A formula that starts with a minus goes after --", err)
	}
	return err
}

// explainArguments adds a hint if the formula and the files are not what the user took them for.
func explainArguments(text string, files []string, err error) error {
	var mistake *formula.Error
	if !errors.As(err, &mistake) && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if info, statErr := os.Stat(text); statErr == nil && info.Mode().IsRegular() {
		return fmt.Errorf("%w\n%s is a file: the formula comes first, and then the files", err, text)
	}
	if slices.ContainsFunc(files, func(file string) bool { return len(file) == 1 && strings.ContainsAny(file, "=+/%@") }) {
		return fmt.Errorf("%w\nPut the formula in quotes, so that the shell passes it as one argument", err)
	}
	return err
}

// explainBuild adds to a mistake in the formula what the files have to do with it.
func (j *job) explainBuild(err error) error {
	var mistake *formula.Error
	if err = inFormula(err); !errors.As(err, &mistake) {
		return err
	}
	if strings.Contains(mistake.Problem, "condition") {
		if i := slices.IndexFunc(j.arrays, func(a array) bool { return a.IsBool() && j.isVariable[a.variable] }); i >= 0 {
			return fmt.Errorf("%w\nA bool array is read as 0 and 1: write (%s != 0) for a condition", err, j.arrays[i].variable)
		}
	}
	if !strings.HasPrefix(mistake.Problem, "there is no variable") {
		return err
	}
	if len(j.chains)+len(j.arrays)+len(j.archives) == 0 {
		return fmt.Errorf("%w\nName a file after the formula, or - for standard input", err)
	}
	for _, a := range j.archives {
		err = fmt.Errorf("%w\nThe arrays of %s are %s", err, a.name, someOf(a.members))
	}
	if len(j.arrays) > 0 && len(j.archives)+len(j.chains) == 0 {
		err = fmt.Errorf("%w\n%s is the array %.40q; name=%[2]s gives it another name", err, j.arrays[0].name, j.arrays[0].variable)
	}
	for _, c := range j.chains {
		err = fmt.Errorf("%w\nThe columns of %s are %s%s", err, c.sources[0].name, someOf(c.names), j.headerRemedy(c.names))
	}
	return err
}

// headerRemedy returns the end of a sentence, if the names look as if the header was misread.
func (j *job) headerRemedy(names []string) string {
	isNumber := func(name string) bool { _, err := strconv.ParseFloat(name, 64); return err == nil }
	switch {
	case j.dialect.Names != nil:
	case slices.ContainsFunc(names, isNumber):
		return "; if that is a row of data, name the columns with --names"
	case len(names) == 1 && strings.Contains(names[0], " ") && j.dialect.Delimiter == 0:
		return "; if spaces separate several, give --delimiter spaces"
	}
	return ""
}
