package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// This file finds out what each file is, from its first bytes.

// input is a FILE of the command line.
type input struct {
	*source
	path     string
	variable string // before its =, or ""
}

// format is a kind of file that shows in its first bytes. What is of none is a table of text.
type format struct {
	magic []string
	open  func(*job, input) error
}

var formats = []format{
	{[]string{"\x93NUMPY"}, (*job).openNPY},
	{[]string{"PK\x03\x04", "PK\x05\x06"}, (*job).openNPZ},
	{[]string{"\xd0\xcf\x11\xe0"}, refuse("this is an Excel workbook: save the table as CSV")},
	{[]string{"PAR1\x15"}, refuse("this is a Parquet file: save the table as CSV")},
	{[]string{"SQLite format"}, refuse("this is an SQLite database: export the table as CSV")},
	{[]string{"\xfd7zXZ"}, refuse("this is compressed with xz: unpack it with xz -dc into standard input")},
	{[]string{"BZh91AY"}, refuse("this is compressed with bzip2: unpack it with bzip2 -dc into standard input")},
}

func refuse(problem string) func(*job, input) error {
	return func(_ *job, in input) error { return in.blame(errors.New(problem)) }
}

// openFiles opens the arrays, and then the tables, which must provide the other variables.
func (j *job) openFiles(arguments []string) error {
	var inputs, tables []input
	readsStdin := false
	for _, argument := range arguments {
		in := parseInput(argument)
		if in.path == "-" && readsStdin {
			return errors.New("standard input can be only one of the files")
		}
		inputs, readsStdin = append(inputs, in), readsStdin || in.path == "-"
	}
	for _, in := range inputs {
		var err error
		if in.source, err = j.openSource(in.path); err != nil {
			return err
		}
		switch open, err := sniff(in); {
		case err != nil:
			return in.blame(err)
		case open != nil:
			if err := open(j, in); err != nil {
				return err
			}
		case in.variable != "":
			return fmt.Errorf("%s is a table, and only an array takes a name before it: leave out %s=. The variables of a table are its columns; if it has no header, add --names %[2]s", in.name, in.variable)
		default:
			tables = append(tables, in)
		}
	}
	j.wanted = slices.DeleteFunc(j.formula.Variables(), j.isArray)
	for _, in := range tables {
		if err := j.openTable(in.source); err != nil {
			return err
		}
	}
	return nil
}

// parseInput takes a path, or name=path. A path may have an = too, so it looks at what exists.
func parseInput(argument string) input {
	exists := func(path string) bool { _, err := os.Stat(path); return err == nil || path == "-" }
	variable, path, isNamed := strings.Cut(argument, "=")
	switch {
	case !isNamed || variable == "" || strings.ContainsAny(variable, `/\`):
	case exists(argument) && (!exists(path) || !hasExtension(path, ".npy")):
	case exists(path) || hasExtension(path, ".npy"):
		return input{path: path, variable: variable}
	}
	return input{path: argument}
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// sniff sets the compression of an input. It returns what opens its format, or nil for a table.
func sniff(in input) (open func(*job, input) error, err error) {
	var start []byte
	readStart := func() { start, err = io.ReadAll(io.LimitReader(in.peek(), 16)) }
	has := func(magic string) bool { return strings.HasPrefix(string(start), magic) }
	readStart()
	if i := slices.IndexFunc(compressions, func(c compression) bool { return slices.ContainsFunc(c.magic, has) }); i >= 0 {
		in.compression = &compressions[i]
		readStart()
	}
	for _, f := range formats {
		if slices.ContainsFunc(f.magic, has) {
			return f.open, err
		}
	}
	if hasExtension(in.path, ".npy") {
		return (*job).openNPY, err // which says that it is not one
	}
	return nil, err
}
