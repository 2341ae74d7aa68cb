package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/klauspost/cpuid/v2"
)

// A peer is a program that Swell is compared with.
type peer struct {
	name     string
	threaded bool
	isGo     bool
	onDemand bool // it runs only if it is named
	build    recipe
}

var peers = []peer{
	{name: "c", build: cProgram("native.c")},
	{name: "c-haswell", onDemand: true, build: cProgram("native.c", "-march=haswell")},
	{name: "c-tiled", build: cProgram("tiled.c")},
	{name: "libmvec", build: cProgram("libmvec.c")},
	{name: "openblas", threaded: true, build: cProgram("openblas.c", "-lopenblas")},
	{name: "numpy", build: pythonScript("numpy")},
	{name: "scipy", build: pythonScript("scipy")},
	{name: "numexpr", threaded: true, build: pythonScript("numexpr")},
	{name: "numba", threaded: true, build: pythonScript("numba")},
	{name: "go-loop", isGo: true, build: goProgram("goloop")},
	{name: "vek", isGo: true, build: goProgram("vek")},
	{name: "gonum", threaded: true, isGo: true, build: goProgram("gonum")},
	{name: "gorgonia", isGo: true, build: goProgram("gorgonia")},
	{name: "gomlx", threaded: true, isGo: true, build: goProgram("gomlx", "GOTOOLCHAIN=go1.27.3", "GOEXPERIMENT=simd")},
}

// start builds and launches the peer. An error is the reason to skip it.
func (p peer) start(ctx context.Context, shared *arena, threads int) (_ *child, err error) {
	if threads > 1 && !p.threaded {
		return nil, fmt.Errorf("it cannot use %d threads", threads)
	}
	dir, err := os.MkdirTemp("", "swell-bench")
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	command, err := p.build(ctx, dir)
	if err != nil {
		return nil, err
	}

	// A peer that allocates keeps its freed memory, or page faults would be most of its time.
	env := append(threadEnv(threads), "MALLOC_MMAP_MAX_=0", "MALLOC_TRIM_THRESHOLD_=4000000000")
	c, err := launch(ctx, p.name, command, env, shared.file)
	if err != nil {
		return nil, err
	}
	kernel := betterKernel(c.about, cpuid.CPU.Supports)
	if kernel == "" {
		return c, nil
	}
	if err := c.stop(); err != nil {
		return nil, err
	}
	if c, err = launch(ctx, p.name, command, append(env, "OPENBLAS_CORETYPE="+kernel), shared.file); err == nil {
		c.about += ", chosen by CPU features because OpenBLAS does not know this CPU"
	}
	return c, err
}

// threadEnv holds every runtime that a peer may use to the thread count.
func threadEnv(threads int) []string {
	// Idle OpenBLAS workers spin for 2^20 cycles: from one call to the next, but not through our turn.
	env := []string{"OPENBLAS_THREAD_TIMEOUT=20"}
	for _, name := range []string{"BENCH_THREADS", "GOMAXPROCS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"} {
		env = append(env, fmt.Sprintf("%s=%d", name, threads))
	}
	return env
}

// betterKernel returns the OpenBLAS kernel that suits the CPU if a peer reports
// the SSE3 one, which OpenBLAS falls back to on a model it does not know.
func betterKernel(about string, supports func(...cpuid.FeatureID) bool) string {
	switch {
	case !strings.Contains(about, "kernel Prescott"):
		return ""
	case supports(cpuid.AVX512F, cpuid.AVX512VL, cpuid.AVX512BW, cpuid.AVX512DQ):
		return "SkylakeX"
	case supports(cpuid.AVX2, cpuid.FMA3):
		return "Haswell"
	}
	return ""
}
