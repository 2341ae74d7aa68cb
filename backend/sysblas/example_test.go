package sysblas_test

import (
	"context"
	"fmt"
	"log"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/backend/sysblas"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

func ExampleOpen() {
	b, err := sysblas.Open(sysblas.OpenBLAS)
	if err != nil {
		b = backend.Default() // where it is not installed
	}
	m := expr.Of([]float64{1, 2, 3, 4}, 2, 2)
	square := m.MatMul(m)
	prog, err := exec.Config{Backend: b}.Compile(square)
	if err != nil {
		log.Fatal(err)
	}
	result := make([]float64, 4)
	err = prog.Run(context.Background(), exec.Out(square, result))
	fmt.Println(result, err)
	// Output: [7 10 15 22] <nil>
}
