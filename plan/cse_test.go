package plan

import (
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/mem"
)

// Two nodes that differ in any attribute, such as an ascending and a descending sort, are two nodes.
func TestEveryAttributeIsInTheKey(t *testing.T) {
	one := graph.Fixed(1)
	labels := []string{"Name", "For"}
	others := map[string][]graph.Attr{
		"Ints": {{Ints: []int{0}}, {Ints: []int{1}}, {Ints: []int{0, 0}}}, "Axes": {{Axes: 1}}, "Part": {{Part: 1}}, "Mode": {{Mode: 1}},
		"Map":   {{Map: []graph.Index{{}}}, {Map: []graph.Index{{Start: one}}}, {Map: []graph.Index{{Step: 1}}}, {Map: []graph.Index{{Axis: 1}}}},
		"Value": {{Value: 1}}, "Data": {{Data: mem.Of([]byte{0})}}, "Seed": {{Seed: 1}}, "Size": {{Size: one}}, "Divisor": {{Divisor: one}},
		"Start": {{Start: [2]graph.Size{one, {}}}, {Start: [2]graph.Size{{}, one}}}, "Watches": {{Watches: graph.PlainSum}},
	}
	fieldOf := map[string]string{string(key(nil).node(&graph.Node{Op: graph.Cholesky})): "nothing"}
	for field := range reflect.TypeFor[graph.Attr]().Fields() { // so that a new field cannot be forgotten
		if len(others[field.Name]) == 0 {
			require.Contains(t, labels, field.Name, "add the field to the key, to Attr.Used and to this test")
		}
		for _, attr := range others[field.Name] {
			k := string(key(nil).node(&graph.Node{Op: graph.Cholesky, Attr: attr}))
			assert.Empty(t, fieldOf[k], "the key cannot tell %s from that", field.Name)
			assert.NotZero(t, attr.Used(), field.Name)
			fieldOf[k] = field.Name
		}
	}
}
