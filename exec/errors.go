package exec

import (
	"fmt"

	"github.com/swell-go/swell/internal/work"
)

// The causes of a [MatrixError], for errors.Is.
var (
	ErrSingular            = work.ErrSingular
	ErrNotPositiveDefinite = work.ErrNotPositiveDefinite
	ErrNotFinite           = work.ErrNotFinite
	ErrNoConvergence       = work.ErrNoConvergence
)

// MatrixError says that a linear algebra operation has no result for a matrix.
type MatrixError struct {
	Node  string // where it was built, the operation and its operands
	Index int    // of the first such matrix, counting through the batch in row-major order
	Err   error  // one of the four causes
}

func (e *MatrixError) Error() string { return fmt.Sprintf("%s: matrix %d: %v", e.Node, e.Index, e.Err) }

// Unwrap returns the cause.
func (e *MatrixError) Unwrap() error { return e.Err }

// failure returns err, or if that is nil the failure that a routine recorded. It clears the
// record for the next Run.
func (r *run) failure(err error) error {
	if f := r.env.Failure.Swap(nil); f != nil && err == nil {
		return &MatrixError{Node: f.Call.Site.String() + ": " + f.Call.What, Index: f.Matrix, Err: f.Cause}
	}
	return err
}
