package lane

import (
	"hash/maphash"
	"reflect"
	"slices"
)

// Memoize returns an engine that compiles equal programs only once. A graph over thousands
// of columns has thousands of loops, but few that differ. Its Compile is not safe for
// concurrent use.
func Memoize(e Engine) Engine {
	return &memo{Engine: e, seed: maphash.MakeSeed(), compiled: map[uint64]memoEntry{}}
}

type memo struct {
	Engine
	seed     maphash.Seed
	compiled map[uint64]memoEntry // the latest for each hash
}

type memoEntry struct {
	program Program
	kernel  Kernel
}

func (m *memo) Compile(p *Program) (Kernel, error) {
	var hash maphash.Hash
	hash.SetSeed(m.seed)
	for _, in := range p.Code {
		maphash.WriteComparable(&hash, in)
	}
	for _, o := range p.Operands {
		maphash.WriteComparable(&hash, o)
	}
	known, ok := m.compiled[hash.Sum64()]
	known.program.Name = p.Name // which changes no code
	// DeepEqual, so that a field that is added to Program cannot be left out of the comparison.
	if ok && reflect.DeepEqual(&known.program, p) {
		return known.kernel, nil
	}
	kernel, err := m.Engine.Compile(p)
	if err == nil {
		entry := memoEntry{*p, kernel}
		entry.program.Code, entry.program.Operands = slices.Clone(p.Code), slices.Clone(p.Operands)
		m.compiled[hash.Sum64()] = entry
	}
	return kernel, err
}
