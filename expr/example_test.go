package expr_test

import (
	"fmt"
	stdlog "log"
	"strings"

	"github.com/swell-go/swell/dtype"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

// unitRows scales each row of a matrix to sum to 1, in either type.
func unitRows[T dtype.Float](data []T, cols int) exec.Array[T] {
	x := expr.Matrix[T]("x", expr.Any, cols)
	y := x.Div(x.Sum(1).Unsqueeze(1))

	result, err := exec.Eval(y, exec.In(x, data))
	if err != nil {
		stdlog.Fatal(err)
	}
	return result
}

// One generic function builds and runs the same graph in both types.
func Example_generic() {
	fmt.Println(unitRows([]float32{1, 2, 1, 3}, 2))
	fmt.Println(unitRows([]float64{1, 2, 1, 3}, 2))
	// Output:
	// [[0.33333334 0.6666667]
	//  [      0.25      0.75]]
	// [[0.3333333333333333 0.6666666666666666]
	//  [              0.25               0.75]]
}

// A mistake is known at once, and later nodes carry it.
func Example_mistake() {
	x := expr.Matrix[float32]("x", expr.Any, 784)
	w := expr.Matrix[float32]("w", 512, 10)
	p := x.MatMul(w).Softmax(-1)

	_, message, _ := strings.Cut(p.Err().Error(), ": ") // after the file and line
	fmt.Println(message)
	// Output:
	// MatMul of "x" float32[?, 784] and "w" float32[512, 10]: inner sizes 784 and 512 do not match
}

func ExampleWhere() {
	x := expr.Of([]float64{-4, 0, 9})
	fmt.Println(exec.Eval(expr.Where(x.Less(expr.Const(0.0)), x, x.Sqrt())))
	// Output: [-4 0 3] <nil>
}

func ExampleGrad() {
	x := expr.Vector[float64]("x", 3)
	slope := expr.Grad(x.Square().Sum(), x)[0]
	fmt.Println(exec.Eval(slope, exec.In(x, []float64{1, 2, 3})))
	// Output: [2 4 6] <nil>
}
