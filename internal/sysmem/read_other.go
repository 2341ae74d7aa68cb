//go:build !linux && !darwin && !windows

package sysmem

func read() int64 { return 0 }
