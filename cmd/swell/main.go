// Swell evaluates NumPy-like formulas over CSV tables and .npy arrays of any size.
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
	"os/signal"
	"regexp"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"
)

// console is what a command has in place of the process's own three files.
type console struct {
	in       io.Reader
	out, err io.Writer
}

func main() {
	debug.SetGCPercent(10) // the heap is mostly buffers, which cost nothing to mark
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop) // a second signal kills
	os.Exit(run(ctx, os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr}))
}

// ourLine is how the library names the line that built a node. That is one of ours, and no help.
var ourLine = regexp.MustCompile(`(^|: )([A-Z]:)?[^:]*\.go:\d+: `)

// run returns the exit status.
func run(ctx context.Context, args []string, c console) int {
	root := &cobra.Command{
		Use:           "swell",
		Short:         "Evaluate NumPy-like formulas over CSV tables and .npy arrays of any size",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.AddCommand(evalCommand(c), drawCommand(c, graphPicture), drawCommand(c, planPicture), infoCommand(c))
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee %s --help. A formula that starts with a minus goes after --", err, cmd.CommandPath())
	})
	root.SetArgs(args)
	root.SetOut(c.out)
	root.SetErr(c.err)

	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		c.note("interrupted")
		return 130
	default:
		c.note(ourLine.ReplaceAllString(err.Error(), "$1"))
		return 1
	}
}

func (c console) note(message string) { _, _ = fmt.Fprintln(c.err, "swell:", message) }
