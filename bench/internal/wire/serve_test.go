package wire

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func converse(m Memory, requests string) (string, error) {
	s := server{memory: m, workloads: map[string]Setup{
		"count": Direct(func(out Array[float64], in []Array[float64]) { out.Data[0] += float64(in[0].Shape[1]) }),
	}}
	var replies strings.Builder
	err := s.serve("a counter", strings.NewReader(requests), &replies)
	return replies.String(), err
}

func TestServe(t *testing.T) {
	m := make(Memory, 128)
	job := Job{Name: "count", Width: 8, Out: Region{Offset: 16}, In: []Region{{Offset: 64, Shape: []int{2, 3}}}}
	replies, err := converse(m, "load other 4 0\nload "+job.String()+"\nrun 5\n")
	require.NoError(t, err)
	assert.Regexp(t, `^a counter\nnone\nok\n\d+\n$`, replies)
	out, _ := View[float64](m, job)
	assert.Equal(t, []float64{15}, out.Data)
}

func TestServeRefusesBadRequests(t *testing.T) {
	for requests, want := range map[string]string{
		"run 1":                     "unexpected request",
		"load other 4 0\nrun 1":     "unexpected request",
		"load count 8":              "want a name, a width and an output",
		"load count 8 0,x":          "invalid syntax",
		"load count wide 0":         "invalid syntax",
		"load count 8 0\nrun a few": "invalid syntax",
	} {
		_, err := converse(make(Memory, 128), requests)
		assert.ErrorContains(t, err, want, requests)
	}
}
