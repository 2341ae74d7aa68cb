package main

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// shell runs commands in a directory of its own.
type shell struct {
	*testing.T
	stdin string
}

// newShell takes the name and the contents of each file.
func newShell(t *testing.T, files ...string) shell {
	t.Chdir(t.TempDir())
	s := shell{T: t}
	for i := 0; i < len(files); i += 2 {
		s.write(files[i], files[i+1])
	}
	return s
}

func (s shell) write(name, contents string) {
	s.Helper()
	require.NoError(s, os.WriteFile(name, []byte(contents), 0o600))
}

func (s shell) read(name string) string {
	s.Helper()
	contents, err := os.ReadFile(name)
	require.NoError(s, err)
	return string(contents)
}

func (s shell) files() (names []string) {
	s.Helper()
	entries, err := os.ReadDir(".")
	require.NoError(s, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func (s shell) run(args ...string) (out, messages string, status int) {
	var stdout, stderr strings.Builder
	status = run(s.Context(), args, console{strings.NewReader(s.stdin), &stdout, &stderr})
	return stdout.String(), stderr.String(), status
}

// swell returns the output of a command that must succeed.
func (s shell) swell(args ...string) string {
	s.Helper()
	out, messages, status := s.run(args...)
	assert.Zero(s, status, "%q: %s", args, messages)
	return out
}

// swellQuietly is swell for a command that must not warn.
func (s shell) swellQuietly(args ...string) string {
	s.Helper()
	out, messages, _ := s.run(args...)
	assert.Empty(s, messages, "%q", args)
	return out
}

// warns is swell for a command that must warn, once.
func (s shell) warns(warning string, args ...string) string {
	s.Helper()
	out, messages, status := s.run(args...)
	assert.Zero(s, status, "%q: %s", args, messages)
	assert.Equal(s, 1, strings.Count(messages, warning), "%q warned %q, and not %q", args, messages, warning)
	return out
}

func benchmark(b *testing.B, stdin string, args ...string) {
	b.SetBytes(int64(len(stdin)))
	for b.Loop() {
		require.Zero(b, run(b.Context(), args, console{strings.NewReader(stdin), io.Discard, os.Stderr}))
	}
}

func (s shell) fails(message string, args ...string) {
	s.Helper()
	out, messages, status := s.run(args...)
	assert.Equal(s, 1, status, "%q gave %q", args, out)
	assert.Contains(s, messages, message)
	assert.NotContains(s, messages, ".go:")
}
