// Package mistyped must not compile. Each marked line has to give its error.
package mistyped

import (
	"github.com/swell-go/swell/exec"
	"github.com/swell-go/swell/expr"
)

type celsius float64

var (
	narrow = expr.Const[float32](1)
	wide   = expr.Const[float64](1)

	_ = narrow.Add(expr.Cast[float32](wide))

	_ expr.Expr[int]                  // error: int does not satisfy dtype.Float
	_ expr.Expr[celsius]              // error: celsius does not satisfy dtype.Float
	_ = narrow.Add(wide)              // error: cannot use wide
	_ = expr.Expr[float32](wide)      // error: cannot convert wide
	_ = expr.Mask(wide.ArgMax(0))     // error: cannot convert wide.ArgMax(0)
	_ = exec.In(narrow, []float64{1}) // error: does not match inferred type
	_ = wide.Add(wide.Less(wide))     // error: cannot use wide.Less(wide)
)
