// Swell evaluates NumPy-like formulas over CSV tables and NumPy arrays of any size.
//
//	swell eval 'bmi = weight / height**2; z = (bmi - mean(bmi)) / std(bmi)' people.csv
//
// Run swell help for the rest, or see docs/pipelines.md.
package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/swell-go/swell/cmd/swell/internal/whole"
)

// console is what a command has in place of the process's own three files.
type console struct {
	in       io.Reader
	out, err io.Writer
}

func main() {
	os.Exit(run(untilSignal(), os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr}))
}

// run returns the exit status.
func run(ctx context.Context, args []string, c console) int {
	root := &cobra.Command{
		Use:           "swell",
		Short:         "Evaluate NumPy-like formulas over CSV tables and NumPy arrays of any size",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	files := new(whole.Files)
	root.AddCommand(evalCommand(c, files), drawCommand(c, files, graphPicture), drawCommand(c, files, planPicture), infoCommand(c))
	root.SetFlagErrorFunc(explainFlag)
	root.SetArgs(args)
	root.SetOut(c.out)
	root.SetErr(c.err)

	return interruptibly(ctx, c, files, func() int {
		switch err := root.ExecuteContext(ctx); {
		case err == nil:
			return 0
		case ctx.Err() != nil:
			return statusInterrupted
		default:
			c.note(describe(err))
			return 1
		}
	})
}

func (c console) note(message string) { _, _ = fmt.Fprintln(c.err, "swell:", message) }
