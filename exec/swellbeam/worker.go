package swellbeam

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"slices"
	"sync"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/exec/internal/split"
	"github.com/swell-go/swell/expr/graphfile"
	"github.com/swell-go/swell/internal/graph"
)

// shipment is what a worker needs to compile the graph.
type shipment struct {
	Graph   []byte
	Relaxed bool
}

// program is a shipment, compiled.
type program struct {
	*split.Split
	outputs []graphfile.Port
}

type programKey struct {
	digest  [sha256.Size]byte
	relaxed bool
}

// programs lets all the steps and threads of a worker share one compilation.
var programs = struct {
	sync.Mutex
	byKey map[programKey]*program
}{byKey: map[programKey]*program{}}

func (s shipment) compile() (*program, error) {
	key := programKey{sha256.Sum256(s.Graph), s.Relaxed}
	programs.Lock()
	defer programs.Unlock()
	if p := programs.byKey[key]; p != nil {
		return p, nil
	}
	g, err := graphfile.Load(bytes.NewReader(s.Graph))
	if err != nil {
		return nil, err
	}
	cut, err := split.New(exec.Config{Relaxed: s.Relaxed, Threads: 1}, nodesOf(g.Outputs)) // the runner has the threads
	if err != nil {
		return nil, err
	}
	programs.byKey[key] = &program{cut, g.Outputs}
	return programs.byKey[key], nil
}

// name returns the values of those outputs that are among some nodes, by their names.
func (p *program) name(nodes []*graph.Node, values []split.Array) map[string][]float64 {
	named := map[string][]float64{}
	for _, output := range p.outputs {
		if i := slices.Index(nodes, graph.Of(output.Node)); i >= 0 {
			named[output.Name] = values[i].Floats()
		}
	}
	return named
}

// state is what passes between steps. It goes as bytes, since Beam's own coders do not take it.
type state interface{ split.Known | split.Partials }

func encode[S state](s *S) ([]byte, error) {
	var b bytes.Buffer
	err := gob.NewEncoder(&b).Encode(s)
	return b.Bytes(), err
}

// decode gives the zero value for no bytes.
func decode[S state](b []byte) (*S, error) {
	s := new(S)
	if len(b) == 0 {
		return s, nil
	}
	return s, gob.NewDecoder(bytes.NewReader(b)).Decode(s)
}

// decodeSide decodes a side input of at most one element.
func decodeSide[S state](next func(*[]byte) bool) (*S, error) {
	var b []byte
	next(&b)
	return decode[S](b)
}
