//go:build !linux

package sysmem

import "math"

func room() float64 { return math.Inf(1) }
