package approx_test

import (
	"fmt"

	"github.com/swell-go/swell/dtype/approx"
)

// printing stands in for the *testing.T of a test.
type printing struct{}

func (printing) Helper()                           {}
func (printing) Errorf(format string, args ...any) { fmt.Printf(format+"\n", args...) }

func ExampleEqualSlice() {
	var t printing
	fmt.Println(approx.EqualSlice(t, []float64{1, 2}, []float64{1, 2.001}, approx.Rel(0.01)))
	fmt.Println(approx.EqualSlice(t, []float64{1, 2}, []float64{1, 2.5}, approx.Abs(0.1)))
	// Output:
	// true
	// at index [1]: got 2.5, want 2 ± 0.1
	// false
}
