//go:build !darwin

package backend

// withPlatformBLAS has none to add here.
func withPlatformBLAS(b Backend) Backend { return b }
