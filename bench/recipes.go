package main

import (
	"context"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

//go:embed peers/c/*.[ch] peers/python/*.py
var sources embed.FS

// A recipe builds a peer in an empty directory, and returns the command that starts it.
type recipe func(ctx context.Context, dir string) (command []string, err error)

// cProgram builds for this CPU, unless the flags name another.
func cProgram(source string, flags ...string) recipe {
	return func(ctx context.Context, dir string) ([]string, error) {
		if err := os.CopyFS(dir, sources); err != nil {
			return nil, err
		}
		program := filepath.Join(dir, "peer")
		args := []string{"-O3", "-march=native", "-ffast-math", "-o", program, source}
		if runtime.GOARCH == "amd64" {
			args = append(args, "-mprefer-vector-width=512")
		}
		// glibc's -lm brings in libmvec, its vector math, wherever there is one.
		gcc := exec.CommandContext(ctx, "gcc", append(append(args, flags...), "-lm")...)
		gcc.Dir = filepath.Join(dir, "peers", "c")
		return []string{program}, runTool(gcc)
	}
}

// pythonScript runs a module's peer under the first interpreter that can import the module.
func pythonScript(module string) recipe {
	return func(ctx context.Context, dir string) ([]string, error) {
		for _, bin := range append(filepath.SplitList(os.Getenv("PATH")), "/usr/bin") {
			python := filepath.Join(bin, "python3")
			if filepath.IsAbs(python) && exec.CommandContext(ctx, python, "-c", "import "+module).Run() == nil {
				script := filepath.Join(dir, "peers", "python", module+"_peer.py")
				return []string{python, script}, os.CopyFS(dir, sources)
			}
		}
		return nil, fmt.Errorf("no python3 on PATH or in /usr/bin can import %s", module)
	}
}

// goProgram builds a folder under peers, so the working directory must be in this module.
func goProgram(folder string, env ...string) recipe {
	return func(ctx context.Context, dir string) ([]string, error) {
		program := filepath.Join(dir, "peer")
		build := exec.CommandContext(ctx, "go", "build", "-o", program, "github.com/swell-go/swell/bench/peers/"+folder)
		build.Env = append(os.Environ(), env...)
		return []string{program}, runTool(build)
	}
}

func runTool(cmd *exec.Cmd) error {
	output, err := cmd.CombinedOutput()
	if err != nil {
		return withOutput(fmt.Errorf("%s: %w", cmd.Args[0], err), string(output))
	}
	return nil
}

// withOutput adds what a failed program printed to its error, indented.
func withOutput(err error, output string) error {
	if output = strings.TrimSpace(output); output == "" {
		return err
	}
	return fmt.Errorf("%w%s", err, strings.ReplaceAll("\n"+output, "\n", "\n    "))
}
