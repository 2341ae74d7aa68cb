package lower

import (
	"strings"

	"github.com/swell-go/swell/internal/graph"
	"github.com/swell-go/swell/internal/schedule"
)

// name calls a loop after the graph operations in it, as a plan's description does:
// "loop float32 Sub Exp Sum".
func name(loop *schedule.Loop, slow bool) string {
	const most = 12
	words := []string{"loop"}
	if slow {
		words[0] = "slow pass"
	}
	for _, in := range loop.Code {
		if in.Op == graph.Store || in.Op.Kind() == graph.Reduction {
			words = append(words, in.Type.String()) // of its first result
			break
		}
	}
	ops := (&schedule.Step{Loops: []*schedule.Loop{loop}}).Ops()
	if len(ops) > most {
		ops = append(ops[:most], "...")
	}
	return strings.Join(append(words, ops...), " ")
}
