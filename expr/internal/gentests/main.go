// Gentests writes the tests and benchmarks of package expr, and the manual's table of
// operations, from the directives above them. Run it with go generate.
//
//	//swell:numpy add
//	//swell:surge add
//	//swell:test expected=add accuracy=2ulp arg1=positives
//	//swell:bench
//
// Expected names a reference function in the package's tests, or one for each
// result, with commas. A reference on scalars is applied to each element, one on a
// slice to each line along the operation's axes, and one that returns a whole[T]
// to the whole arguments. One that takes the trial first is a property: it gets the
// arguments and all the results, and checks them itself.
//
// Results must be identical unless accuracy, float32Accuracy or float64Accuracy
// gives a tolerance, in ULP or, as a bare number, relative.
//
// ArgN names the fixture that makes argument N, where a receiver is argument 0.
// Shapes names the function that lists the trials, if the usual ones do not suit.
//
// Each result's gradient is checked against finite differences, or with
// gradient=none, to be refused.
//
// The generator parses the package for its operations and for the helpers in its
// hand-written tests (parse.go). For each operation it writes a trial: a generic
// function that makes the arguments from fixtures, calls the operation and compares
// the results with the reference (generate.go). The operation's test and its benchmark
// both run that trial. The same directives fill docs/operations.md (table.go).
package main

import (
	"fmt"
	"io/fs"
	"os"
)

// suffix ends the name of each generated file.
const suffix = "_gen_test.go"

func main() {
	if err := write(); err != nil {
		fmt.Fprintln(os.Stderr, "gentests:", err)
		os.Exit(1)
	}
}

func write() error {
	dir := os.DirFS(".")
	files, err := generate(dir)
	if err != nil {
		return err
	}
	if files[tablePath], err = table(dir); err != nil {
		return err
	}
	old, err := fs.Glob(dir, "*"+suffix)
	if err != nil {
		return err
	}
	for _, name := range old {
		if err := os.Remove(name); err != nil {
			return err
		}
	}
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}
