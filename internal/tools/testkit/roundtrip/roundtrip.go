// Package roundtrip sends the graph of a test through a graph file, so that the test can
// compare what the two compute.
package roundtrip

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/graphfile"
)

// Twins has the loaded node for each that was saved.
type Twins map[expr.Node]expr.Node

// Reload saves some nodes and loads them. List the inputs too, to get theirs for binding.
func Reload(t testing.TB, nodes ...expr.Node) Twins {
	t.Helper()
	ports := make([]graphfile.Port, len(nodes))
	for i, n := range nodes {
		ports[i].Node = n
	}
	var file bytes.Buffer
	require.NoError(t, graphfile.Save(&file, ports...))
	loaded, err := graphfile.Load(&file)
	require.NoError(t, err)

	twins := Twins{}
	for i, n := range nodes {
		twins[n] = loaded.Outputs[i].Node
		require.Equal(t, fmt.Sprint(n), fmt.Sprint(twins[n]))
	}
	return twins
}

// Of returns the twin of a node. With nil Twins that is the node itself, so that one
// harness can run either graph.
func Of[N expr.Node](twins Twins, n N) N {
	if twins == nil {
		return n
	}
	return twins[n].(N)
}

// All is [Of] for a list.
func (twins Twins) All(nodes []expr.Node) []expr.Node {
	all := make([]expr.Node, len(nodes))
	for i, n := range nodes {
		all[i] = Of(twins, n)
	}
	return all
}
