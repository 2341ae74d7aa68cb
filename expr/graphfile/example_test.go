package graphfile_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
	"github.com/swell-go/swell/expr/graphfile"
)

func Example() {
	var file bytes.Buffer
	score := expr.Matrix[float32]("x", expr.Any, 2).MatMul(expr.Of([]float32{10, 1}))
	if err := graphfile.Save(&file, graphfile.Port{Name: "score", Node: score}); err != nil {
		log.Fatal(err)
	}

	g, err := graphfile.Load(&file)
	if err != nil {
		log.Fatal(err)
	}
	x, err := graphfile.Find[expr.Expr[float32]](g.Inputs, "x")
	if err != nil {
		log.Fatal(err)
	}
	y, err := graphfile.Find[expr.Expr[float32]](g.Outputs, "score")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(exec.Eval(y, exec.In(x, []float32{1, 2, 3, 4})))
	// Output: [12 34] <nil>
}
