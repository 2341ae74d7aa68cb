package dtype_test

import (
	"fmt"

	"github.com/swell-go/swell/dtype"
)

func describe[T dtype.Float](data []T) string {
	t := dtype.Of[T]()
	return fmt.Sprint(len(data)*t.Size(), " bytes of ", t)
}

func ExampleOf() {
	fmt.Println(describe([]float32{1, 2, 3}))
	// Output: 12 bytes of float32
}
