package exec_test

import (
	"context"
	"fmt"
	"log"

	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

func Example() {
	x := expr.Matrix[float32]("x", expr.Any, 3) // any number of rows
	y := x.Sub(x.Mean(1).Unsqueeze(1)).Relu()

	prog, err := exec.Compile(y)
	if err != nil {
		log.Fatal(err)
	}
	batch, out := []float32{1, 2, 6, 40, 10, 10}, make([]float32, 6)
	if err := prog.Run(context.Background(), exec.In(x, batch), exec.Out(y, out)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(out)
	fmt.Println(prog.Plan().Steps())
	// Output:
	// [0 0 3 20 0 0]
	// [loop over [?, 3], unrolled: Sum Div Sub Relu]
}

func ExampleEval() {
	sum, err := exec.Eval(expr.Of([]float64{1, 2, 3}).Square().Sum())
	fmt.Println(sum, err)
	// Output: 14 <nil>
}

func ExampleInStrided() {
	x := expr.Matrix[float64]("x", 2, 3)
	columnMajor := []float64{1, 4, 2, 5, 3, 6}
	fmt.Println(exec.Eval(x, exec.InStrided(x, columnMajor, 0, []int{2, 3}, []int{1, 2})))
	// Output:
	// [[1 2 3]
	//  [4 5 6]] <nil>
}

func ExampleArray_String() {
	fmt.Println(exec.Array[float64]{Data: []float64{1, 2.5, -30, 4}, Shape: []int{2, 1, 2}})
	fmt.Println(exec.Array[float32]{Data: count[float32](2000), Shape: []int{2, 1000}})
	fmt.Println(exec.Array[float32]{Data: []float32{1, 2}, Shape: []int{3}})
	// Output:
	// [[[  1 2.5]]
	//
	//  [[-30   4]]]
	// [[   1    2    3 ...  998  999 1000]
	//  [1001 1002 1003 ... 1998 1999 2000]]
	// [1 2] (does not fill shape [3])
}
