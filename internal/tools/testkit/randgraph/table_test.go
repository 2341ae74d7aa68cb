package randgraph

import (
	"go/ast"
	"go/build"
	"go/constant"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/internal/graph"
)

// operations adds to a set the operations of some nodes and of their ancestors.
func operations(set map[graph.Op]bool, roots []expr.Node) {
	nodes, _ := graph.Sorted(each(graph.Of[expr.Node], roots))
	for _, n := range nodes {
		if set[n.Op] = true; n.GradCall != nil {
			set[graph.Grad] = true
		}
	}
}

func rows(g *Graph) (all []row[step[float64]]) {
	for _, f := range g.wide.table() {
		all = append(all, f.rows...)
	}
	return all
}

func TestEachRowBuildsItsOperation(t *testing.T) {
	for i, r := range rows(empty(0)) {
		built := map[graph.Op]bool{}
		for seed := 0; seed < 90 && !built[r.op]; seed++ {
			g := empty(seed)
			g.maxElements = 500
			y := rows(g)[i].build(g.wide.input(g.wide.noise(g.shape(), false)))
			require.NoError(t, y.node.Err(), "%v, seed %d", r.op, seed)
			operations(built, []expr.Node{y.node})
		}
		assert.True(t, built[r.op], "row %d does not build %v", i, r.op)
	}
}

func TestDefaultSeedsReachEachOperation(t *testing.T) {
	reached := map[graph.Op]bool{}
	missing := rows(empty(0))
	for seed := 0; seed < DefaultCount && len(missing) > 0; seed++ {
		operations(reached, New(seed).Outputs())
		missing = slices.DeleteFunc(missing, func(r row[step[float64]]) bool { return reached[r.op] })
	}
	assert.Empty(t, each(func(r row[step[float64]]) string { return r.op.String() }, missing))
}

// parse returns the source of a package of this module, without its tests.
func parse(t *testing.T, set *token.FileSet, dir string) (files []*ast.File) {
	pkg, err := build.ImportDir(filepath.Join("../../../..", dir), 0)
	require.NoError(t, err)
	for _, name := range pkg.GoFiles {
		file, err := parser.ParseFile(set, filepath.Join(pkg.Dir, name), nil, 0)
		require.NoError(t, err)
		files = append(files, file)
	}
	return files
}

// The operations that package expr offers are those that its source names, and two that it builds
// through graph.Literal and graph.Convert.
func TestEachPublicOperationHasARow(t *testing.T) {
	set := token.NewFileSet()
	lenient := types.Config{Error: func(error) {}} // the constants need none of the imports
	declared, _ := lenient.Check("graph", set, parse(t, set, "internal/graph"), nil)
	offered := map[graph.Op]bool{graph.Const: true, graph.Cast: true}
	for _, file := range parse(t, set, "expr") {
		for n := range ast.Preorder(file) {
			if s, ok := n.(*ast.SelectorExpr); ok && types.ExprString(s.X) == "graph" {
				if c, ok := declared.Scope().Lookup(s.Sel.Name).(*types.Const); ok && c.Type().String() == "graph.Op" {
					op, _ := constant.Int64Val(c.Val())
					offered[graph.Op(op)] = true
				}
			}
		}
	}
	for op := range graph.NumOps {
		assert.Equal(t, offered[op], Covers(op), "whether %v has a row", op)
	}
}
