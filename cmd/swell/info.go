package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

func infoCommand(c console) *cobra.Command {
	return &cobra.Command{
		Use:   "info",
		Short: "Show the backend in use, and why",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			prog, err := exec.Compile(expr.Scalar[float64]("x").Neg()) // which finds out if generated code may run
			if err != nil {
				return err
			}
			version := "unknown"
			if build, ok := debug.ReadBuildInfo(); ok {
				version = build.Main.Version
			}
			var names []string
			for _, b := range backend.Available() {
				names = append(names, b.Name())
			}
			_, err = fmt.Fprintf(c.out, "version    %s, %s, %s/%s\nbackend    %v\navailable  %s (fastest first; SWELL_BACKEND chooses)\nthreads    %d\n",
				version, runtime.Version(), runtime.GOOS, runtime.GOARCH, prog.Backend(), strings.Join(names, ", "), runtime.GOMAXPROCS(0))
			return err
		},
	}
}
