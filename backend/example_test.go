package backend_test

import (
	"fmt"
	"log"

	"github.com/swell-go/swell/backend"
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

func ExamplePortable() {
	prog, err := exec.Config{Backend: backend.Portable()}.Compile(expr.Scalar[float32]("x").Exp())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(prog.Backend())
	// Output: portable (plain Go)
}
