package main

import (
	"context"
	"io"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// brief returns options that take a single run as a sample, once.
func brief(t *testing.T, args ...string) options {
	t.Helper()
	o, err := parseOptions(append([]string{"-rounds=1", "-sample=1ns"}, args...), io.Discard)
	require.NoError(t, err)
	return o
}

func output(t *testing.T, o options) (string, error) {
	t.Helper()
	var out strings.Builder
	err := run(t.Context(), o, &out)
	return out.String(), err
}

func shellPeer(name, script string) peer {
	return peer{name: name, build: func(context.Context, string) ([]string, error) {
		return []string{"sh", "-c", script}, nil
	}}
}

func TestGraphsAgreeWithGoLoops(t *testing.T) {
	o := brief(t, "-peers=go-loop")
	o.rows = nil
	for _, w := range workloads {
		o.rows = append(o.rows, w.at(w.sizes[0]))
	}
	text, err := output(t, o)
	require.NoError(t, err, text)
	for _, w := range workloads {
		assert.Regexp(t, `(?m)^`+w.name+` .* go-loop [\d.]+ \([\d.]+\)$`, text)
	}
}

func TestCPeersAgree(t *testing.T) {
	if _, err := exec.LookPath("gcc"); err != nil {
		t.Skip(err)
	}
	text, err := output(t, brief(t, "-peers=c,c-tiled", "-sizes=16,4096"))
	require.NoError(t, err, text)
	assert.Regexp(t, `(?m)^standardize +4096 .* c \d`, text)
	assert.Regexp(t, `(?m)^chain +16 .* c-tiled \d`, text)
}

func TestFaultyPeerFailsTheRun(t *testing.T) {
	for want, script := range map[string]string{
		"wrong answer":     `echo idle; while read verb _; do [ $verb = load ] && echo ok || echo 1000; done`,
		"out of luck":      `echo frail; read _; echo out of luck >&2; exit 1`,
		"unexpected reply": `echo confused; while read _; do echo what; done`,
	} {
		t.Run(want, func(t *testing.T) {
			o := brief(t, "-workloads=chain", "-sizes=16")
			o.peers = []peer{shellPeer("faulty", script)}
			text, err := output(t, o)
			require.EqualError(t, err, "1 of 1 rows failed")
			assert.Regexp(t, `(?s)FAILED faulty: .*`+want, text)
			assert.NotRegexp(t, `faulty \d`, text, "a failed peer has no ratio")
		})
	}
}

func TestMissingPeerIsSkipped(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	o := brief(t, "-workloads=chain", "-sizes=16", "-peers=c,vek")
	o.peers = append(o.peers, peer{name: "absent", build: pythonScript("no_such_module")})
	text, err := output(t, o)
	require.NoError(t, err)
	assert.Regexp(t, `(?m)^c +skipped: gcc: .*not found`, text)
	assert.Regexp(t, `(?m)^vek +skipped: go: .*not found`, text)
	assert.Regexp(t, `(?m)^absent +skipped: no python3 .* can import no_such_module`, text)
	assert.Regexp(t, `(?m)^chain +16 +\d`, text)
}

func TestSerialPeerIsLeftOutOfAThreadedRun(t *testing.T) {
	text, err := output(t, brief(t, "-workloads=chain", "-sizes=16", "-peers=c", "-threads=2"))
	require.NoError(t, err)
	assert.Regexp(t, `(?m)^c +skipped: it cannot use 2 threads`, text)
}

func TestSummaryTakesTheFastestPeerOfEachRow(t *testing.T) {
	of := func(peer string, relaxed float64) ratio { return ratio{peer, modes[float64]{relaxed, relaxed / 2}} }
	scores := []score{
		{"chain", 16, []ratio{of("c", 0.01)}},
		{"chain", 4096, []ratio{of("go-loop", 9), of("c", 0.5), of("vek", 3)}},
		{"points", 4096, []ratio{of("c", 8), of("go-loop", 20)}},
		{"sgemm", 1024, []ratio{of("openblas", 100)}},
	}
	var out strings.Builder
	(&report{w: &out}).summary(scores)
	assert.Equal(t, `
2 fused rows against the fastest peer: geometric mean 2.00 (1.00); least 0.50, for chain at 4096

1 fused rows against the fastest Go peer: geometric mean 3.00 (1.50); least 3.00, for chain at 4096
`, out.String())
	svg := string(chart(best(scores, groups["fused"], anyPeer)))
	assert.Contains(t, svg, ">0.50 c</text>")
	assert.NotContains(t, svg, "%!")
}

func TestBadOptions(t *testing.T) {
	for args, want := range map[string]string{
		"-workloads=chain,chian":    `no workload "chian": choose from chain, poly`,
		"-workloads=mlp -sizes=512": `no size "512": choose from 1, 256`,
		"-peers=fortran":            `no peer "fortran"`,
		"-threads=0":                "must be positive",
		"-rounds=-1":                "must be positive",
		"-sample=0":                 "must be positive",
		"-fast":                     "not defined: -fast",
		"chain":                     `unexpected argument "chain"`,
	} {
		_, err := parseOptions(strings.Fields(args), io.Discard)
		assert.ErrorContains(t, err, want, args)
	}
}
